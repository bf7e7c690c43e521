target_sources(lcdemu_frontends PRIVATE
  failure.c
  json.c
  output_file.c
  safe_text.c
  spelling.c
  spool.c
  stream.c
  stream_gzip.c
  stream_layer.c
  stream_unicode.c
  units.c
  wall_clock.c
)

pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET GLOBAL zlib)
target_link_libraries(lcdemu_frontends PUBLIC PkgConfig::ZLIB)
