/* A loop that comes back to the very same state will do so until a peripheral or a button steps in, so its turns up to
 * then are skipped. That covers an empty loop(), polling for a key and waiting on millis(). */
#ifndef LCDEMU_INPUTS_FIRMWARE_AVR_IDLE_LOOPS_H
#define LCDEMU_INPUTS_FIRMWARE_AVR_IDLE_LOOPS_H

#include "inputs/firmware/avr/avr_mcu.h"

/* Returns false without memory. */
bool avr_idle_init(avr_mcu *self);

/* Lets time pass for a loop that has just made a turn of `period` cycles. If it fed the watchdog, it goes on doing so.
 */
void avr_skip_turns(avr_mcu *self, uint64_t period, uint64_t cycles);

/* When the circuit says `may_skip_polls`: skips the turns of a loop that only polls the busy flag, while that stays
 * high. */
void avr_skip_polls(avr_mcu *self, uint64_t until_cycle);

/* As avr_execute(), but skips idle loops, and sets at_rest. */
void avr_execute_unless_idle(avr_mcu *self, uint64_t until_cycle);

#endif
