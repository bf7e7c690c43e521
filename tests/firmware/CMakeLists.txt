lcdemu_suite(firmware_ucsim ucsim.c images.c opcode_program.c)
