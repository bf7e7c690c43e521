/* The AVR's peripherals and its waits, on programs/peripheral_cases.c and programs/every_part.c. */
#include "harness/scratch.h"
#include "harness/suite.h"
#include "inputs/firmware/rig.h"

#include <stdio.h>
#include <string.h>

#define ON_B "--panel 16x2 --map RS=PB4,E=PB5,DB=PB0-PB3"
#define ON_A "--panel 16x2 --map RS=PA4,E=PA5,DB=PA0-PA3"

/* `name` is a program and its part, as in "adc_runs_freely.atmega328p". */
static const char *build(const char *name) {
    char target[128];
    snprintf(target, sizeof target, "unit-%s.elf", name);
    rig_build("avr", "units", target);
    return rig_built(target);
}

static rig *open_unit(const char *name, const char *options) {
    char command[256];
    build(name);
    snprintf(command, sizeof command, "unit-%s.elf --clock 8MHz %s", name, options);
    return rig_open(command);
}

static void assert_shows(const char *name, const char *options, const char *screen) {
    rig *bench = open_unit(name, options);
    rig_run(bench, 600 * LCDEMU_MS);
    assert_screen(bench, screen);
    ck_assert_uint_eq(lcdemu_finding_count(bench->lcd, LCDEMU_RULE_FIRMWARE_CRASH), 0);
    rig_close(bench);
}

/* One of each series, but for the ATmega328PB, which Debian's avr-libc lacks. */
static const char *const parts[] = {"atmega8",     "atmega8535", "atmega32",    "atmega8515", "atmega162", "atmega64",
                                    "atmega88",    "atmega324p", "atmega1284p", "atmega2561", "atmega640", "atmega32u4",
                                    "at90usb1286", "attiny13",   "attiny85",    "attiny84",   "attiny2313"};

/* It shows which of the interrupts that it enabled never came. */
START_TEST(part_has_the_vectors_and_registers_that_avr_libc_gives_it) {
    char name[64];
    snprintf(name, sizeof name, "every_part.%s", parts[_i]);
    assert_shows(name, strcmp(parts[_i], "attiny84") == 0 ? ON_A : ON_B, "0|");
}
END_TEST

static const struct {
    const char *name, *options, *screen;
} measurements[] = {
    {"released_pin_rises_when_waited_on.atmega328p", ON_B, "1|"},
    {"stopped_timer_keeps_its_count.atmega328p", ON_B, "1500|"},
    {"one_clears_only_its_flag.atmega328p", ON_B, "5 4|"},
    {"phase_correct_mode_counts_down.atmega328p", ON_B, "699 32|"},
    {"missed_top_runs_on_to_the_maximum.atmega328p", ON_B, "0 1|"},
    {"pwm_top_waits_for_the_period.atmega328p", ON_B, "1 1|"},
    {"timer_2_counts_a_crystal.atmega328p", ON_B, "128|"},
    {"timer_counts_a_pin.atmega328p", ON_B, "5|"},
    {"flag_interrupts_once_enabled.atmega328p", ON_B, "1|"},
    {"overflow_while_its_handler_is_entered_counts.atmega328p", ON_B, "2|"},
    {"one_instruction_follows_sei.atmega328p", ON_B, "0 1|"},
    {"low_level_interrupts_while_it_lasts.atmega328p", ON_B, "0 3|"},
    {"sleep_needs_its_enable_bit.atmega328p", ON_B, "1|"},
    {"power_down_stops_the_timers.atmega328p", ON_B, "0 1|"},
    {"power_save_leaves_timer_2_running.atmega328p", ON_B, "0|"},
    {"adc_sleep_starts_a_conversion.atmega328p", ON_B, "1|"},
    {"reads_a0_and_a1.atmega328p", ON_B, "1023 978 0|"},
    {"reads_a0_and_a1.atmega328p", ON_B " --analog PC0=1.25V,PC1=3.75V", "256 768 2|"},
    {"reads_a0_and_a1.atmega328p", ON_B " --idle PC0=0,PC1=1", "0 1023 2|"},
    {"reads_against_references.atmega328p", ON_B " --analog PC1=0.55V", "225 512 28|"},
    {"reads_upper_channels.atmega2560", ON_B " --analog PK4=2.5V", "512 978|"},
    {"conversions_take_25_then_13_clocks.atmega328p", ON_B, "25 13|"},
    {"adc_runs_freely.atmega328p", ON_B, "4|"},
    {"timer_triggers_the_adc.atmega328p", ON_B, "0 1|"},
    {"frames_have_their_length.atmega328p", ON_B, "20 24 14|"},
    {"shows_what_it_receives.atmega328p", ON_B " --send AB\\n", "65 66 10|"},
    {"uart_takes_its_pins.atmega328p", ON_B " --idle PD0=1", "3|"},
    {"eeprom_takes_time_and_needs_unlocking.atmega328p", ON_B, "33 42|"},
    {"spif_clears_after_a_read_of_the_status.atmega328p", ON_B, "128 0|"},
    {"skips_one_word_of_adiw.atmega328p", ON_B, "1|"},
    {"survives_a_read_beyond_ram.atmega328p", ON_B, "1|"},
    {"early_timer_0_has_ctc.atmega32", ON_B, "1 2|"},
    {"early_pin_is_read_only.atmega32", ON_B, "15|"},
    {"early_sbi_clears_all_flags.atmega32", ON_B, "0|"},
    {"early_eeprom_is_slow.atmega32", ON_B, "84|"},
    {"early_ursel_chooses_the_register.atmega32", ON_B, "9|"},
    {"talks_i2c_by_usi.attiny85", "--panel 16x2 --map SCL=PB2,SDA=PB0", "1 0 1|"},
    {"talks_i2c_by_usi.attiny85", "--panel 16x2", "1 0 1|"},
    {"talks_spi_by_usi.attiny85", "--panel 128x64 --map SCLK=PB2,SID=PB1", "US|||"},
};

