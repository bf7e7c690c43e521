target_sources(lcdemu_frontends PRIVATE
  channels.c
  scan.c
  sigrok.c
  sigrok_archive.c
  span.c
  timebase.c
  trace.c
  vcd.c
  vcd_header.c
  vcd_signals.c
  vcd_tokens.c
)

pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
target_link_libraries(lcdemu_frontends PUBLIC PkgConfig::LIBZIP)
