/* A short path in front of libsimavr, which takes every instruction apart each time that it runs it. Only a peripheral
 * can bring an event or an interrupt forward, so those are looked for only after an instruction that reaches one. */
#ifndef LCDEMU_INPUTS_FIRMWARE_AVR_PLAIN_EXECUTE_H
#define LCDEMU_INPUTS_FIRMWARE_AVR_PLAIN_EXECUTE_H

#include "inputs/firmware/avr/avr_mcu.h"

/* How many avr_op the code needs: a long instruction in its last word leads two words on. */
static inline size_t avr_op_count(const firmware_image *image) {
    return (image->code_end + 1) / 2 + 2;
}

/* From a program counter within the code, runs the instructions that begin before `limit`, a cycle still to come. It
 * stops early after one that makes an event or an interrupt due sooner, halts the core or lets polls be skipped.
 * Returns true if it stopped before one that is for the library, which it leaves decoded in `ops`. */
bool avr_execute_plain(avr_mcu *self, uint64_t limit);

#endif
