target_sources(lcdemu_frontends PRIVATE
  failure.c
  output_file.c
  safe_text.c
  units.c
)
