/* The loops that touch every byte of a capture, each with vector instructions and without. */
#ifndef LCDEMU_INPUTS_CAPTURE_FORMATS_BYTE_SCAN_H
#define LCDEMU_INPUTS_CAPTURE_FORMATS_BYTE_SCAN_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum {
    SCAN_OVERRUN = 64, /* each may read this many bytes past the end, or write this many offsets */
    MOST_DIGITS = 19   /* that cannot overflow 64 bits */
};

typedef struct {
    /* The offset of the first byte that differs from the one `stride` before it, in the bits of `mask`; else `size`.
     * The mask covers eight bytes, the first in its low bits, and repeats. */
    size_t (*find_change)(const uint8_t *bytes, size_t size, size_t stride, uint64_t mask);
    size_t (*count)(const uint8_t *bytes, size_t size, uint8_t wanted);
    /* Lists the offsets of the lines that start with `mark`, but for the first, and says how many there are. They must
     * fit. It is quickest if few are closer together than `usual_distance`. */
    size_t (*find_lines)(const uint8_t *bytes, size_t size, uint8_t mark, size_t usual_distance, uint16_t *offsets);
    /* Reads a decimal number of 1 to MOST_DIGITS digits at each offset, and says how many come before one that is none.
     */
    size_t (*read_numbers)(const uint8_t *bytes, const uint16_t *offsets, size_t count, size_t digits,
                           uint64_t *numbers);
} scanner;

extern const scanner portable_scanner;

/* The fastest that this processor can run. */
const scanner *best_scanner(void);

/* Eight bytes, the first in the low bits. */
static inline uint64_t load_little(const uint8_t *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* The index of the first of them that is not 0; there must be one. */
static inline size_t first_byte(uint64_t word) {
    return (size_t)__builtin_ctzll(word) / 8;
}

static inline size_t at_most(size_t value, size_t limit) {
    return value < limit ? value : limit;
}

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

#endif
