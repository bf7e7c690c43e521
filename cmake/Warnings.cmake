if(LCDEMU_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

# Tests get the usual warnings; the source gets the strict ones as well.
function(lcdemu_warnings target)
  if(NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    return()
  endif()
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${LCDEMU_WERROR}>:-Werror>)
  if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    # Messages are cut to their buffers on purpose.
    target_compile_options(${target} PRIVATE -Wno-format-truncation)
  endif()
  if(NOT "TEST" IN_LIST ARGN)
    target_compile_options(${target} PRIVATE
      -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wundef
      -Wvla -Wformat-security)
  endif()
  if(LCDEMU_SANITIZE)
    # GCC loses track of value ranges in instrumented code; the plain build keeps these warnings.
    target_compile_options(${target} PRIVATE -Wno-conversion -Wno-sign-conversion -Wno-array-bounds)
  endif()
endfunction()
