/* A module that nobody observes takes shortcuts. The other suites observe theirs, and hold it to the datasheets; this
 * one holds the shortcuts to such a module. */
#include "harness/rig.h"

enum {
    SEEDS = 40,
    ROUNDS = 60,
    MOST_CHANGES = 2048,
    LAST_ADDRESS = 0x67
};

/* A driver with habits of its own, which now and then departs from them. */
typedef struct {
    uint64_t seed, now, step, wait;
    unsigned slips_one_in;
    bool four_lines, byte_calls;
    lcdemu_pins pins, enable;
    lcdemu *quick, *observed;
    size_t count;
    lcdemu_change changes[MOST_CHANGES];
} driver;

static bool slips(driver *self) {
    return random_below(&self->seed, self->slips_one_in) == 0;
}

static bool blunders(driver *self) {
    return random_below(&self->seed, self->slips_one_in * self->slips_one_in) == 0;
}

static void put(driver *self, uint64_t after, lcdemu_pins mask, lcdemu_pins levels) {
    const bool goes_back = blunders(self);
    self->now += slips(self) ? random_below(&self->seed, 2 * after + 1) : after;
    self->pins = (self->pins & ~mask) | (levels & mask);
    self->changes[self->count++] = (lcdemu_change){self->now - (goes_back ? 3 * self->step : 0), self->pins};
}

static void pulse(driver *self, uint64_t after, lcdemu_pins levels) {
    const lcdemu_pins lines = LCDEMU_DB | LCDEMU_RS | LCDEMU_RW;
    const bool is_late = slips(self);
    if (!is_late && ((self->pins ^ levels) & lines) != 0) {
        put(self, after, lines, levels);
        after = self->step;
    }
    put(self, after, self->enable, self->enable);
    if (is_late) {
        put(self, self->step, lines, levels);
    }
    put(self, self->step, self->enable, 0);
}

static void send(driver *self, lcdemu_pins access, uint8_t byte) {
    const uint64_t wait = !slips(self) ? self->wait : random_below(&self->seed, 1U << random_below(&self->seed, 30));
    if (self->byte_calls && !(access & LCDEMU_RW)) {
        const unsigned controller = self->enable == LCDEMU_E2;
        const uint64_t time = blunders(self) ? self->now - 1 : (self->now += wait);
        ck_assert_int_eq(lcdemu_write(self->quick, controller, time, access != 0, byte),
                         lcdemu_write(self->observed, controller, time, access != 0, byte));
    } else if (!self->byte_calls) {
        pulse(self, wait, access | (self->four_lines ? byte & 0xF0 : byte));
        if (self->four_lines && !blunders(self)) {
            pulse(self, self->step, access | (uint8_t)(byte << 4));
        }
    }
}

static void send_any_instruction(driver *self) {
    const unsigned kind = 1U << random_below(&self->seed, 7);
    const uint8_t code = kind | random_below(&self->seed, kind);
    send(self, 0, kind == 0x20 ? (code & ~0x10) | (self->four_lines ? 0 : 0x10) : code);
    self->now += 3 * MS;
}

static void print_somewhere(driver *self) {
    static const uint8_t row_starts[] = {0x00, 0x40, 0x14, 0x54};
    static const uint8_t first_codes[] = {'0', '0', 'a', ' ', 0x08, 0xC0};
    const unsigned choice = random_below(&self->seed, 16);
    if (choice == 0) {
        send_any_instruction(self);
    } else if (choice == 1) {
        send(self, 0, 0x80 | random_below(&self->seed, LAST_ADDRESS + 1));
    } else if (choice == 2) {
        send(self, LCDEMU_RW, 0xFF);
    } else if (choice == 3 && slips(self)) {
        put(self, self->step, LCDEMU_OPTIONAL_PINS, random_below(&self->seed, ~0U));
        put(self, 20 * US, LCDEMU_OPTIONAL_PINS, LCDEMU_OPTIONAL_PINS);
    } else if (choice > 4) {
        self->enable = lcdemu_controller_count(self->quick) > 1 && choice % 3 == 0 ? LCDEMU_E2 : LCDEMU_E;
        send(self, 0, 0x80 | row_starts[choice % (self->slips_one_in % 3 + 2)]);
    }
    const uint8_t first = first_codes[random_below(&self->seed, COUNT(first_codes))];
    for (unsigned left = random_below(&self->seed, slips(self) ? 140 : 22); left > 0; left--) {
        send(self, LCDEMU_RS, first + (first == ' ' ? 0 : random_below(&self->seed, 10)));
    }
}

