target_sources(lcdemu_frontends PRIVATE
  buttons.c
  crystal.c
  feed.c
  inputs.c
  overview.c
  playback.c
  recorder.c
  replay.c
  status_text.c
  tape.c
  transport.c
)
