/* Every public function, given NULL for each of its pointers in turn. The rule is in <lcdemu/api.h>. */
#include "harness/suite.h"

#include <lcdemu/check.h>
#include <lcdemu/paint.h>
#include <lcdemu/utf8.h>

static lcdemu_config config;
static lcdemu_host *host;
static lcdemu *lcd;

static void show_a_letter(void) {
    ck_assert(lcdemu_config_init(&config, "128x64"));
    config.bus = LCDEMU_BUS_I2C;
    config.start = LCDEMU_START_RUNNING;
    host = lcdemu_host_create(&config);
    lcd = lcdemu_host_module(host);
    ck_assert(lcdemu_write(lcd, 0, 1000, true, 'A'));
}

static void expect_no_change(void) {
    lcdemu_assert_screen(lcd, "A");
    ck_assert_uint_eq(lcdemu_host_now(host), 1000);
    lcdemu_host_destroy(host);
}

static bool is_zero(const void *bytes, size_t size) {
    const uint8_t *first = bytes;
    return first[0] == 0 && memcmp(first, first + 1, size - 1) == 0;
}

#define assert_zeroes(result, call)                                                                                    \
    do {                                                                                                               \
        memset(&(result), 0xA5, sizeof(result));                                                                       \
        call;                                                                                                          \
        ck_assert(is_zero(&(result), sizeof(result)));                                                                 \
    } while (0)

START_TEST(configurations_and_names) {
    ck_assert(!lcdemu_config_init(NULL, "16x2"));
    ck_assert(lcdemu_config_init(&config, NULL) && config.panel.rows == 4);
    ck_assert_ptr_nonnull(lcdemu_config_problem(NULL));
    ck_assert(lcdemu_wired_pins(NULL) == 0 && lcdemu_idle_pins(NULL) == 0);
    ck_assert(!lcdemu_config_rom(NULL) && lcdemu_config_osc_hz(NULL) == 0);
    ck_assert(!lcdemu_expander_named(NULL) && !lcdemu_expander_describe(NULL) && !lcdemu_expander_answers(NULL, 0x27));
    ck_assert(lcdemu_pin_named(NULL) == 0 && lcdemu_rule_named(NULL) == LCDEMU_RULE_COUNT);
    ck_assert_ptr_null(lcdemu_time_text(1, NULL));
}

START_TEST(modules) {
    ck_assert_ptr_null(lcdemu_create(NULL));
    lcdemu_destroy(NULL);
    lcdemu_copy(NULL, lcd);
    lcdemu_copy(lcd, NULL);
    ck_assert(!lcdemu_get_config(NULL) && lcdemu_now(NULL) == 0 && lcdemu_safe_time(NULL, 0) == 0);
    const lcdemu_pins undriven = LCDEMU_DB | LCDEMU_SDA;
    ck_assert_uint_eq(lcdemu_set_pins(NULL, 1, 0), undriven);
    ck_assert(lcdemu_sample_pins(NULL, 1) == undriven && lcdemu_peek_pins(NULL, 1) == undriven);
    ck_assert(!lcdemu_skip_polls(NULL, 1, 1, 1) && lcdemu_time_error(NULL) == 0);
    lcdemu_play(NULL, &(lcdemu_change){1, 0}, 1);
    lcdemu_play(lcd, NULL, 1);
    lcdemu_advance(NULL, 1);
    ck_assert(!lcdemu_write(NULL, 0, 1, true, 'B') && lcdemu_read(NULL, 0, 1, true) == 0xFF);

    const lcdemu_observer nobody = {0};
    ck_assert(!lcdemu_observe(NULL, &nobody) && !lcdemu_observe(lcd, NULL));
    lcdemu_unobserve(NULL, &nobody);
    for (int i = 0; i <= LCDEMU_MAX_OBSERVERS; i++) {
        ck_assert(lcdemu_observe(lcd, &nobody));
        lcdemu_unobserve(lcd, NULL);
    }
}

START_TEST(findings) {
    static lcdemu_report report;
    assert_zeroes(report, lcdemu_get_report(NULL, &report));
    lcdemu_get_report(lcd, NULL);
    ck_assert(lcdemu_finding_count(NULL, LCDEMU_RULE_FLICKER) == 0 && !lcdemu_rule_allowed(NULL, LCDEMU_RULE_FLICKER));
    lcdemu_rule_set_add(NULL, LCDEMU_RULE_FLICKER);
    ck_assert(!lcdemu_rule_set_has(NULL, LCDEMU_RULE_FLICKER));
    lcdemu_set_context(NULL, 1);
    lcdemu_set_time_error(NULL, 1);
    lcdemu_add_finding(NULL, LCDEMU_RULE_FLICKER, 0, "", "", "");
    lcdemu_add_finding(lcd, LCDEMU_RULE_FLICKER, 0, NULL, NULL, NULL);
    lcdemu_get_report(lcd, &report);
    ck_assert_str_eq(report.findings[0].message, "");
    ck_assert_str_eq(report.findings[0].cure, lcdemu_rule_at(LCDEMU_RULE_FLICKER)->cure);
}

