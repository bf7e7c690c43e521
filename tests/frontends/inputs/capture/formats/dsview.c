#include "read_back.h"

#include <stdio.h>

enum {
    BLOCK = 1 << 16
};

static read_result read_session(const char *lines, bool whole) {
    static uint8_t low[BLOCK], high[BLOCK], rising[BLOCK];
    memset(high, UINT8_MAX, BLOCK);
    memset(rising + 1, UINT8_MAX, BLOCK - 1);
    rising[0] = 0xE4; /* high at sample 2, and from 5 */
    char header[256];
    snprintf(header, sizeof header, "[header]\nsamplerate = 1 MHz\ntotal samples = %d\nprobe0 = RS\nprobe3 = E\n%s",
             16 * BLOCK + 8, lines);
    write_zip("file", (zip_member[]){{"header", header, 0},
                                     {"L-0/0", low, BLOCK},
                                     {"L-0/1", high, BLOCK},
                                     {"L-0/2", "\x0F\xFF", 2},
                                     {"L-3/0", rising, BLOCK},
                                     {"L-3/1", high, BLOCK},
                                     {whole ? "L-3/2" : NULL, "\xFF\0", 2},
                                     {0}});
    return read_path("file", USUAL);
}

START_TEST(levels_run_on_through_the_blocks_and_stop_at_the_total) {
    const read_result result = read_session("version = 3\ndevice mode = 0\n", true);
    assert_samples(result, "0:00 2000:01 3000:00 5000:01 524288000:11 1048580000:01");
    ck_assert_str_eq(result.channels, "RS,E");
    ck_assert(result.info.sample_rate_hz == 1000000 && result.length_ns == 1048584000);
}

START_TEST(what_cannot_be_read_is_named) {
    assert_contains(read_session("", false).refusal, "file: 'L-3/2' is missing");
    assert_contains(read_session("version = 4\n", true).refusal,
                    "version 4 of DSView's session is not known; in DSView");
    assert_contains(read_session("device mode = 1\n", true).refusal, "holds volts");
    assert_contains(read_session("samplerate = fast\n", true).refusal, "--sample-rate");
}

/* The longest runs: they give a few edges, and two or seven times as many as are listed at once. */
static const unsigned longest_runs[] = {5000, 9, 2};

START_TEST(every_edge_of_a_busy_channel_is_given) {
    enum {
        SIZE = 40003,
        SAMPLES = 2 * 8 * SIZE
    };
    static uint8_t bits[2 * SIZE];
    static char expected[SAMPLES * 10];
    uint64_t seed = (uint64_t)_i;
    char *end = expected;
    memset(bits, 0, sizeof bits);
    for (unsigned sample = 0, level = 1; sample < SAMPLES; level ^= 1) {
        end += sprintf(end, "%s%u:%u", sample > 0 ? " " : "", sample, level);
        for (unsigned left = 1 + random_below(&seed, longest_runs[_i]); left > 0 && sample < SAMPLES;
             left--, sample++) {
            bits[sample / 8] |= level << sample % 8;
        }
    }
    char header[128];
    snprintf(header, sizeof header, "samplerate = 1 GHz\ntotal samples = %d\nprobe0 = E\n", SAMPLES);
    write_zip("file", (zip_member[]){{"header", header, 0}, {"L-0/0", bits, SIZE}, {"L-0/1", bits + SIZE, SIZE}, {0}});
    const read_result result = read_path("file", (read_options){.capacity = 200});
    ck_assert_str_eq(result.refusal, "");
    ck_assert(strcmp(result.samples, expected) == 0);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, levels_run_on_through_the_blocks_and_stop_at_the_total);
    tcase_add_test(tests, what_cannot_be_read_is_named);
    tcase_add_loop_test(tests, every_edge_of_a_busy_channel_is_given, 0, COUNT(longest_runs));
}
