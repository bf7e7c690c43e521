target_sources(lcdemu_objects PRIVATE
  character.c
  chip.c
  describe.c
  profile.c
  st7920.c
  state.c
)
