lcdemu_suite(run_options options.c)
lcdemu_suite(run_panel_file panel_file.c)
lcdemu_suite(run_player player.c)
lcdemu_suite(run_corners corners.c)
