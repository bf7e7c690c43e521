target_sources(lcdemu_objects PRIVATE
  character_dots.c
  dots.c
  graphic_dots.c
  panels.c
  text.c
)
