# The font compilers. When cross-compiling, this folder is configured as a project of its own, for the build machine.
cmake_minimum_required(VERSION 3.16)
set(root ${CMAKE_CURRENT_SOURCE_DIR}/../..)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(lcdemu_fontc LANGUAGES C)
  set(CMAKE_C_STANDARD 11)
  include(${root}/cmake/Warnings.cmake)
endif()

add_executable(lcdemu_fontc fontc.c lines.c output.c read.c write.c)
add_executable(lcdemu_widec widec.c charset.c face.c output.c)
foreach(tool lcdemu_fontc lcdemu_widec)
  target_include_directories(${tool} PRIVATE ${root}/emu ${root}/emu/include)
  # The generator expression keeps multi-configuration generators from adding a folder.
  set_target_properties(${tool} PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${CMAKE_CURRENT_BINARY_DIR}>)
  lcdemu_warnings(${tool})
endforeach()

# A library that is found may still not link, as under a parent project's -m32 or -static.
include(CheckCSourceCompiles)
function(lcdemu_link_if_possible library definition source)
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_LIBRARIES ${library})
  if(TARGET ${library})
    check_c_source_compiles("${source}" ${definition})
    if(${definition})
      target_link_libraries(lcdemu_widec PRIVATE ${library})
      target_compile_definitions(lcdemu_widec PRIVATE ${definition})
    endif()
  endif()
endfunction()

find_package(Iconv QUIET)
lcdemu_link_if_possible(Iconv::Iconv LCDEMU_HAVE_ICONV
  "#include <iconv.h>\nint main(void) { return !iconv_open(\"\", \"\"); }")
find_package(Freetype QUIET)
lcdemu_link_if_possible(Freetype::Freetype LCDEMU_HAVE_FREETYPE
  "#include <ft2build.h>\n#include FT_FREETYPE_H\nint main(void) { FT_Library l; return FT_Init_FreeType(&l); }")
