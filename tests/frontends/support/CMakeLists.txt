lcdemu_suite(support_basics basics.c)
lcdemu_suite(support_stream stream.c)
if(UNIX) # for its pseudo-terminal
  lcdemu_suite(support_progress progress_line.c)
endif()
