lcdemu_suite(io_basics basics.c)
