/* Loops that only count down, such as those of _delay_ms(), are worked out rather than run. */
#ifndef LCDEMU_INPUTS_FIRMWARE_AVR_DELAY_LOOPS_H
#define LCDEMU_INPUTS_FIRMWARE_AVR_DELAY_LOOPS_H

#include "inputs/firmware/avr/avr_mcu.h"

/* At the start of one: skips whole turns, and ends before the cycle `limit`, which must lie ahead. */
void avr_skip_delay(avr_mcu *self, uint64_t limit);

/* Whether the program is at the start of such a loop, with more than so many cycles to go. */
bool avr_delay_outlasts(const avr_mcu *self, uint64_t cycles);

#endif
