target_sources(lcdemu_objects PRIVATE
  backpack.c
  control.c
  parallel.c
  serial.c
  st7920_frame.c
  wires.c
)