START_TEST(program_measures_what_the_datasheet_says) {
    assert_shows(measurements[_i].name, measurements[_i].options, measurements[_i].screen);
}
END_TEST

START_TEST(what_the_uart_sends_is_shown) {
    const outcome done = shell("lcdemu render '%s' --clock 8MHz " ON_B, build("frames_have_their_length.atmega328p"));
    assert_contains(done.err, "ababab");
}
END_TEST

static const struct {
    const char *name, *says, *release;
} waits[] = {
    {"waits_for_a_pin", "pin PC3 to go low", "--idle PC3=0"},
    {"waits_for_a_pin_between_delays", "pin PD6 to go high", "--idle PD6=1"},
    {"sleeps_until_a_pin_interrupts", "pin PD2 to go low", "needs an edge"},
    {"waits_for_a_voltage", "another voltage on PC2", "--analog PC2=0V"},
    {"shows_what_it_receives", "a byte on its UART", "--send"},
    {"waits_for_an_i2c_chip", "I2C address 0x68", NULL},
    {"waits_for_a_stopped_timer", "the flag OCF2B | Timer 2 is not running", NULL},
    {"waits_for_the_spi_that_is_off", "the flag SPIF | The SPI is off", NULL},
    {"waits_for_a_handler_that_is_off", "the variable at 0x01", NULL},
};

static rig *play_wait(const char *program) {
    char name[96];
    snprintf(name, sizeof name, "%s.atmega328p", program);
    rig *bench = open_unit(name, ON_B " --for 1200ms");
    rig_run(bench, UINT64_MAX);
    return bench;
}

START_TEST(endless_wait_is_named_with_what_would_end_it) {
    rig *bench = play_wait(waits[_i].name);
    const char *finding = rig_finding(bench, LCDEMU_RULE_FIRMWARE_STUCK);
    assert_contains(finding, waits[_i].says);
    assert_contains(finding, waits[_i].release != NULL ? waits[_i].release : "PC 0x");
    assert_screen(bench, "|"); /* the trials leave no trace */
    rig_close(bench);
}
END_TEST

START_TEST(floating_input_is_named_where_the_screen_keeps_changing) {
    const char *program = build("counts_presses.atmega328p");
    assert_contains(shell("lcdemu render '%s' --clock 8MHz " ON_B, program).err, "give --idle PD5=1.");
    const outcome pulled_up = shell("lcdemu render '%s' --clock 8MHz --idle PD5=1 " ON_B, program);
    ck_assert_str_eq(pulled_up.out, "0               \n                \n");
    ck_assert_ptr_null(strstr(pulled_up.err, "--idle"));
}
END_TEST

START_TEST(absent_chip_is_named_when_the_program_has_long_given_up) {
    rig *bench = open_unit("gives_up_on_an_i2c_chip.atmega328p", ON_B);
    rig_run(bench, UINT64_MAX);
    assert_contains(rig_finding(bench, LCDEMU_RULE_FIRMWARE_STUCK), "I2C address 0x68");
    rig_close(bench);
}
END_TEST

static const char *const long_waits[] = {"gives_up_on_an_i2c_chip", "waits_for_a_slow_timer", "waits_for_ticks"};

START_TEST(wait_that_will_end_is_not_called_stuck) {
    rig *bench = play_wait(long_waits[_i]);
    ck_assert_uint_eq(lcdemu_finding_count(bench->lcd, LCDEMU_RULE_FIRMWARE_STUCK), 0);
    ck_assert_uint_eq(lcdemu_finding_count(bench->lcd, LCDEMU_RULE_CUT_OFF), 1);
    rig_close(bench);
}
END_TEST

void add_tests(TCase *tests) {
    if (!have_program("avr-gcc") || !have_program("make")) {
        skip_suite("it needs avr-gcc and make");
    }
    tcase_add_loop_test(tests, part_has_the_vectors_and_registers_that_avr_libc_gives_it, 0, COUNT(parts));
    tcase_add_loop_test(tests, program_measures_what_the_datasheet_says, 0, COUNT(measurements));
    tcase_add_test(tests, what_the_uart_sends_is_shown);
    tcase_add_loop_test(tests, endless_wait_is_named_with_what_would_end_it, 0, COUNT(waits));
    tcase_add_test(tests, floating_input_is_named_where_the_screen_keeps_changing);
    tcase_add_test(tests, absent_chip_is_named_when_the_program_has_long_given_up);
    tcase_add_loop_test(tests, wait_that_will_end_is_not_called_stuck, 0, COUNT(long_waits));
}
