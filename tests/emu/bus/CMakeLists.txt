foreach(suite parallel serial backpack properties short_paths)
  lcdemu_suite(bus_${suite} ${suite}.c)
  target_link_libraries(test_bus_${suite} PRIVATE test_rig)
endforeach()
