lcdemu_suite(stream stream.c)
