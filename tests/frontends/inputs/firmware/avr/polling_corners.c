/* Firmware that polls gets the same verdict at each corner as from a run of its own. */
#include "harness/scratch.h"
#include "harness/suite.h"
#include "inputs/firmware/own_runs.h"
#include "inputs/firmware/rig.h"

#include <stdio.h>

/* There are 7 modules with 3 oscillators and 5 starts, or 3 on eight lines. The 3 modules at 3 V answer only after 320
 * or 360 ns. E must be low for 450 ns on the KS0066 at 3 V, and take 1200 ns a cycle on the ST7066U at either supply.
 * At 190 kHz, Clear takes 2.2 ms. */
static const struct {
    const char *program, *clock, *data;
    bool strict;
    corner_counts expected;
} drivers[] = {
    {"EIGHT_BITS", "14.7456MHz", "PD0-PD7", false, {63, 0, 0, 0}},
    {"EARLY_READ", "16MHz", "PD4-PD7", false, {105, 0, 45, 45}},
    {"RARE_HURRY", "16MHz", "PD4-PD7", true, {105, 0, 45, 45}},
    {"TIME_OUT", "16MHz", "PD4-PD7", false, {105, 35, 0, 35}},
    {"TICKS", "14.7456MHz", "PD4-PD7", false, {105, 0, 0, 0}},
};

START_TEST(corners_of_a_polling_driver_are_judged_as_in_runs_of_their_own) {
    char input[64], options[256];
    snprintf(input, sizeof input, "polling-%s.elf", drivers[_i].program);
    snprintf(options, sizeof options,
             "\"panel\": \"16x2\", \"for\": \"95ms\", \"clock\": \"%s\", \"map\": \"RS=PB0,RW=PB1,E=PB2,DB=%s\"",
             drivers[_i].clock, drivers[_i].data);
    assert_corners_match_own_runs(input, options, "Ready to go", drivers[_i].strict, drivers[_i].expected);
}

void add_tests(TCase *tests) {
    if (!have_program("avr-gcc") || !have_program("make")) {
        skip_suite("it needs avr-gcc and make");
    }
    rig_build("avr", "polling",
              "polling-EIGHT_BITS.elf polling-EARLY_READ.elf polling-RARE_HURRY.elf "
              "polling-TIME_OUT.elf polling-TICKS.elf");
    tcase_add_loop_test(tests, corners_of_a_polling_driver_are_judged_as_in_runs_of_their_own, 0, COUNT(drivers));
}