START_TEST(text_and_state) {
    static lcdemu_screen screen;
    static lcdemu_state state;
    assert_zeroes(screen, lcdemu_get_screen(NULL, &screen));
    assert_zeroes(state, lcdemu_get_state(NULL, 0, 0, &state));
    lcdemu_get_screen(lcd, NULL);
    lcdemu_get_state(lcd, 0, 1000, NULL);
    ck_assert(lcdemu_controller_count(NULL) == 0 && !lcdemu_ddram_exists(NULL, 0, 0));
    ck_assert(!lcdemu_cell_shows(NULL, &screen.cells[0][0], 0) && !lcdemu_cell_shows(lcd, NULL, ' '));
    ck_assert(!lcdemu_row_shows(NULL, 0, "") && !lcdemu_row_shows(lcd, 1, NULL));

    char text[3][LCDEMU_ROW_TEXT_SIZE] = {"old", "old", "old"};
    const lcdemu_transfer transfer = {.op = LCDEMU_OP_WRITE};
    ck_assert_str_eq(lcdemu_row_text(NULL, 0, text[0]), "");
    ck_assert_str_eq(lcdemu_describe(NULL, &transfer, text[1]), "");
    ck_assert_str_eq(lcdemu_describe(lcd, NULL, text[2]), "");
    ck_assert(!lcdemu_row_text(lcd, 0, NULL) && !lcdemu_describe(lcd, &transfer, NULL));
    const char *nothing = NULL;
    ck_assert(lcdemu_utf8_put(NULL, 'A') == 0 && lcdemu_utf8_next(NULL) == 0 && lcdemu_utf8_next(&nothing) == 0);
}

START_TEST(dots_and_roms) {
    static lcdemu_dots dots;
    assert_zeroes(dots, lcdemu_get_dots(NULL, 0, &dots));
    lcdemu_get_dots(lcd, 0, NULL);
    uint64_t time_ns;
    ck_assert(!lcdemu_dot(NULL, 0, 0) && lcdemu_get_scan(NULL, 0, 0).slots == 0);
    ck_assert(!lcdemu_dot_written(NULL, 0, 0, &time_ns) && !lcdemu_dot_written(lcd, 0, 0, NULL));
    ck_assert_uint_eq(lcdemu_next_blink(NULL, 0), UINT64_MAX);

    const lcdemu_rom *rom = lcdemu_rom_at(0);
    lcdemu_glyph glyph;
    uint16_t code;
    ck_assert(!lcdemu_rom_named(NULL) && !lcdemu_rom_describe(NULL) && !lcdemu_rom_from_dump(NULL, 4096));
    lcdemu_rom_destroy(NULL);
    assert_zeroes(glyph, ck_assert(!lcdemu_rom_glyph(NULL, 'A', &glyph)));
    ck_assert(!lcdemu_rom_glyph(rom, 'A', NULL) && !lcdemu_rom_shows(NULL, 'A', 'A'));
    ck_assert(!lcdemu_rom_encode(NULL, 'A', 0, &code) && !lcdemu_rom_encode(rom, 'A', 0, NULL));
    ck_assert(!lcdemu_spell_in_two(0x2103, NULL));
}

static bool discard(void *user, const char *bytes, size_t size) {
    return user == NULL && bytes != NULL && size != 0;
}

START_TEST(hosts_and_recorders) {
    ck_assert(!lcdemu_host_create(NULL) && !lcdemu_host_module(NULL) && !lcdemu_host_costs(NULL));
    lcdemu_host_destroy(NULL);
    lcdemu_host_delay_ns(NULL, 1);
    lcdemu_host_delay_us(NULL, 1);
    lcdemu_host_delay_ms(NULL, 1);
    lcdemu_host_write_pin(NULL, LCDEMU_E, true);
    lcdemu_host_write_port(NULL, LCDEMU_DB, 0);
    lcdemu_host_set_input(NULL, LCDEMU_DB, true);
    ck_assert(!lcdemu_host_read_pin(NULL, LCDEMU_DB7) && lcdemu_host_read_port(NULL, LCDEMU_DB) == 0);
    ck_assert_uint_eq(lcdemu_host_now(NULL), 0);
    uint8_t byte = 0;
    ck_assert(!lcdemu_host_i2c_write(NULL, 0x27, &byte, 1) && !lcdemu_host_i2c_write(host, 0x27, NULL, 1));
    ck_assert(!lcdemu_host_i2c_read(NULL, 0x27, &byte, 1) && !lcdemu_host_i2c_read(host, 0x27, NULL, 1));
    lcdemu_host_spi_transfer(NULL, &byte, 1);
    lcdemu_host_spi_transfer(host, NULL, 1);
    ck_assert(!lcdemu_vcd_start(NULL, discard, &byte) && !lcdemu_vcd_start(lcd, NULL, &byte));
    ck_assert(lcdemu_vcd_finish(lcdemu_vcd_start(lcd, discard, NULL)) && !lcdemu_vcd_finish(NULL));
}

