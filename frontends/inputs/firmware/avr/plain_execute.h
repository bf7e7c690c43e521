/* A short path in front of libsimavr, which takes every instruction apart each time that it runs it. Nothing here can
 * reach a peripheral or change what an interrupt waits for, so nothing needs a look between two instructions. */
#ifndef LCDEMU_INPUTS_FIRMWARE_AVR_PLAIN_EXECUTE_H
#define LCDEMU_INPUTS_FIRMWARE_AVR_PLAIN_EXECUTE_H

#include "inputs/firmware/avr/avr_mcu.h"

/* How many avr_op the code needs: a long instruction in its last word leads two words on. */
static inline size_t avr_op_count(const firmware_image *image) {
    return (image->code_end + 1) / 2 + 2;
}

/* From a program counter within the code, runs the instructions that begin before `limit`, a cycle still to come. It
 * stops early at one that is not plain, and leaves that decoded in `ops`. */
void avr_execute_plain(avr_mcu *self, uint64_t limit);

#endif
