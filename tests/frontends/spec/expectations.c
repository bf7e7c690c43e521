/* Each kind of expectation, and each kind of time, both passes and fails. */
#include "fixture.h"

#include <stdio.h>

static const struct {
    const char *passes, *fails, *says;
} pairs[] = {
    {"{'screen': ['61.5 C', 'Pump on']}", "{'screen': ['61.5 C', 'Pump off']}", "Row 2, column 7 shows 'n'"},
    {"{'screen': ['61.5 C          ', 'Pump on ']}", "{'screen': [' 61.5 C', 'Pump on']}", "Row 1, column 1"},
    {"{'screen': ['61.5 C', null]}", "{'screen': ['61.5 C']}", "Row 2, column 1 shows 'P' (0x50), not ' '"},
    {"{'at': 0, 'screen': []}", "{'screen': []}", "Row 1, column 1"},
    {"{'screen': ['##.# C', 'Pump ?n']}", "{'screen': ['#### C', 'Pump ?n']}", "'.' (0x2E), not a digit"},
    {"{'screen': ['* C', 'P*']}", "{'screen': ['* F', 'P*']}", "the screen differs"},
    {"{'at': '0.5s', 'screen': ['Boiler ready', '']}", "{'at': '0.5s', 'screen': ['Boiler ready', '', '']}",
     "Row 3 does not fit the 16x2 panel"},
    {"{'rows': {'2': 'Pump on'}}", "{'rows': {'1': 'Pump on'}}", "Row 1, column 1"},
    {"{'rows': {'2': 'Pump on         '}}", "{'rows': {'2': 'Pump on         x'}}", "Row 2 does not fit"},
    {"{'shows': ['ump', '#.# C']}", "{'shows': ['ump', 'Boiler']}", "\"Boiler\" is not shown"},
    {"{'hides': 'Boiler'}", "{'hides': 'Pump'}", "\"Pump\" is shown, and should not be"},
    {"{'never': 'Error'}", "{'never': ['Error', 'Menu']}", "\"Menu\" is shown, and should not be"},
    {"{'at': '0.9s', 'never': 'Menu'}", "{'at': '3.5s', 'never': 'Menu'}", "step 1, at 1.0"},
    {"{'within': '0.9s', 'never': 'Menu'}", "{'within': '3.5s', 'never': 'Menu'}", "step 1, at 1.0"},
    {"{'within': '4s', 'shows': 'Pump'}, {'at': '5s', 'never': 'Menu'}",
     "{'within': '4s', 'shows': 'Pump'}, {'never': 'Menu'}", "step 2, at 1.0"},
    {"{'never': 'Pump off'}", "{'never': 'Pump on'}", "Row 2, column 1 shows 'P'"},
    {"{'at': '2s', 'shows': 'Menu'}, {'at': '2.5s', 'never': 'Boiler'}",
     "{'at': '2s', 'shows': 'Menu'}, {'at': '2.5s', 'never': 'Menu'}", "step 2, at 2"},
    {"{'cursor': false}", "{'cursor': true}", "expected: a cursor"},
    {"{'at': '2s', 'cursor': {'row': 2, 'column': 3}}", "{'at': '2s', 'cursor': {'row': 2, 'column': 4}}",
     "actual:   row 2, column 3"},
    {"{'at': '2s', 'cursor': {'underline': true, 'blink': false}}", "{'at': '2s', 'cursor': {'blink': true}}",
     "expected: blink on"},
    {"{'at': '2s', 'backlight': false}", "{'backlight': false}", "the backlight is on, and should be off"},
    {"{'within': '2s', 'backlight': false}", "{'within': '1s', 'backlight': false}", "not met within 1"},
    {"{'glyphs': {'0': " HEART "}}", "{'glyphs': {'0': ['.....', '.#.#.', '####.']}}", "####.     ##### <"},
    {"{'glyphs': {'0': [0, '0x0A', 31, '0b11111', 14, 4]}}", "{'glyphs': {'0': [0, 10, 31, 31, 14]}}", "is in row 6"},
    {"{'at': '2s', 'screen': ['⓪ Menu']}", "{'at': '2s', 'screen': ['① Menu']}", "shows '⓪', not '①'."},
    {"{'at': '2s', 'shows': 'Menu'}", "{'at': '0.9s', 'shows': 'Menu'}", "at 900"},
    {"{'at': '1h', 'shows': 'Pump'}", "{'at': 'end', 'shows': 'Menu'}", "at the end"},
    {"{'within': '1h', 'shows': 'Menu'}", "{'within': '1h', 'shows': 'Error'}", "not met within"},
    {"{'at': '2.5s', 'shows': 'Menu'}, {'within': '0.7s', 'shows': 'Pump'}",
     "{'at': '2s', 'shows': 'Menu'}, {'within': '0.7s', 'shows': 'Pump'}", "step 2, not met within 700"},
    {"{'within': '9s', 'shows': 'Menu'}, {'at': '+1.9s', 'shows': 'Menu'}",
     "{'within': '9s', 'shows': 'Menu'}, {'at': '+2.1s', 'shows': 'Menu'}", "step 2, at 3.1"},
    {"{'within': '9s', 'shows': 'Boiler'}, {'never': 'x'}, {'within': '9s', 'shows': 'Menu'}",
     "{'within': '9s', 'shows': 'Menu'}, {'never': 'x'}, {'within': '9s', 'shows': 'Boiler'}", "step 3"},
    {"{'within': '9s', 'shows': 'Menu'}, {'at': '2s', 'shows': 'Menu'}",
     "{'within': '9s', 'shows': 'Pump'}, {'at': '2s', 'shows': 'Pump'}", "passed while an earlier step was waiting"},
    /* The next letter comes some 50 us later. */
    {"{'within': '1s', 'screen': ['Boiler ready']}, {'at': '+10us', 'screen': ['Boiler ready']}",
     "{'within': '1s', 'screen': ['Boiler ready']}, {'within': '10us', 'shows': 'Menu'}", "|Boiler ready    |"},
    {"{'within': '9s', 'shows': 'Menu', 'backlight': false}", "{'within': '9s', 'shows': 'Pump', 'backlight': false}",
     "the backlight is on"},
};

