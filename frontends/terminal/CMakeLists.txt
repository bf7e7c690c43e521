target_sources(lcdemu_frontends PRIVATE frame.c terminal.c tty.c)
