# Builds and runs the tests against an installed lcdemu, found by pkg-config.
SOURCES = test_lcd.c hal_lcdemu.c lcd.c
RPATH = -Wl,-rpath,$$(pkg-config --variable=libdir lcdemu)

.PHONY: check
check: test_lcd
	./test_lcd

test_lcd: $(SOURCES) lcd.h lcd_hal.h hal_lcdemu.h
	$(CC) $(CFLAGS) -o $@ $(SOURCES) $$(pkg-config --cflags --libs lcdemu check) $(RPATH) $(LDFLAGS)
