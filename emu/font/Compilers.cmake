# Sets `fontc` and `widec` to font compilers that run on the build machine, and `compiler_targets` to what builds them.
set(source ${PROJECT_SOURCE_DIR}/tools/fontc)
set(binary ${PROJECT_BINARY_DIR}/tools/fontc)

if(NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(${source} ${binary})
  set(fontc lcdemu_fontc)
  set(widec lcdemu_widec)
  set(compiler_targets lcdemu_fontc lcdemu_widec)
  return()
endif()

set(LCDEMU_HOST_C_COMPILER "" CACHE STRING "The build machine's own C compiler, if CMake's default will not do")
set(suffix "")
if(CMAKE_HOST_WIN32)
  set(suffix .exe)
endif()
set(fontc ${binary}/lcdemu_fontc${suffix})
set(widec ${binary}/lcdemu_widec${suffix})
set(compiler_targets lcdemu_host_tools)

# The environment of a cross build describes the target.
include(ExternalProject)
ExternalProject_Add(lcdemu_host_tools
  SOURCE_DIR ${source}
  BINARY_DIR ${binary}
  CONFIGURE_COMMAND ${CMAKE_COMMAND} -E env --unset=CFLAGS --unset=LDFLAGS --unset=CMAKE_TOOLCHAIN_FILE
    CC=${LCDEMU_HOST_C_COMPILER}
    ${CMAKE_COMMAND} -S ${source} -B ${binary} -G ${CMAKE_GENERATOR} -DCMAKE_MAKE_PROGRAM=${CMAKE_MAKE_PROGRAM}
  BUILD_COMMAND ${CMAKE_COMMAND} --build ${binary}
  BUILD_ALWAYS ON
  BUILD_BYPRODUCTS ${fontc} ${widec}
  INSTALL_COMMAND "")
