/* The vector loops and the portable ones, each against the obvious loop. */
#include "inputs/capture/formats/byte_scan.h"
#include "harness/suite.h"

#include <stdlib.h>

enum {
    ROUNDS = 3000,
    LONGEST = 700,
    LARGEST_STRIDE = 9
};

static const scanner *scanner_at(int index) {
    return index == 0 ? &portable_scanner : best_scanner();
}

START_TEST(the_first_watched_change_is_found) {
    uint64_t seed = 1;
    for (int round = 0; round < ROUNDS; round++) {
        uint8_t memory[LARGEST_STRIDE + LONGEST + SCAN_OVERRUN] = {0};
        for (uint32_t flips = random_below(&seed, 12); flips > 0; flips--) {
            memory[random_below(&seed, sizeof memory)] ^= 1U << random_below(&seed, 8);
        }
        const uint8_t *bytes = memory + LARGEST_STRIDE;
        const size_t size = random_below(&seed, LONGEST + 1);
        const size_t stride = 1 + random_below(&seed, LARGEST_STRIDE);
        const uint64_t mask = (uint64_t)random_below(&seed, UINT32_MAX) << 32 | random_below(&seed, UINT32_MAX);
        size_t first = 0;
        while (first < size && ((bytes[first] ^ *(bytes + first - stride)) & mask >> first % 8 * 8) == 0) {
            first++;
        }
        ck_assert_uint_eq(scanner_at(_i)->find_change(bytes, size, stride, mask), first);
    }
}

START_TEST(bytes_are_counted) {
    uint64_t seed = 2;
    for (int round = 0; round < ROUNDS; round++) {
        uint8_t bytes[LONGEST];
        const size_t size = random_below(&seed, LONGEST + 1);
        const uint32_t variety = 1 + random_below(&seed, 4);
        size_t count = 0;
        for (size_t i = 0; i < LONGEST; i++) {
            bytes[i] = (uint8_t)('\n' + random_below(&seed, variety));
            count += i < size && bytes[i] == '\n';
        }
        ck_assert_uint_eq(scanner_at(_i)->count(bytes, size, '\n'), count);
    }
}

START_TEST(marked_lines_are_listed) {
    uint64_t seed = 3;
    for (int round = 0; round < ROUNDS; round++) {
        uint8_t bytes[LONGEST + SCAN_OVERRUN];
        const uint32_t variety = 2 + random_below(&seed, 4);
        for (size_t i = 0; i < sizeof bytes; i++) {
            bytes[i] = (uint8_t) "\n#\"\x8A\xA3"[random_below(&seed, variety)];
        }
        const size_t size = random_below(&seed, LONGEST + 1);
        uint16_t expected[LONGEST], found[LONGEST / 2 + SCAN_OVERRUN];
        size_t count = 0;
        for (size_t i = 1; i < size; i++) {
            expected[count] = (uint16_t)i;
            count += bytes[i - 1] == '\n' && bytes[i] == '#';
        }
        ck_assert_uint_eq(scanner_at(_i)->find_lines(bytes, size, '#', random_below(&seed, 32), found), count);
        ck_assert(memcmp(found, expected, count * sizeof *found) == 0);
    }
}

START_TEST(numbers_are_read_as_strtoull_reads_them) {
    static const uint16_t offsets[] = {0, 21, 42, 70, 99, 130, 151, 172, 193, 214};
    uint64_t seed = 4;
    for (int round = 0; round < ROUNDS; round++) {
        char text[240 + SCAN_OVERRUN] = "";
        const size_t digits = 1 + random_below(&seed, MOST_DIGITS);
        uint64_t expected[COUNT(offsets)], found[COUNT(offsets)];
        size_t valid = 0;
        for (size_t i = 0; i < COUNT(offsets); i++) {
            char *number = text + offsets[i];
            for (size_t place = 0; place < digits; place++) {
                number[place] =
                    (char)(random_below(&seed, 99) == 0 ? random_below(&seed, 256) : '0' + random_below(&seed, 10));
            }
            expected[i] = strtoull(number, NULL, 10);
            valid += valid == i && strspn(number, "0123456789") == digits;
        }
        ck_assert_uint_eq(scanner_at(_i)->read_numbers((const uint8_t *)text, offsets, COUNT(offsets), digits, found),
                          valid);
        ck_assert(memcmp(found, expected, valid * sizeof *found) == 0);
    }
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_first_watched_change_is_found, 0, 2);
    tcase_add_loop_test(tests, bytes_are_counted, 0, 2);
    tcase_add_loop_test(tests, marked_lines_are_listed, 0, 2);
    tcase_add_loop_test(tests, numbers_are_read_as_strtoull_reads_them, 0, 2);
}