static void assert_pair(int index) {
    assert_status(test_steps(pairs[index].passes, ""), 0);
    const outcome failed = test_steps(pairs[index].fails, "");
    assert_status(failed, 1);
    assert_contains(failed.out, pairs[index].says);
}

START_TEST(it_passes_when_true_and_fails_when_not) {
    assert_pair(_i);
}

/* Unless a step waits, a recording is played on one module only. */
START_TEST(a_recording_is_judged_as_its_script_is) {
    write_boiler("boiler.lcd");
    assert_status(shell("lcdemu decode boiler.lcd --json >in.lcd"), 0);
    assert_pair(_i);
}

/* An ST7070 is promised five bytes and gets two. That is a fault only if the recording goes on. */
START_TEST(a_step_after_the_end_does_not_lengthen_a_recording) {
    write_text("cut.lcd", "chip st7070\nbus serial3\ninit\ncmd 0x34\ncmd 0x84\ndata 0x41 0x42\n");
    write_json("spec.json", "{'input': 'in.vcd', 'options': {'chip': 'st7070'}, 'strict': true, "
                            "'steps': [{'at': '1h', 'shows': 'AB'}]}");
    assert_status(shell("lcdemu render cut.lcd --record in.vcd && lcdemu test spec.json"), 0);
    shell("echo 'wait 2s' >>cut.lcd && lcdemu render cut.lcd --record in.vcd");
    assert_contains(shell("lcdemu test spec.json").out, "announced more bytes than came");
}

static const char *const goldens[] = {"png", "png --colour blue --scale 3", "png --bare --colour 202020,FFFFFF", "pbm"};

START_TEST(a_golden_is_compared_by_dots) {
    write_boiler("in.lcd");
    assert_status(shell("lcdemu render in.lcd --at 2s -o menu.%s", goldens[_i]), 0);
    char steps[64];
    snprintf(steps, sizeof steps, "{'at': '2s', 'image': 'menu.%.3s'}", goldens[_i]);
    assert_status(test_steps(steps, ""), 0);
    shell("sed -i 's/ [.]###[.] / .#.#. /' in.lcd");
    const outcome failed = test_steps(steps, "");
    assert_status(failed, 1);
    assert_contains(failed.out, "differs in 1 dot\n");
    assert_contains(failed.out, "x 2, y 4");
    assert_contains(failed.out, "CGRAM 0x04");
}

