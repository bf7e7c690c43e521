# Uses an installed lcdemu, or fetches it: -DLCDEMU_GIT=URL [-DLCDEMU_GIT_TAG=TAG]
cmake_minimum_required(VERSION 3.16)
project(lcd_driver LANGUAGES C)

if(LCDEMU_GIT)
  set(LCDEMU_GIT_TAG main CACHE STRING "The branch, tag or commit of lcdemu to fetch")
  include(FetchContent)
  FetchContent_Declare(lcdemu GIT_REPOSITORY ${LCDEMU_GIT} GIT_TAG ${LCDEMU_GIT_TAG})
  FetchContent_MakeAvailable(lcdemu)
else()
  find_package(lcdemu 0.1 REQUIRED)
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)

add_executable(test_lcd test_lcd.c hal_lcdemu.c lcd.c)
target_link_libraries(test_lcd PRIVATE lcdemu::lcdemu PkgConfig::CHECK)

enable_testing()
add_test(NAME lcd COMMAND test_lcd)
