#include "inputs/capture/formats/byte_scan.h"

#include <stdbool.h>

static size_t find_change_portably(const uint8_t *bytes, size_t size, size_t stride, uint64_t mask) {
    for (size_t at = 0; at < size; at += sizeof mask) {
        const uint64_t changed = (load_little(bytes + at) ^ load_little(bytes + at - stride)) & mask;
        if (changed != 0) {
            return at_most(at + first_byte(changed), size);
        }
    }
    return size;
}

/* In runs whose count fits a byte, so that a compiler can use whatever vectors the processor always has. */
static size_t count_portably(const uint8_t *bytes, size_t size, uint8_t wanted) {
    const size_t run = 224;
    size_t total = 0;
    size_t at = 0;
    for (; size - at >= run; at += run) {
        uint8_t found = 0;
        for (size_t i = 0; i < run; i++) {
            found = (uint8_t)(found + (bytes[at + i] == wanted));
        }
        total += found;
    }
    for (; at < size; at++) {
        total += bytes[at] == wanted;
    }
    return total;
}

static size_t find_lines_portably(const uint8_t *bytes, size_t size, uint8_t mark, size_t usual_distance,
                                  uint16_t *offsets) {
    (void)usual_distance;
    const uint64_t low_bits = EACH_BYTE(0x7F);
    size_t count = 0;
    for (size_t at = 1; at < size; at += sizeof(uint64_t)) {
        const uint64_t differences =
            (load_little(bytes + at - 1) ^ EACH_BYTE('\n')) | (load_little(bytes + at) ^ EACH_BYTE(mark));
        uint64_t found = ~(((differences & low_bits) + low_bits) | differences | low_bits);
        /* The first is written whether it is there or not, which is cheaper than to guess. */
        do {
            const size_t offset = at + first_byte(found | UINT64_C(1) << 63);
            offsets[count] = (uint16_t)offset;
            count += (found != 0) & (offset < size);
            found &= found - 1;
        } while (found != 0);
    }
    return count;
}

/* Each byte holds 0 to 9. Neighbours are joined into pairs, fours and the whole. */
static inline uint64_t join_digits(uint64_t digits) {
    digits = (digits * (1 + (10 << 8)) >> 8) & UINT64_C(0x00FF00FF00FF00FF);
    digits = (digits * (1 + (100 << 16)) >> 16) & UINT64_C(0x0000FFFF0000FFFF);
    return digits * (1 + (UINT64_C(10000) << 32)) >> 32;
}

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

static size_t read_numbers_portably(const uint8_t *bytes, const uint16_t *offsets, size_t count, size_t digits,
                                    uint64_t *numbers) {
    size_t done = 0;
    while (done < count && read_digits(bytes + offsets[done], digits, &numbers[done])) {
        done++;
    }
    return done;
}

const scanner portable_scanner = {find_change_portably, count_portably, find_lines_portably, read_numbers_portably};
