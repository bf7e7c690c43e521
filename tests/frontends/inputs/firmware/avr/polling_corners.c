/* Firmware that polls gets the same verdict at each corner as from a run of its own. */
#include "harness/scratch.h"
#include "harness/suite.h"
#include "inputs/firmware/own_runs.h"
#include "inputs/firmware/rig.h"
#include "inputs/inputs.h"
#include "player/transcript.h"

#include <stdio.h>

/* There are 7 modules with 3 oscillators and 5 starts, or 3 on eight lines. The 3 modules at 3 V answer only after 320
 * or 360 ns. E must be low for 450 ns on the KS0066 at 3 V, and take 1200 ns a cycle on the ST7066U at either supply.
 * At 190 kHz, Clear takes 2.2 ms. The modules at 3 V and the ST7066U at 5 V ask for 40 ms after power, which matters at
 * two starts. The reset outlasts 35 ms on the KS0066 at 3 V and 190 kHz, and on the ST7066U up to 270 kHz. */
static const struct {
    const char *program, *clock, *data;
    bool strict;
    corner_counts expected;
} drivers[] = {
    {"EIGHT_BITS", "14.7456MHz", "PD0-PD7", false, {63, 0, 0, 0}},
    {"EARLY_READ", "16MHz", "PD4-PD7", false, {105, 0, 45, 45}},
    {"RARE_HURRY", "16MHz", "PD4-PD7", true, {105, 0, 45, 45}},
    {"TIME_OUT", "16MHz", "PD4-PD7", false, {105, 35, 0, 35}},
    {"TICKS", "16MHz", "PD4-PD7", false, {105, 0, 0, 0}},
    {"SHORT_START", "16MHz", "PD4-PD7", true, {105, 5, 0, 24}},
};

START_TEST(corners_of_a_polling_driver_are_judged_as_in_runs_of_their_own) {
    char input[64], options[256];
    snprintf(input, sizeof input, "polling-%s.elf", drivers[_i].program);
    snprintf(options, sizeof options,
             "\"panel\": \"16x2\", \"for\": \"95ms\", \"clock\": \"%s\", \"map\": \"RS=PB0,RW=PB1,E=PB2,DB=%s\"",
             drivers[_i].clock, drivers[_i].data);
    assert_corners_match_own_runs(input, options, "Ready to go", drivers[_i].strict, drivers[_i].expected);
}

typedef struct {
    uint64_t polls_seen, hash_of_writes;
} traffic;

static void note_transfer(void *user, const lcdemu_transfer *transfer) {
    traffic *seen = user;
    if (transfer->kind == LCDEMU_READ_STATUS) {
        seen->polls_seen++;
    } else {
        seen->hash_of_writes = (seen->hash_of_writes * 1000003 + transfer->time_ns) * 1000003 + transfer->number;
    }
}

static traffic traffic_of(const char *input, const options *given) {
    failure why;
    traffic seen = {0};
    player *play = input_open(input, given, &why);
    ck_assert(lcdemu_observe(player_module(play), &(lcdemu_observer){.user = &seen, .on_transfer = note_transfer}));
    ck_assert_int_eq(player_run(play, UINT64_MAX, &why), READ_END);
    player_close(play);
    return seen;
}

/* A loop that counts its turns never comes back to the same state. */
static const struct {
    const char *command;
    bool skips;
} loops[] = {
    {"polling-EIGHT_BITS.elf --clock 16MHz --map RS=PB0,RW=PB1,E=PB2,DB=PD0-PD7", true},
    {"polling-EARLY_READ.elf --clock 8MHz --map RS=PB0,RW=PB1,E=PB2,DB=PD4-PD7", true},
    {"polling-TICKS.elf --clock 20MHz --map RS=PB0,RW=PB1,E=PB2,DB=PD4-PD7", true},
    {"polling-TIME_OUT.elf --clock 16MHz --map RS=PB0,RW=PB1,E=PB2,DB=PD4-PD7", false},
};

START_TEST(skipping_polls_moves_no_write) {
    rig *first = rig_open(loops[_i].command);
    options given = first->given;
    given.like = player_source(first->play);
    given.for_ns = 180 * LCDEMU_MS;
    transcript *shared = transcript_create(1 << 20);
    for (given.osc_hz = 190000; given.osc_hz <= 350000; given.osc_hz += 7001) {
        given.transcript = NULL;
        const traffic whole = traffic_of(player_name(first->play), &given);
        transcript_clear(given.transcript = shared);
        const traffic shortened = traffic_of(player_name(first->play), &given);
        ck_assert_uint_eq(shortened.hash_of_writes, whole.hash_of_writes);
        ck_assert_int_eq(shortened.polls_seen < whole.polls_seen, loops[_i].skips);
    }
    transcript_destroy(shared);
    rig_close(first);
}

void add_tests(TCase *tests) {
    if (!have_program("avr-gcc") || !have_program("make")) {
        skip_suite("it needs avr-gcc and make");
    }
    rig_build("avr", "polling",
              "polling-EIGHT_BITS.elf polling-EARLY_READ.elf polling-RARE_HURRY.elf "
              "polling-TIME_OUT.elf polling-TICKS.elf polling-SHORT_START.elf");
    tcase_add_loop_test(tests, corners_of_a_polling_driver_are_judged_as_in_runs_of_their_own, 0, COUNT(drivers));
    tcase_add_loop_test(tests, skipping_polls_moves_no_write, 0, COUNT(loops));
}
