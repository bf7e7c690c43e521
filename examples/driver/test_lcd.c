/* The driver's tests. They need no hardware, and the time in them is virtual. */
#include "hal_lcdemu.h"
#include "lcd.h"

#include <lcdemu/check.h>
#include <stdlib.h>

enum {
    NOMINAL = 0,
    SLOWEST_HZ = 190000
};

static const lcd_pacing polling = {.poll = true};
static const lcdemu_chip chips[] = {LCDEMU_HD44780, LCDEMU_KS0066, LCDEMU_ST7066};

static void show_status(lcd_pacing pacing) {
    lcd_init(pacing);
    lcd_print("Starting");
    lcd_clear();
    lcd_print("61.5 C");
    lcd_move(1, 0);
    lcd_print("Pump on");
}

START_TEST(polling_works_on_the_slowest_of_each_chip) {
    const lcdemu *lcd = board_power_on(chips[_i], lcdemu_chip_at(chips[_i])->slowest_hz);
    show_status(polling);
    lcdemu_assert_screen(lcd, "61.5 C", "Pump on");
    lcdemu_assert_cursor(lcd, 1, 7);
    lcdemu_assert_no_warnings(lcd);
}
END_TEST

START_TEST(long_delays_work_on_a_slow_module) {
    const lcdemu *lcd = board_power_on(LCDEMU_HD44780, SLOWEST_HZ);
    show_status((lcd_pacing){.byte_us = 60, .clear_us = 2200});
    lcdemu_assert_screen(lcd, "61.5 C", "Pump on");
    lcdemu_assert_no_warnings(lcd);
}
END_TEST

/* Clear takes 1.52 ms at the nominal 270 kHz, but 2.16 ms at 190 kHz. */
START_TEST(a_short_delay_after_clear_is_caught) {
    const lcd_pacing hasty = {.byte_us = 60, .clear_us = 2100};
    const lcdemu *lcd = board_power_on(LCDEMU_HD44780, NOMINAL);
    show_status(hasty);
    lcdemu_assert_row(lcd, 0, "61.5 C");
    lcdemu_assert_finding(lcd, LCDEMU_RULE_NEEDS_FAST_OSCILLATOR);

    lcd = board_power_on(LCDEMU_HD44780, SLOWEST_HZ);
    show_status(hasty);
    lcdemu_assert_row(lcd, 0, "1.5 C");
    lcdemu_assert_finding(lcd, LCDEMU_RULE_WRITE_WHILE_BUSY);
}
END_TEST

START_TEST(a_defined_glyph_reaches_the_glass) {
    static const uint8_t degree[8] = {0x0C, 0x12, 0x12, 0x0C};
    const lcdemu *lcd = board_power_on(LCDEMU_HD44780, NOMINAL);
    lcd_init(polling);
    lcd_define(1, degree);
    lcd_put(1);
    lcd_print("C");
    lcdemu_assert_row(lcd, 0, "①C");
    lcdemu_assert_dot(lcd, 0, 0, false);
    lcdemu_assert_dot(lcd, 1, 0, true);
    lcdemu_assert_no_errors(lcd);
}
END_TEST

static bool write_to_file(void *file, const char *bytes, size_t size) {
    return fwrite(bytes, 1, size, file) == size;
}

/* Afterwards: lcdemu watch status.vcd --panel 16x2 */
START_TEST(the_traffic_can_be_saved) {
    FILE *file = fopen("status.vcd", "w");
    ck_assert_ptr_nonnull(file);
    lcdemu_vcd *vcd = lcdemu_vcd_start(board_power_on(LCDEMU_HD44780, NOMINAL), write_to_file, file);
    ck_assert_ptr_nonnull(vcd);
    show_status(polling);
    ck_assert(lcdemu_vcd_finish(vcd));
    ck_assert_int_eq(fclose(file), 0);
}
END_TEST

int main(void) {
    TCase *tests = tcase_create("driver");
    tcase_add_checked_fixture(tests, NULL, board_power_off);
    tcase_add_loop_test(tests, polling_works_on_the_slowest_of_each_chip, 0, (int)(sizeof chips / sizeof *chips));
    tcase_add_test(tests, long_delays_work_on_a_slow_module);
    tcase_add_test(tests, a_short_delay_after_clear_is_caught);
    tcase_add_test(tests, a_defined_glyph_reaches_the_glass);
    tcase_add_test(tests, the_traffic_can_be_saved);

    Suite *suite = suite_create("lcd");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