START_TEST(a_golden_matches_either_phase_of_a_blink) {
    write_text("in.lcd", "panel 16x2\ninit\nblink on\nwait 2s\n");
    assert_status(shell("for t in 1.0 1.4; do lcdemu render in.lcd --at ${t}s -o $t.pbm; done; cmp 1.0.pbm 1.4.pbm"),
                  1);
    assert_status(test_steps("{'at': '1s', 'image': '1.0.pbm'}, {'at': '1s', 'image': '1.4.pbm'}", ""), 0);
}

START_TEST(a_missing_golden_or_one_of_another_size_fails) {
    assert_contains(test_steps("{'image': 'none.png'}", "").out, "none.png does not exist; --update makes it");
    shell("lcdemu render in.lcd --panel 20x4 -o big.png");
    const outcome failed = test_steps("{'image': 'big.png'}", "");
    assert_status(failed, 1);
    assert_contains(failed.out, "has 100x32 dots, and the screen 80x16");
}

START_TEST(text_is_compared_by_glyph) {
    write_text("in.lcd", "panel 16x2\nrom cyrillic\ninit\ndata 0xA8 0x70 0xB8 0xB3 0x65 0xBF\n");
    assert_status(test_steps("{'screen': ['Привет'], 'shows': 'рив'}", ""), 0);
    assert_status(test_steps("{'screen': ['Привёт']}", ""), 1);
    assert_contains(test_steps("{'screen': ['Привет']}", "--rom a00").out, "which ROM a00 does not have");
}

START_TEST(a_wide_glyph_is_one_character) {
    write_text("in.lcd", "panel 128x64\ninit\ndata 0xD6 0xD0 0xCE 0xC4 0x34 0x32\n");
    assert_status(test_steps("{'screen': ['中?##'], 'shows': '文4'}", ""), 0);
    assert_contains(test_steps("{'screen': ['中文43']}", "").out, "Row 1, column 6 shows '2'");
}

START_TEST(glyphs_are_found_on_every_chip) {
    write_text("in.lcd", "panel 128x64\ninit\nglyph 1 0x8001 0x00FF\n");
    assert_status(test_steps("{'glyphs': {'1': ['#..............#', 255]}}", ""), 0);
    assert_status(test_steps("{'glyphs': {'1': ['#..............#', 254]}}", ""), 1);
    write_text("in.lcd", "panel 40x4\ninit\ncontroller 2\ncmd 0x48\ndata 1 2 3 4 5 6 7 8\n");
    assert_status(test_steps("{'glyphs': {'9': [1, 2, 3, 4, 5, 6, 7, 8]}}", ""), 0);
    assert_status(test_steps("{'glyphs': {'1': [1, 2, 3, 4, 5, 6, 7, 8]}}", ""), 1);
}

#define THEN_OFF_GLASS "3ms\ncmd 0xA0\nwait 1ms\ndata 0x42\nwait 1ms"

/* The wait after a Clear, which takes 1.52 ms at 270 kHz and 2.16 ms at 190 kHz. */
static const struct {
    const char *wait, *settings, *flags;
    int status;
    const char *says;
} findings[] = {
    {"100us", "", "", 1, "[write-while-busy]"},
    {"100us", "'allow': 'write-while-busy',", "", 0, "1 passed"},
    {"100us", "'allow': ['flicker', 'write-while-busy'],", "", 0, "1 passed"},
    {"100us", "'options': {'allow': 'write-while-busy'},", "", 0, "1 passed"},
    {"100us", "'allow': 'flicker',", "", 1, "An error fails the spec"},
    {"100us", "'allow': 'flicker',", "--allow write-while-busy", 0, "1 passed"},
    {THEN_OFF_GLASS, "", "", 0, "1 passed"},
    {THEN_OFF_GLASS, "'strict': true,", "", 1, "[off-glass]"},
    {THEN_OFF_GLASS, "'options': {'strict': true},", "", 1, "a warning fails the spec"},
    {THEN_OFF_GLASS, "", "--strict", 1, "[off-glass]"},
    {"2ms", "", "", 0, "1 passed"},
    {"3ms", "'strict': true,", "", 0, "1 passed"},
    {"2ms", "'corners': true,", "", 1, "190 kHz"},
    {"2ms", "", "--corners", 1, "It passes as given, but fails at"},
    {"3ms", "'corners': true,", "", 0, "1 passed"},
    {"2ms", "'options': {'osc': 190000},", "", 1, "[write-while-busy]"},
    {"2ms", "'options': {'osc': 190000},", "--osc 270kHz", 0, "1 passed"},
};

