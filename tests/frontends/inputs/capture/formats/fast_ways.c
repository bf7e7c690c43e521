/* Long files, which the readers take many lines at a time, with odd lines strewn among the usual ones. */
#include "read_back.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MOMENTS = 3000,
    MOST_WIRES = 17
};

static char text[MOMENTS * 128], expected[MOMENTS * 48];
static size_t text_size, expected_size;
#define PUT(...) (text_size += (size_t)sprintf(text + text_size, __VA_ARGS__))

static void expect(unsigned long long time_ns, unsigned levels, int wires) {
    expected_size += (size_t)sprintf(expected + expected_size, "%s%llu:", expected_size > 0 ? " " : "", time_ns);
    for (int i = 0; i < wires; i++) {
        expected_size += (size_t)sprintf(expected + expected_size, "%u", levels >> i & 1);
    }
}

static void assert_same_samples(const char *samples) {
    size_t same = 0;
    while (samples[same] != '\0' && samples[same] == expected[same]) {
        same++;
    }
    ck_assert_msg(samples[same] == expected[same], "after %zu bytes: \"%.60s\", not \"%.60s\"", same, samples + same,
                  expected + same);
}

static const struct {
    int wires;
    const char *separator, *line_end, *more_decimals;
} tables[] = {{1, ",", "\n", ""}, {7, ",", "\r\n", ""}, {MOST_WIRES, ", ", "\n", "000000"}, {4, ";", "\r", "4"}};

/* The time passes 10 s, where the rows grow longer. */
static void make_table(int form) {
    uint64_t seed = (uint64_t)form;
    const int wires = tables[form].wires;
    text_size = expected_size = 0;
    PUT("Time [s]");
    for (int i = 0; i < wires; i++) {
        PUT("%sC%d", tables[form].separator, i);
    }
    unsigned long long time_ns = 0;
    for (unsigned row = 0, before = ~0U; row < MOMENTS; row++, time_ns += 1 + random_below(&seed, 10000000)) {
        const unsigned levels = random_below(&seed, 1U << wires);
        const bool is_odd = random_below(&seed, 300) == 0;
        PUT("%s%llu.%09llu%s", tables[form].line_end, time_ns / 1000000000, time_ns % 1000000000,
            tables[form].more_decimals);
        for (int i = 0; i < wires; i++) {
            PUT("%s%c", tables[form].separator, (is_odd ? "LH" : "01")[levels >> i & 1]);
        }
        if (levels != before) {
            expect(time_ns, before = levels, wires);
        }
    }
    PUT("%s", tables[form].line_end);
}

START_TEST(a_long_table_gives_every_row) {
    make_table(_i);
    const read_result result = read_text(text, (read_options){.capacity = 200});
    ck_assert_str_eq(result.refusal, "");
    assert_same_samples(result.samples);
}
END_TEST

static const struct {
    int column;
    char byte;
    const char *says;
} faults[] = {{5, 'q', "is not a time"}, {1, '_', "is not a time"}, {0, '0', "goes back"}, {12, '2', "is not a level"}};

START_TEST(a_fault_among_alike_rows_has_its_line) {
    make_table(0);
    char *line = text;
    for (int number = 1; number < 1500; number++) {
        line = strchr(line, '\n') + 1;
    }
    line[faults[_i].column] = faults[_i].byte;
    const read_result result = read_text(text, (read_options){.capacity = 200});
    assert_contains(result.refusal, ":1500: ");
    assert_contains(result.refusal, faults[_i].says);
}
END_TEST

