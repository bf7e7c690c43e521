# Finds the fonts of the 16x16 glyphs. Sets `font_arguments` for widec, `font_files` and `font_licences`.
option(LCDEMU_CHINESE_FONTS "Take the ST7920's 16x16 glyphs from the system's fonts, if it has them" ON)

set(font_arguments "")
set(font_files "")
set(font_licences "")

macro(lcdemu_find_font variable name package)
  if(LCDEMU_CHINESE_FONTS)
    find_file(${variable} NAMES ${name}.pcf.gz ${name}.pcf ${name}.bdf
      PATHS /usr/share /usr/local/share /opt/X11/share
      PATH_SUFFIXES fonts/X11/misc X11/fonts/misc fonts/misc
      NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH DOC "The bitmap font ${name}, from Debian's ${package}")
  endif()
  if(LCDEMU_CHINESE_FONTS AND EXISTS "${${variable}}")
    list(APPEND font_arguments ${${variable}})
    list(APPEND font_files ${${variable}})
    if(EXISTS /usr/share/doc/${package}/copyright)
      configure_file(/usr/share/doc/${package}/copyright ${generated}/${package}.copyright COPYONLY)
      list(APPEND font_licences ${generated}/${package}.copyright)
    else()
      message(STATUS "The licence of the font ${name} was not found; add it if you pass this build on")
    endif()
  else()
    list(APPEND font_arguments none)
  endif()
endmacro()

lcdemu_find_font(LCDEMU_GB_SYMBOL_FONT gb16st xfonts-base)
lcdemu_find_font(LCDEMU_GB_HANZI_FONT gb16fs xfonts-base)
lcdemu_find_font(LCDEMU_BIG5_FONT taipei16 xfonts-intl-chinese)
list(REMOVE_DUPLICATES font_licences)
