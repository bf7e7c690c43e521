add_subdirectory(${PROJECT_SOURCE_DIR}/tools/fontc ${PROJECT_BINARY_DIR}/tools/fontc)

set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})

# A font borrows only from those before it.
set(art a00 a02 cyrillic kb1013vg6 st7070 st7920 lookalikes)
list(TRANSFORM art PREPEND ${PROJECT_SOURCE_DIR}/fonts/)
list(TRANSFORM art APPEND .txt)
add_custom_command(OUTPUT ${generated}/fonts.inc
  COMMAND lcdemu_fontc ${generated}/fonts.inc ${art}
  DEPENDS lcdemu_fontc ${art}
  COMMENT "Compiling the fonts" VERBATIM)

add_custom_target(lcdemu_fonts DEPENDS ${generated}/fonts.inc)
add_dependencies(lcdemu_objects lcdemu_fonts)
target_include_directories(lcdemu_objects PRIVATE ${generated})
target_sources(lcdemu_objects PRIVATE builtin.c dump.c lookup.c)