/* The first 64 channels are read, and the counter is not among them. */
START_TEST(a_simulators_counter_is_passed_over) {
    uint64_t seed = 1;
    text_size = expected_size = 0;
    PUT("$timescale 1ns $end\n$var wire 1 ! a $end\n$var wire 1 long_identifier b $end\n$var wire 62 %% bus $end\n"
        "$var reg 12 # count $end\n$enddefinitions $end\n#0\nb0 %%\n0!\n0long_identifier\n");
    char bus[63];
    memset(bus, '0', 62);
    bus[62] = '\0';
    unsigned levels = 0;
    char *all = malloc((size_t)MOMENTS * 80), *end = all + sprintf(all, "0:00%s", bus);
    for (unsigned time = 1; time < MOMENTS; time++) {
        const unsigned flipped = random_below(&seed, 4), sets_bus = random_below(&seed, 50) == 0;
        levels ^= flipped;
        PUT("#%u%s", time, time % 2 != 0 ? "\nb" : " b");
        for (int bit = 11; bit >= 0; bit--) {
            PUT("%u", time >> bit & 1);
        }
        PUT(" #\n%s", flipped & 1 ? (levels & 1 ? "0!\n1!\n" : "0!\r\n") : "");
        PUT("%s", flipped & 2 ? (levels & 2 ? "1long_identifier\n" : "0long_identifier\n") : "");
        if (sets_bus) {
            memset(bus, bus[0] ^ 1, 62);
            PUT("b%s %%\n", bus);
        }
        if (flipped != 0 || sets_bus) {
            end += sprintf(end, " %u:%u%u%s", time, levels & 1, levels >> 1, bus);
        }
    }
    const read_result result = read_text(text, (read_options){.capacity = 200});
    ck_assert_str_eq(result.refusal, "");
    ck_assert(strcmp(result.samples, all) == 0);
    free(all);
}
END_TEST

/* It has 305 lines, and the counter is not among the channels that are read. */
static void make_counting_dump(const char *timescale) {
    text_size = expected_size = 0;
    PUT("$timescale %s $end\n$var wire 1 ! a $end\n$var wire 63 %% bus $end\n$var reg 12 # count $end\n"
        "$enddefinitions $end\n",
        timescale);
    for (unsigned i = 0; i < 100; i++) {
        PUT("#1000000%03u\n%u!\nb101010101%u%u%u #\n", i, i & 1, i >> 2 & 1, i >> 1 & 1, i & 1);
    }
}

static const struct {
    const char *timescale, *text, *says;
} dump_faults[] = {
    {"1ns", "#1000000100\n0!\nb101010101000 $\n", ":308: a value is given to '$'"},
    {"1ns", "#1000000100\n2!\nb101010101000 #\n", ":307: '2!' is neither"},
    {"1ns", "#1000000098\n0!\nb101010101000 #\n", ":306: the time goes back"},
    {"1s", "#9000000100\n0!\nb101010101000 #\n", ":306: the time #9000000100 is too large"},
};

START_TEST(a_fault_in_text_of_a_known_shape_has_its_line) {
    make_counting_dump(dump_faults[_i].timescale);
    PUT("%s#1000000101\n1!\n#1000000102\n0!\n#1000000103\n", dump_faults[_i].text);
    assert_contains(read_text(text, (read_options){.capacity = 200}).refusal, dump_faults[_i].says);
}
END_TEST

START_TEST(changes_under_a_repeated_time_are_one_sample) {
    text_size = expected_size = 0;
    PUT("$timescale 1ns $end\n$var wire 1 ! a $end\n$var wire 1 \" b $end\n$enddefinitions $end\n#0\n0!\n0\"\n");
    expect(0, 0, 2);
    for (unsigned time = 101; time < 300; time++) {
        PUT("#%u\n%u!\n#%u\n%u\"\n", time, time & 1, time, time & 1);
        expect(time, time & 1 ? 3 : 0, 2);
    }
    assert_same_samples(read_text(text, (read_options){.capacity = 200}).samples);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_long_table_gives_every_row, 0, COUNT(tables));
    tcase_add_loop_test(tests, a_fault_among_alike_rows_has_its_line, 0, COUNT(faults));
    tcase_add_test(tests, a_simulators_counter_is_passed_over);
    tcase_add_loop_test(tests, a_fault_in_text_of_a_known_shape_has_its_line, 0, COUNT(dump_faults));
    tcase_add_test(tests, changes_under_a_repeated_time_are_one_sample);
}
