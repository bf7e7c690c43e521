target_sources(lcdemu_frontends PRIVATE
  backpack_option.c
  batches.c
  choice.c
  corners.c
  finding_text.c
  inputs.c
  options.c
  panel_file.c
  player.c
  setup.c
  sweep.c
)
