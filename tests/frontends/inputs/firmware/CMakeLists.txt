add_library(firmware_test_support STATIC images.c own_runs.c rig.c)
target_link_libraries(firmware_test_support PUBLIC test_support)
lcdemu_warnings(firmware_test_support TEST)

function(lcdemu_firmware_suite name)
  lcdemu_suite(firmware_${name} ${ARGN})
  target_link_libraries(test_firmware_${name} PRIVATE firmware_test_support)
endfunction()

lcdemu_firmware_suite(options options.c)
lcdemu_firmware_suite(board board.c)

file(GLOB families CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(family ${families})
  get_filename_component(family ${family} DIRECTORY)
  add_subdirectory(${family})
endforeach()
