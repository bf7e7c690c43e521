target_sources(lcdemu_frontends PRIVATE
  canvas.c
  console.c
  control.c
  demo.c
  demo_characters.c
  demo_graphics.c
  driver.c
  encode.c
  interpreter.c
  scan.c
  script.c
  text.c
  vocabulary.c
  words_art.c
  words_bus.c
  words_screen.c
)
if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/../run/setup.h)
  target_sources(lcdemu_frontends PRIVATE header.c)
endif()
