/* The 8051 programs of examples/firmware, built by sdcc. */
#include "harness/scratch.h"
#include "harness/suite.h"
#include "inputs/firmware/own_runs.h"
#include "inputs/firmware/rig.h"

#define MELT " --mcu 8051 --clock 12MHz --panel mt-20s4s --map "
#define MELT_SCREEN "MT-20S4S|on an 8051,|row three|and row four"
#define PALM " --mcu 8051 --clock 12MHz --panel ocmj4x8c --map "
#define PALM_SCREEN "OCMJ4X8C|你好 8051|row three|and row four"
#define HEADER "RS=P2.0,RW=P2.1,E=P2.2,DB=P1,PSB=P2.3"
#define MCE51 "mce51.hex --mcu 8051 --clock 12MHz --panel 16x2 --xdata 0xFFF0"

static const struct {
    const char *command, *screen;
} examples[] = {
    {"mt20s4s-8bit.hex" MELT HEADER, MELT_SCREEN},
    {"mt20s4s-4bit.hex" MELT "A0=P2.0,RW=P2.1,E=P2.2,DB=P1.4-P1.7", MELT_SCREEN},
    {"mt20s4s-4bit.hex" MELT HEADER, MELT_SCREEN},
    {"mt20s4s-serial4.hex" MELT "A0=P2.0,CS=P1.5,SCLK=P1.6,SID=P1.7", MELT_SCREEN},
    {"mt20s4s-serial4.hex" MELT HEADER, MELT_SCREEN},
    {"mt20s4s-serial4.hex" MELT "A0=P2.0,CS=P1.5,SCL=P1.6,SI=P1.7", MELT_SCREEN},
    {"mt20s4s-serial3.hex" MELT "CS=P1.5,SCLK=P1.6,SID=P1.7", MELT_SCREEN},
    {"mt20s4s-serial3.hex" MELT HEADER " --bus serial3", MELT_SCREEN},
    {"ocmj4x8c-parallel.hex" PALM HEADER, PALM_SCREEN},
    {"ocmj4x8c-serial.hex" PALM "CS=P2.0,SID=P2.1,SCLK=P2.2", PALM_SCREEN},
    {"ocmj4x8c-serial.hex" PALM HEADER, PALM_SCREEN},
    {MCE51 " --for 2.5s", "MCE-51    15-ECM|02s"},
    {"soft_i2c.hex --panel 16x2 --map SCL=P3.6,SDA=P3.7", "Found at 0x27|"},
    {"soft_i2c.hex --panel 16x2 --map SCL=P3.6,SDA=P3.7 --i2c-address 0x3F", "Found at 0x3F|"},
};

START_TEST(example_shows_its_text_without_a_warning) {
    rig *bench = rig_play(examples[_i].command);
    assert_screen(bench, examples[_i].screen);
    assert_clean(bench);
    rig_close(bench);
}
END_TEST

static const struct {
    const char *command, *wiring, *screen;
} unmapped[] = {
    {"mt20s4s-4bit.hex --mcu 8051 --panel mt-20s4s", "--map RS=P2.0,RW=P2.1,E=P2.2,D4=P1.4,D5=P1.5,D6=P1.6,D7=P1.7",
     MELT_SCREEN},
    {"ocmj4x8c-serial.hex --mcu 8051 --panel ocmj4x8c", "--map CS=P2.0,SCLK=P2.2,SID=P2.1", PALM_SCREEN},
    {"mt20s4s-serial4.hex --mcu 8051 --panel mt-20s4s", "RS=P2.0,CS=P1.5,SCLK=P1.6,SID=P1.7", MELT_SCREEN},
    {"soft_i2c.hex --mcu 8051 --panel 16x2", "--map SCL=P3.6,SDA=P3.7", "Found at 0x27|"},
    {"mce51.hex --mcu 8051 --panel 16x2", "--clock 12MHz --xdata 0xFFF0", "MCE-51    15-ECM|02s"},
};

START_TEST(wiring_is_found_without_a_map) {
    rig *bench = rig_play(unmapped[_i].command);
    assert_contains(player_source(bench->play)->wiring, unmapped[_i].wiring);
    assert_screen(bench, unmapped[_i].screen);
    rig_close(bench);
}
END_TEST

START_TEST(fixed_waits_fail_on_a_faster_crystal) {
    rig *bench = rig_play("mt20s4s-serial3.hex" MELT "CS=P1.5,SCLK=P1.6,SID=P1.7 --clock 24MHz --startup 0");
    assert_contains(rig_finding(bench, LCDEMU_RULE_WRITE_DURING_RESET), "PC 0x");
    rig_close(bench);
}
END_TEST

START_TEST(polling_adapts_to_every_corner) {
    assert_corners_match_own_runs(
        "mce51.hex",
        "\"mcu\": 8051, \"clock\": \"12MHz\", \"panel\": \"16x2\", \"xdata\": \"0xFFF0\", \"for\": \"200ms\"", "MCE-51",
        false, (corner_counts){.corners = 63});
}
END_TEST

START_TEST(recording_replays_to_the_same_screen) {
    rig_close(rig_play("mt20s4s-8bit.hex" MELT HEADER " --record bus.vcd"));
    rig *bench = rig_play("bus.vcd --panel mt-20s4s");
    assert_screen(bench, MELT_SCREEN);
    assert_clean(bench);
    rig_close(bench);
}
END_TEST

void add_tests(TCase *tests) {
    if (!have_program("sdcc") || !have_program("make")) {
        skip_suite("it needs sdcc and make");
    }
    rig_build("mcs51", "8051", "8051");
    tcase_add_loop_test(tests, example_shows_its_text_without_a_warning, 0, COUNT(examples));
    tcase_add_loop_test(tests, wiring_is_found_without_a_map, 0, COUNT(unmapped));
    tcase_add_test(tests, fixed_waits_fail_on_a_faster_crystal);
    tcase_add_test(tests, polling_adapts_to_every_corner);
    tcase_add_test(tests, recording_replays_to_the_same_screen);
}