enum {
    SIDE = 200
};

static uint32_t pixels[SIDE * SIDE];
static const lcdemu_canvas canvas = {pixels, SIDE, SIDE, SIDE};
static const lcdemu_canvas no_pixels = {NULL, SIDE, SIDE, SIDE};

START_TEST(pictures) {
    static lcdemu_dots dots;
    static lcdemu_shades shades;
    lcdemu_look look;
    ck_assert(!lcdemu_look_init(NULL, "green") && lcdemu_look_init(&look, NULL));
    lcdemu_get_dots(lcd, 0, &dots);
    ck_assert(lcdemu_get_layout(NULL, &look).width == 0 && lcdemu_get_layout(&dots, NULL).width == 0);
    ck_assert_int_eq(lcdemu_dot_box(NULL, 1, 1).width, 0);
    assert_zeroes(shades, lcdemu_get_shades(lcd, NULL, 50, &shades));
    lcdemu_get_shades(lcd, &dots, 50, NULL);
    lcdemu_get_shades(NULL, &dots, 50, &shades);
    ck_assert_int_eq(shades.width, 128);

    const lcdemu_layout layout = lcdemu_get_layout(&dots, &look);
    lcdemu_draw(NULL, lcd, &dots, &look);
    lcdemu_draw(&no_pixels, lcd, &dots, &look);
    lcdemu_draw(&canvas, lcd, NULL, &look);
    lcdemu_draw(&canvas, lcd, &dots, NULL);
    lcdemu_draw_board(NULL, &layout, &look, &config);
    lcdemu_draw_board(&canvas, NULL, &look, &config);
    lcdemu_draw_board(&canvas, &layout, NULL, &config);
    lcdemu_draw_board(&canvas, &layout, &look, NULL);
    lcdemu_draw_glass(NULL, &layout, &look, &shades);
    lcdemu_draw_glass(&canvas, NULL, &look, &shades);
    lcdemu_draw_glass(&canvas, &layout, NULL, &shades);
    lcdemu_draw_glass(&canvas, &layout, &look, NULL);
    ck_assert(is_zero(pixels, sizeof pixels));
    lcdemu_draw(&canvas, NULL, &dots, &look);
    ck_assert(pixels[0] == 0 && pixels[layout.dots.y * SIDE + layout.dots.x] != 0);
}

START_TEST(painting) {
    const lcdemu_box box = {1, 1, 9, 9};
    ck_assert(lcdemu_paint_clip(NULL, box).width == 0 && lcdemu_paint_clip(&no_pixels, box).width == 0);
    ck_assert(lcdemu_paint_part(NULL, box).width == 0 && lcdemu_paint_part(&no_pixels, box).width == 0);
    ck_assert(!lcdemu_paint_row(NULL, 1) && !lcdemu_paint_row(&no_pixels, 1));
    lcdemu_paint_box(NULL, box, 1, LCDEMU_PAINT_OPAQUE);
    lcdemu_paint_rounded(NULL, box, 2, 1, LCDEMU_PAINT_OPAQUE);
    lcdemu_paint_disc(NULL, 5, 5, 2, 1);
    lcdemu_paint_text(NULL, 1, 1, 16, 1, "A");
    lcdemu_paint_text(&canvas, 1, 1, 16, 1, NULL);
    ck_assert_int_eq(lcdemu_paint_text_width(16, NULL), 0);
}

START_TEST(no_assertion_holds_without_a_module) {
    lcdemu_ck_words words = {""};
    ck_assert(!lcdemu_ck_screen(&words, NULL, (const char *[]){""}, 1) && !lcdemu_ck_row(&words, NULL, 0, ""));
    ck_assert(!lcdemu_ck_dot(&words, NULL, 0, 0, false) && !lcdemu_ck_cursor(&words, NULL, 0, 0));
    ck_assert(!lcdemu_ck_none(&words, NULL, LCDEMU_ERROR) && !lcdemu_ck_finding(&words, NULL, LCDEMU_RULE_FLICKER));
    assert_contains(words.text, "the module is NULL");
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, show_a_letter, expect_no_change);
    tcase_add_test(tests, configurations_and_names);
    tcase_add_test(tests, modules);
    tcase_add_test(tests, findings);
    tcase_add_test(tests, text_and_state);
    tcase_add_test(tests, dots_and_roms);
    tcase_add_test(tests, hosts_and_recorders);
    tcase_add_test(tests, pictures);
    tcase_add_test(tests, painting);
    tcase_add_test(tests, no_assertion_holds_without_a_module);
}
