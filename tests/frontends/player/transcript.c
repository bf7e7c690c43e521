/* A stand-in for firmware, which sends Clear and may then poll the busy flag. */
#include "player/transcript.h"
#include "harness/suite.h"

static bool polls;
static int runs;
static read_status stretch_status;
static transcript *shared;

static read_status run(source *self, lcdemu *lcd, uint64_t until_ns, failure *why) {
    (void)why;
    runs++;
    uint64_t now = 0;
    transcript_set_pins(shared, lcd, now, 0);
    transcript_set_pins(shared, lcd, now += LCDEMU_US, 0x01 | LCDEMU_E);
    transcript_set_pins(shared, lcd, now += LCDEMU_US, 0x01);
    for (bool busy = polls; busy;) {
        transcript_set_pins(shared, lcd, now += 50 * LCDEMU_US, LCDEMU_DB | LCDEMU_RW);
        transcript_set_pins(shared, lcd, now += LCDEMU_US, LCDEMU_DB | LCDEMU_RW | LCDEMU_E);
        busy = transcript_sample_pins(shared, lcd, now += LCDEMU_US) & LCDEMU_DB7;
        transcript_set_pins(shared, lcd, now += LCDEMU_US, LCDEMU_DB | LCDEMU_RW);
    }
    for (lcdemu_pins i = 0; i < 2; i++) {
        transcript_set_pins(shared, lcd, now = (1800 + 1000 * i) * LCDEMU_US, ('A' + i) | LCDEMU_RS);
        transcript_set_pins(shared, lcd, now += LCDEMU_US, ('A' + i) | LCDEMU_RS | LCDEMU_E);
        transcript_set_pins(shared, lcd, now + LCDEMU_US, ('A' + i) | LCDEMU_RS);
    }
    lcdemu_advance(lcd, self->time_ns = until_ns);
    return stretch_status;
}

/* The first character of the screen, or 0 if the run failed. */
static char play(uint32_t osc_hz, const char *button, uint64_t until_ns) {
    static const source_type type = {.run = run};
    static source firmware;
    firmware = (source){.type = &type};
    lcdemu_config config;
    lcdemu_config_init(&config, "16x2");
    config.bus = LCDEMU_BUS_8BIT;
    config.start = LCDEMU_START_RUNNING;
    config.osc_hz = osc_hz;
    lcdemu *lcd = lcdemu_create(&config);
    failure why;
    transcript_takes_action(shared, button, 0);
    const read_status status = transcript_run(shared, &firmware, lcd, until_ns, &why);
    char text[LCDEMU_ROW_TEXT_SIZE];
    lcdemu_row_text(lcd, 0, text);
    lcdemu_destroy(lcd);
    return (char)(status == stretch_status && firmware.time_ns == until_ns ? text[0] : 0);
}

static const char up[] = "up", down[] = "down";

/* Clear takes 410 cycles: 1.52 ms at 270 kHz, and 2.16 ms at 190 kHz. At 100 kHz the screen stays blank. */
static const struct {
    bool polls;
    uint32_t osc_hz;
    const char *button;
    uint32_t until_ms;
    char shows;
} followers[] = {
    {false, 350000, up, 5, 'A'}, {false, 190000, up, 5, 'B'}, {false, 100000, up, 5, 0},   {true, 270000, up, 5, 'A'},
    {true, 350000, up, 5, 0},    {true, 190000, up, 5, 0},    {false, 270000, down, 5, 0}, {false, 270000, up, 6, 0},
};

/* Each is tried as the last stretch of a run, and as an earlier one. */
START_TEST(another_module_follows_while_it_is_asked_and_answers_alike) {
    const int which = _i % COUNT(followers);
    polls = followers[which].polls;
    runs = 0;
    stretch_status = _i < COUNT(followers) ? READ_END : READ_OK;
    shared = transcript_create(1 << 20);
    ck_assert(!transcript_rewind(shared, FOLLOW_AS_ASKED));
    transcript_clear(shared);
    ck_assert_int_eq(play(270000, up, 5 * LCDEMU_MS), 'A');
    ck_assert(transcript_rewind(shared, FOLLOW_AS_ASKED));
    ck_assert_int_eq(play(followers[which].osc_hz, followers[which].button, followers[which].until_ms * LCDEMU_MS),
                     followers[which].shows);
    ck_assert_int_eq(runs, 1);
    transcript_destroy(shared);
}
END_TEST

START_TEST(a_run_that_finds_no_room_is_played_but_not_kept) {
    polls = true;
    shared = transcript_create(8);
    transcript_clear(shared);
    ck_assert_int_eq(play(270000, up, 5 * LCDEMU_MS), 'A');
    ck_assert(!transcript_rewind(shared, FOLLOW_AS_ASKED));
    transcript_destroy(shared);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, another_module_follows_while_it_is_asked_and_answers_alike, 0, 2 * COUNT(followers));
    tcase_add_test(tests, a_run_that_finds_no_room_is_played_but_not_kept);
}
