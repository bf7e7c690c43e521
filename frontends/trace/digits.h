/* Decimal numbers of a known length, eight digits at a step. */
#ifndef LCDEMU_TRACE_DIGITS_H
#define LCDEMU_TRACE_DIGITS_H

#include "trace/scan.h"

#include <stdbool.h>

enum {
    MOST_DIGITS = 19 /* that cannot overflow 64 bits */
};

/* Each byte holds 0 to 9. Neighbours are joined into pairs, fours and the whole. */
static inline uint64_t join_digits(uint64_t digits) {
    digits = (digits * (1 + (10 << 8)) >> 8) & UINT64_C(0x00FF00FF00FF00FF);
    digits = (digits * (1 + (100 << 16)) >> 16) & UINT64_C(0x0000FFFF0000FFFF);
    return digits * (1 + (UINT64_C(10000) << 32)) >> 32;
}

/* False unless all `count` bytes, from 1 to MOST_DIGITS, are digits. It reads at least eight. */
static inline bool read_digits(const uint8_t *text, size_t count, uint64_t *number) {
    const size_t leading = (count - 1) % 8 + 1;
    const uint64_t past_nine = EACH_BYTE(0x80 - 10);
    uint64_t digits = (load_little(text) ^ EACH_BYTE('0')) << 8 * (8 - leading);
    uint64_t faults = digits | (digits + past_nine);
    *number = join_digits(digits);
    for (size_t at = leading; at < count; at += 8) {
        digits = load_little(text + at) ^ EACH_BYTE('0');
        faults |= digits | (digits + past_nine);
        *number = *number * 100000000 + join_digits(digits);
    }
    return (faults & EACH_BYTE(0x80)) == 0;
}

#endif