static void play_changes(driver *self) {
    for (size_t i = 0; i < self->count; i++) {
        lcdemu_set_pins(self->observed, self->changes[i].time_ns, self->changes[i].pins);
    }
    for (size_t done = 0; done < self->count;) {
        const size_t batch = 1 + random_below(&self->seed, self->count - done);
        lcdemu_play(self->quick, self->changes + done, batch);
        done += batch;
    }
    self->count = 0;
}

static void assert_same_chips(const lcdemu *one, const lcdemu *other) {
    static lcdemu_state a, b;
    ck_assert_uint_eq(lcdemu_now(one), lcdemu_now(other));
    for (unsigned controller = 0; controller < lcdemu_controller_count(one); controller++) {
        ck_assert_uint_eq(lcdemu_safe_time(one, controller), lcdemu_safe_time(other, controller));
        for (uint64_t later = 0; later < 50 * US; later += 20 * US) {
            lcdemu_get_state(one, controller, lcdemu_now(one) + later, &a);
            lcdemu_get_state(other, controller, lcdemu_now(one) + later, &b);
            ck_assert_msg(!*difference(&a, &b) && a.busy == b.busy, "%s differs", difference(&a, &b));
        }
    }
}

static void assert_same_origins(const lcdemu *one, const lcdemu *other) {
    static lcdemu_screen a, b;
    lcdemu_get_screen(one, &a);
    lcdemu_get_screen(other, &b);
    unsigned differences = 0;
    for (unsigned row = 0; row < a.rows; row++) {
        for (unsigned column = 0; column < a.columns; column++) {
            differences += a.cells[row][column].written_by != b.cells[row][column].written_by ||
                           a.cells[row][column].written_ns != b.cells[row][column].written_ns;
        }
    }
    ck_assert_uint_eq(differences, 0);
}

static void assert_same_reports(const lcdemu *one, const lcdemu *other) {
    static lcdemu_report a, b;
    lcdemu_get_report(one, &a);
    lcdemu_get_report(other, &b);
    ck_assert_mem_eq(a.rule_counts, b.rule_counts, sizeof a.rule_counts);
    ck_assert(a.transfers == b.transfers && a.lost_bytes == b.lost_bytes && a.wasted_ns == b.wasted_ns);
    ck_assert(a.finding_count == b.finding_count && a.margin_count == b.margin_count);
    bool is_same = true;
    for (size_t i = 0; i < a.finding_count; i++) {
        const lcdemu_finding *x = &a.findings[i], *y = &b.findings[i];
        is_same &= x->time_ns == y->time_ns && !strcmp(x->message, y->message) && !strcmp(x->detail, y->detail);
    }
    for (size_t i = 0; i < a.margin_count; i++) {
        is_same &= a.margins[i].tightest_ns == b.margins[i].tightest_ns && a.margins[i].time_ns == b.margins[i].time_ns;
    }
    ck_assert(is_same);
}

static void choose_module(lcdemu_chip chip, uint64_t *seed) {
    const lcdemu_panel_info *panel;
    do {
        panel = lcdemu_panel_at(random_below(seed, 40));
        choose(panel && random_below(seed, 3) ? panel->panel.name : NULL, chip,
               random_below(seed, 2) ? LCDEMU_BUS_4BIT : LCDEMU_BUS_8BIT);
    } while (lcdemu_config_problem(&rig.config));
    rig.config.busy = (lcdemu_busy)random_below(seed, 3);
    rig.config.optional_pins = LCDEMU_VCC | LCDEMU_BACKLIGHT;
    rig.config.sample_period_ns = random_below(seed, 2) ? 0 : 500;
    rig.config.allowed_rules = random_below(seed, 4) ? 0 : UINT64_MAX;
}

