target_sources(lcdemu_objects PRIVATE
  backpack.c
  control_pins.c
  i2c_target.c
  parallel.c
  parallel_writes.c
  pin_changes.c
  serial.c
  skip_polls.c
  st7920_frame.c
)
