add_library(lcdemu_objects OBJECT config.c module.c pins.c text_shortcut.c time_text.c transfer.c version.c)
target_include_directories(lcdemu_objects PRIVATE . include)
target_compile_definitions(lcdemu_objects PRIVATE LCDEMU_VERSION="${PROJECT_VERSION}")
set_target_properties(lcdemu_objects PROPERTIES C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
lcdemu_warnings(lcdemu_objects)
# GCC packs neighbouring fields into vectors before it stores them, which costs more than it saves on every edge.
target_compile_options(lcdemu_objects PRIVATE $<$<C_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)

foreach(part bus check chip compatibility expander font glass host picture)
  add_subdirectory(${part})
endforeach()

add_library(lcdemu STATIC $<TARGET_OBJECTS:lcdemu_objects>)
add_library(lcdemu::lcdemu ALIAS lcdemu)
target_include_directories(lcdemu PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

get_property(has_shared_libraries GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(LCDEMU_INSTALL AND has_shared_libraries)
  add_library(lcdemu_shared SHARED $<TARGET_OBJECTS:lcdemu_objects>)
  add_library(lcdemu::shared ALIAS lcdemu_shared)
  target_include_directories(lcdemu_shared PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  set_target_properties(lcdemu_shared PROPERTIES
    OUTPUT_NAME lcdemu EXPORT_NAME shared VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  # MSVC exports nothing unless it is told to, and would give the DLL's import library the static one's name.
  if(MSVC)
    set_target_properties(lcdemu_shared PROPERTIES WINDOWS_EXPORT_ALL_SYMBOLS ON ARCHIVE_OUTPUT_NAME lcdemu_shared)
  endif()
endif()