static void keep_transfer(void *user, const lcdemu_transfer *transfer) {
    *(lcdemu_transfer *)user = *transfer;
}

static void assert_shortcuts_change_nothing(lcdemu_chip chip, uint64_t seed, bool byte_calls) {
    static driver self;
    choose_module(chip, &seed);
    self = (driver){.seed = seed,
                    .now = MS,
                    .step = 300 + random_below(&seed, 1500),
                    .wait = random_below(&seed, 8) ? (40 + random_below(&seed, 60)) * US : 7 * MS,
                    .slips_one_in = 8 + random_below(&seed, 2U << random_below(&seed, 11)),
                    .four_lines = rig.config.bus == LCDEMU_BUS_4BIT,
                    .byte_calls = byte_calls,
                    .pins = LCDEMU_OPTIONAL_PINS,
                    .enable = LCDEMU_E,
                    .quick = lcdemu_create(&rig.config),
                    .observed = lcdemu_create(&rig.config)};
    ck_assert(lcdemu_observe(self.observed, &(lcdemu_observer){.user = &rig.last, .on_transfer = keep_transfer}));
    for (int round = 0; round < ROUNDS; round++) {
        print_somewhere(&self);
        play_changes(&self);
        if (round % 6 == 5) {
            assert_same_chips(self.quick, self.observed);
            assert_same_origins(self.quick, self.observed);
            assert_same_reports(self.quick, self.observed);
        }
    }
    lcdemu_destroy(self.quick);
    lcdemu_destroy(self.observed);
}

START_TEST(played_pins_act_as_they_do_on_an_observed_module) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        assert_shortcuts_change_nothing((lcdemu_chip)_i, seed * LCDEMU_CHIP_COUNT + _i, false);
    }
}

START_TEST(byte_calls_act_as_they_do_on_an_observed_module) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        assert_shortcuts_change_nothing((lcdemu_chip)_i, seed * LCDEMU_CHIP_COUNT + _i, true);
    }
}

START_TEST(an_observer_that_comes_in_the_middle_of_a_row_hears_the_next_byte) {
    lcdemu_transfer heard = {0};
    choose(NULL, LCDEMU_HD44780, LCDEMU_BUS_8BIT);
    lcdemu *lcd = lcdemu_create(&rig.config);
    for (uint64_t i = 1; i <= 5; i++) {
        lcdemu_write(lcd, 0, i * MS, true, 'a');
    }
    lcdemu_observe(lcd, &(lcdemu_observer){.user = &heard, .on_transfer = keep_transfer});
    lcdemu_write(lcd, 0, 6 * MS, true, 'b');
    ck_assert(heard.byte == 'b' && heard.column == 5);
    lcdemu_destroy(lcd);
}

/* Its cells 9 to 16 are at 0x40, so those at 8 to 15 are off the glass. */
START_TEST(text_runs_off_the_first_half_of_a_split_row) {
    choose("16x1", LCDEMU_HD44780, LCDEMU_BUS_8BIT);
    lcdemu *lcd = lcdemu_create(&rig.config);
    for (uint64_t i = 1; i <= 12; i++) {
        lcdemu_write(lcd, 0, i * MS, true, 'a');
    }
    ck_assert_uint_eq(lcdemu_finding_count(lcd, LCDEMU_RULE_OFF_GLASS), 4);
    lcdemu_destroy(lcd);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, played_pins_act_as_they_do_on_an_observed_module, 0, LCDEMU_CHIP_COUNT);
    tcase_add_loop_test(tests, byte_calls_act_as_they_do_on_an_observed_module, 0, LCDEMU_CHIP_COUNT);
    tcase_add_test(tests, text_runs_off_the_first_half_of_a_split_row);
    tcase_add_test(tests, an_observer_that_comes_in_the_middle_of_a_row_hears_the_next_byte);
}
