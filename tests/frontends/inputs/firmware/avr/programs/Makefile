# The examples, and the programs that only tests use.
PROGRAMS := $(dir $(lastword $(MAKEFILE_LIST)))
include $(PROGRAMS)../../../../../../examples/firmware/Makefile
vpath %.ino $(PROGRAMS)
SKETCH_CXX += -I$(EXAMPLES)arduino

# One source holds many small programs; each is built with the function of its name as main().
case-%.elf: $(PROGRAMS)avr_cases.c
	avr-gcc -mmcu=atmega328p -DF_CPU=16000000 -Os -Wall -ffunction-sections -Wl,--gc-sections -DCASE=$* -o $@ $<

backlight.elf: wiring_analog.o HardwareSerial.o HardwareSerial0.o

# avr-libc's own demo, as its package has it.
STDIODEMO := /usr/share/doc/avr-libc/examples/stdiodemo
stdiodemo.elf:
	mkdir -p stdiodemo
	for file in $(STDIODEMO)/*.[ch]*; do gzip -cdf $$file >stdiodemo/$$(basename $$file .gz); done
	avr-gcc -mmcu=atmega16 -Os -o $@ stdiodemo/*.c

wiring-%.elf: $(PROGRAMS)wiring_cases.c
	avr-gcc -mmcu=atmega328p -DF_CPU=16000000 -Os -Wall -DCASE_$* -o $@ $<

# The same for any part, as NAME.PART.elf.
unit-every_part.%.elf: $(PROGRAMS)every_part.c $(PROGRAMS)show_number.h
	avr-gcc -mmcu=$* -DF_CPU=8000000 -Os -Wall -ffunction-sections -Wl,--gc-sections -o $@ $<

unit-%.elf: $(PROGRAMS)peripheral_cases.c $(PROGRAMS)show_number.h
	avr-gcc -mmcu=$(subst .,,$(suffix $*)) -DF_CPU=8000000 -Os -Wall -ffunction-sections -Wl,--gc-sections \
	    -DCASE=$(basename $*) -o $@ $<

timer_waits.elf: $(PROGRAMS)timer_waits.c
	avr-gcc -mmcu=atmega328p -Os -Wall -o $@ $<

polling-%.elf: $(PROGRAMS)polling.c
	avr-gcc -mmcu=atmega328p -DF_CPU=16000000 -Os -Wall -DCASE=$* -o $@ $<
