target_sources(lcdemu_objects PRIVATE
  host.c
  serial_master.c
  vcd.c
)