START_TEST(findings_decide_too) {
    shell("printf 'panel 16x2\ninit\ncmd 1\nautowait off\nwait %s\ncmd 0x81\nwait 3ms\ndata 0x41\n' >in.lcd",
          findings[_i].wait);
    write_json("spec.json", "{'input': 'in.lcd', %s 'steps': [{'shows': 'A'}]}", findings[_i].settings);
    const outcome run = shell("lcdemu test spec.json %s", findings[_i].flags);
    assert_status(run, findings[_i].status);
    assert_contains(run.out, findings[_i].says);
}

START_TEST(an_error_after_the_last_step_fails) {
    write_text("in.lcd", "init\ntext \"A\"\nwait 1s\nautowait off\ncmd 1\ndata 0x42\n");
    assert_status(test_steps("{'within': '0.5s', 'shows': 'A'}", ""), 1);
}

START_TEST(corners_judge_every_step) {
    write_text("in.lcd", "panel 16x2\ninit\ncmd 1\nautowait off\nwait 2ms\ndata 0x41\nwait 1s\ncmd 1\nwait 1s\n");
    const char steps[] = "{'at': '0.5s', 'shows': 'A'}, {'screen': []}";
    assert_status(test_steps(steps, "--allow write-while-busy"), 0);
    assert_contains(test_steps(steps, "--allow write-while-busy --corners").out, "\"A\" is not shown");
}

START_TEST(version_1_and_the_examples_keep_passing) {
    const outcome run =
        shell("cp -r \"$LCDEMU_SOURCE_DIR\"/tests/frontends/spec/v1 \"$LCDEMU_SOURCE_DIR\"/examples/specs . && "
              "lcdemu test v1 specs");
    assert_status(run, 0);
    assert_contains(run.out, "3 passed");
}

START_TEST(a_failed_golden_is_shown_as_text) {
    write_boiler("in.lcd");
    shell("sed s/61.5/72.5/ in.lcd | lcdemu render - -o other.png");
    assert_contains(test_steps("{'image': 'other.png'}", "").out, "|72.5 C          |  |61.5 C          |");
    shell("printf 'panel 128x64\\ntext AB\\nbox 24 0 4 4\\n' | lcdemu render - -o other.png");
    write_text("in.lcd", "panel 128x64\ntext \"AC\"\n");
    assert_contains(test_steps("{'image': 'other.png'}", "").out, "|AB ▒            |  |AC              |");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, it_passes_when_true_and_fails_when_not, 0, COUNT(pairs));
    tcase_add_loop_test(tests, a_recording_is_judged_as_its_script_is, 0, COUNT(pairs));
    tcase_add_test(tests, a_step_after_the_end_does_not_lengthen_a_recording);
    tcase_add_loop_test(tests, a_golden_is_compared_by_dots, 0, COUNT(goldens));
    tcase_add_test(tests, a_golden_matches_either_phase_of_a_blink);
    tcase_add_test(tests, a_missing_golden_or_one_of_another_size_fails);
    tcase_add_test(tests, text_is_compared_by_glyph);
    tcase_add_test(tests, a_wide_glyph_is_one_character);
    tcase_add_test(tests, glyphs_are_found_on_every_chip);
    tcase_add_loop_test(tests, findings_decide_too, 0, COUNT(findings));
    tcase_add_test(tests, an_error_after_the_last_step_fails);
    tcase_add_test(tests, corners_judge_every_step);
    tcase_add_test(tests, version_1_and_the_examples_keep_passing);
    tcase_add_test(tests, a_failed_golden_is_shown_as_text);
}
