cmake_minimum_required(VERSION 3.16)
project(from_cpp LANGUAGES CXX)

find_package(lcdemu 0.1 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)

foreach(library lcdemu shared)
  add_executable(with_${library} from_cpp.cpp)
  target_compile_options(with_${library} PRIVATE -Wall -Wextra -Werror)
  target_link_libraries(with_${library} PRIVATE lcdemu::${library} PkgConfig::CHECK)
endforeach()
