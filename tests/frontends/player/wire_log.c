/* A host on four lines sends Clear, and polls until it is done. */
#include "player/wire_log.h"
#include "harness/suite.h"

#include <stdlib.h>

static wire_log *wires;
static uint64_t now;
static size_t changes_played;

static lcdemu *make_module(uint32_t osc_hz, lcdemu_supply supply) {
    lcdemu_config config;
    lcdemu_config_init(&config, "16x2");
    config.bus = LCDEMU_BUS_4BIT;
    config.start = LCDEMU_START_RUNNING;
    config.osc_hz = osc_hz;
    config.supply = supply;
    return lcdemu_create(&config);
}

static void set(lcdemu *lcd, uint64_t time_ns, lcdemu_pins pins) {
    lcdemu_set_pins(lcd, time_ns, pins);
    wire_log_note_change(wires, lcd, pins);
}

static uint8_t strobe(lcdemu *lcd, lcdemu_pins pins, uint64_t low_ns) {
    set(lcd, now + 50, pins);
    set(lcd, now += low_ns, pins | LCDEMU_E);
    const lcdemu_pins answer = lcdemu_sample_pins(lcd, now + 400);
    wire_log_note_sample(wires, lcd, answer);
    set(lcd, now += 500, pins);
    return (uint8_t)answer;
}

/* E rises every 1000 ns, which is the limit at 3 V, but once it is 1 ns early. Returns the module. */
static lcdemu *write_down(unsigned early_strobe) {
    lcdemu *lcd = make_module(270000, LCDEMU_5V);
    wires = wire_log_create(1 << 20);
    ck_assert(wire_log_start(wires, lcd));
    set(lcd, now = 0, 0);
    strobe(lcd, 0x00, 2 * LCDEMU_S);
    strobe(lcd, 0x10, 500);
    unsigned strobes = 0;
    for (bool busy = true; busy;) {
        busy = strobe(lcd, LCDEMU_DB | LCDEMU_RW, 500 - (++strobes == early_strobe)) & LCDEMU_DB7;
        strobe(lcd, LCDEMU_DB | LCDEMU_RW, 500 - (++strobes == early_strobe));
    }
    return lcd;
}

static void count_change(void *user, uint64_t time_ns, lcdemu_pins host, lcdemu_pins levels) {
    (void)user, (void)time_ns, (void)host, (void)levels;
    changes_played++;
}

static bool play_to(lcdemu *lcd) {
    const size_t mark = wire_log_mark(wires);
    changes_played = 0;
    return wire_log_rewind(wires, lcd) && wire_log_play(wires, lcd, &(lcdemu_observer){.on_pins = count_change}, mark);
}

static void finish(lcdemu *first, lcdemu *second) {
    lcdemu_destroy(first);
    lcdemu_destroy(second);
    wire_log_destroy(wires);
}

/* Clear takes 410 cycles, or 1.52 ms, so there are 760 polls of two strobes. */
static const unsigned early_strobes[] = {0, 1, 2, 3, 4, 5, 6, 7, 700, 701, 1517, 1518, 1519, 1520};

START_TEST(skipped_polls_are_counted_and_hide_no_interval) {
    lcdemu *first = write_down(early_strobes[_i]), *second = make_module(270000, LCDEMU_3V);
    ck_assert(play_to(second));
    ck_assert_uint_lt(changes_played, 50);
    ck_assert_uint_eq(lcdemu_now(second), now);
    lcdemu_report *report = malloc(sizeof *report);
    lcdemu_get_report(second, report);
    ck_assert_uint_eq(report->transfers, 1 + 760);
    ck_assert_uint_eq(report->rule_counts[LCDEMU_RULE_E_CYCLE], early_strobes[_i] != 0);
    free(report);
    finish(first, second);
}
END_TEST

/* The flag of each falls one or two polls apart from the first module's. */
START_TEST(a_module_that_is_ready_at_another_poll_does_not_follow) {
    lcdemu *first = write_down(0), *second = make_module(_i == 0 ? 269500 : 270500, LCDEMU_5V);
    ck_assert(!play_to(second));
    finish(first, second);
}
END_TEST

START_TEST(a_log_with_too_many_different_intervals_is_full) {
    lcdemu *lcd = make_module(270000, LCDEMU_5V);
    wires = wire_log_create(1 << 20);
    ck_assert(wire_log_start(wires, lcd));
    now = 0;
    for (uint64_t gap = 1; gap <= UINT16_MAX; gap++) {
        set(lcd, now += gap, gap % 2 ? LCDEMU_DB4 : 0);
    }
    set(lcd, now += 2, 0);
    ck_assert_uint_eq(wire_log_mark(wires), UINT16_MAX + 1);
    set(lcd, now += 2, LCDEMU_DB4);
    ck_assert_uint_eq(wire_log_mark(wires), SIZE_MAX);
    finish(lcd, NULL);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, skipped_polls_are_counted_and_hide_no_interval, 0, COUNT(early_strobes));
    tcase_add_loop_test(tests, a_module_that_is_ready_at_another_poll_does_not_follow, 0, 2);
    tcase_add_test(tests, a_log_with_too_many_different_intervals_is_full);
}
