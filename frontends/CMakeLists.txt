# Everything but main(), so that tests can link it. Each folder adds its own sources and libraries.
add_library(lcdemu_frontends STATIC)
target_include_directories(lcdemu_frontends PUBLIC . ${PROJECT_SOURCE_DIR}/emu)
target_compile_definitions(lcdemu_frontends PUBLIC _XOPEN_SOURCE=700)
lcdemu_warnings(lcdemu_frontends)

find_package(Threads REQUIRED)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET GLOBAL libcjson)
target_link_libraries(lcdemu_frontends PUBLIC lcdemu PkgConfig::CJSON Threads::Threads m)

foreach(part io run report trace wiring script decoded firmware image playback terminal window spec cli)
  add_subdirectory(${part})
endforeach()
