/* The loops that touch every byte of a capture, each with vector instructions and without. */
#ifndef LCDEMU_TRACE_SCAN_H
#define LCDEMU_TRACE_SCAN_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum {
    SCAN_OVERRUN = 64 /* find_change() may read this many bytes past the end */
};

typedef struct {
    /* The offset of the first byte that differs from the one `stride` before it, in the bits of `mask`; else `size`.
     * The mask covers eight bytes, the first in its low bits, and repeats. */
    size_t (*find_change)(const uint8_t *bytes, size_t size, size_t stride, uint64_t mask);
    size_t (*count)(const uint8_t *bytes, size_t size, uint8_t wanted);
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

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

#endif
