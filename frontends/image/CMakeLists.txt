pkg_check_modules(PNG REQUIRED IMPORTED_TARGET GLOBAL libpng zlib)
# Not every system's giflib has a pkg-config file.
find_package(GIF 5 REQUIRED)
target_include_directories(lcdemu_frontends SYSTEM PUBLIC ${GIF_INCLUDE_DIRS})
target_link_libraries(lcdemu_frontends PUBLIC PkgConfig::PNG ${GIF_LIBRARIES})
target_sources(lcdemu_frontends PRIVATE
  canvas.c
  chart.c
  difference.c
  dots_note.c
  gif.c
  golden.c
  palette.c
  pbm.c
  png.c
  render.c
  still.c
)
