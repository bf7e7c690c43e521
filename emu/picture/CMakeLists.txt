target_sources(lcdemu_objects PRIVATE board.c draw.c glass.c layout.c lettering.c look.c paint.c shades.c)
