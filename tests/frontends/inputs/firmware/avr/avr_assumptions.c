/* What is assumed of a board that the image does not describe. */
#include "harness/scratch.h"
#include "harness/suite.h"
#include "inputs/firmware/rig.h"

#include <stdio.h>
#include <unistd.h>

#define WIRED " --panel 16x2 --map RS=PB0,E=PB2,DB=PD"

START_TEST(a_slower_clock_is_assumed_where_the_usual_one_loses_bytes) {
    rig *bench = rig_play("timer_waits.hex --mcu atmega328p" WIRED);
    assert_screen(bench, "Grade █|");
    assert_contains(player_source(bench->play)->wiring, "--clock 8MHz");
    assert_contains(player_source(bench->play)->remarks, "At 16 MHz this program loses bytes");
    rig_close(bench);
}
END_TEST

START_TEST(a_clock_that_is_given_is_kept) {
    rig *bench = rig_play("timer_waits.hex --clock 16MHz" WIRED);
    assert_contains(rig_finding(bench, LCDEMU_RULE_WRITE_WHILE_BUSY), "after Clear");
    rig_close(bench);
}
END_TEST

START_TEST(the_eeprom_comes_from_an_option_or_from_beside_the_image) {
    write_text("settings.eep", ":0100000041BE\n:00000001FF\n");
    rig *bench = rig_play("timer_waits.hex --clock 8MHz --eeprom settings.eep" WIRED);
    assert_screen(bench, "Grade A|");
    rig_close(bench);
    ck_assert_int_eq(symlink(rig_built("timer_waits.hex"), "settings.hex"), 0);
    bench = rig_play("settings.hex --clock 8MHz" WIRED);
    assert_screen(bench, "Grade A|");
    rig_close(bench);
}
END_TEST

START_TEST(a_driver_for_another_backpack_is_told_so) {
    rig *bench = rig_play("wiring-pcf8574.elf --clock 16MHz --panel 16x2 --for 400ms --backpack ywrobot");
    assert_contains(rig_finding(bench, LCDEMU_RULE_WRONG_BACKPACK),
                    "E=3,D4=6,D5=7,D6=0,D7=1, but the board is ywrobot");
    rig_close(bench);
}
END_TEST

static const char *const wrong_maps[] = {"RS=PB2,E=PB0,DB=PD", "RS=PB0,E=PB2,DB=PD7-PD0"};

START_TEST(a_map_that_the_program_does_not_expect_is_told_so) {
    char command[128];
    snprintf(command, sizeof command, "timer_waits.hex --clock 8MHz --panel 16x2 --map %s", wrong_maps[_i]);
    rig *bench = rig_play(command);
    assert_contains(rig_finding(bench, LCDEMU_RULE_CROSSED_WIRES), "--map RS=PB0,E=PB2,D0=PD0,D1=PD1");
    rig_close(bench);
}
END_TEST

START_TEST(a_map_is_not_questioned_on_traffic_after_the_end_of_the_run) {
    char command[128];
    snprintf(command, sizeof command, "timer_waits.hex --clock 8MHz --panel 16x2 --for 1ms --map %s", wrong_maps[0]);
    rig *bench = rig_play(command);
    ck_assert_uint_eq(lcdemu_finding_count(player_module(bench->play), LCDEMU_RULE_CROSSED_WIRES), 0);
    rig_close(bench);
}
END_TEST

void add_tests(TCase *tests) {
    if (!have_program("avr-gcc") || !have_program("make")) {
        skip_suite("it needs avr-gcc and make");
    }
    rig_build("avr", "assumptions", "timer_waits.hex wiring-pcf8574.elf");
    tcase_add_test(tests, a_slower_clock_is_assumed_where_the_usual_one_loses_bytes);
    tcase_add_test(tests, a_clock_that_is_given_is_kept);
    tcase_add_loop_test(tests, a_map_that_the_program_does_not_expect_is_told_so, 0, COUNT(wrong_maps));
    tcase_add_test(tests, a_map_is_not_questioned_on_traffic_after_the_end_of_the_run);
    tcase_add_test(tests, the_eeprom_comes_from_an_option_or_from_beside_the_image);
    tcase_add_test(tests, a_driver_for_another_backpack_is_told_so);
}
