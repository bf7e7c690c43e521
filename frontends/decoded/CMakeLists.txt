target_sources(lcdemu_frontends PRIVATE
  edges.c
  fields.c
  listing.c
  module_line.c
  replay.c
)
