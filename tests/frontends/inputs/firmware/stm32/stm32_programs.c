/* The programs of programs/, and the example. What they should show follows from ST's and ARM's manuals. */
#include "harness/scratch.h"
#include "harness/suite.h"
#include "inputs/firmware/images.h"
#include "inputs/firmware/own_runs.h"
#include "inputs/firmware/rig.h"
#include "inputs/firmware/stm32/chip.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TEXT "Pump 2 running|"
#define PORT "Port 1"
#define PINS "--map RS=PB0,E=PB1,D4=PB12,D5=PB13,D6=PB14,D7=PB15"
#define WIRED "--panel 40x2 " PINS
#define I2C "--map SCL=PB8,SDA=PB9 --i2c-address 0x3F"
#define SPI "SCLK=PA5,SID=PA7"

static const char *built(const char *file, const char *options) {
    static char command[256];
    rig_build("stm32", "built", file);
    snprintf(command, sizeof command, "%s %s", file, options);
    return command;
}

/* The backpack's pins are left with the low nibble of a space, and RS. */
static const struct {
    const char *file, *panel, *part, *wiring, *screen;
} buses[] = {
    {"F0-buses-parallel.hex", "16x2", "stm32f030", PINS, TEXT},
    {"F1-buses-parallel.bin", "16x2", "stm32f103", PINS, TEXT},
    {"F4-buses-unoptimised.elf", "16x2", "stm32f407", PINS, TEXT},
    {"F1-buses-behind_boot_loader.hex", "16x2", "stm32f103", PINS, TEXT},
    {"F1-buses-bit_band.elf", "16x2", "stm32f103", "RS=PA4,E=PA5,D4=PA0", TEXT},
    {"F0-buses-i2c.elf", "16x2", "stm32f030", I2C, TEXT PORT},
    {"F1-buses-i2c.elf", "16x2", "stm32f103", I2C, TEXT PORT},
    {"F4-buses-i2c.elf", "16x2", "stm32f407", I2C, TEXT PORT},
    {"F1-buses-i2c_dma.elf", "16x2", "stm32f103", I2C, TEXT PORT},
    {"F4-buses-soft_i2c.elf", "16x2", "stm32f407", I2C, TEXT PORT},
    {"F0-buses-spi.elf", "128x64", "stm32f030", SPI, TEXT "||"},
    {"F1-buses-spi.elf", "128x64", "stm32f103", SPI, TEXT "||"},
    {"F4-buses-spi_dma.elf", "128x64", "stm32f407", SPI, TEXT "||"},
};

START_TEST(the_panel_is_enough) {
    char options[32];
    snprintf(options, sizeof options, "--panel %s", buses[_i].panel);
    rig *bench = rig_play(built(buses[_i].file, options));
    assert_screen(bench, buses[_i].screen);
    assert_contains(player_source(bench->play)->wiring, buses[_i].part);
    assert_contains(player_source(bench->play)->wiring, buses[_i].wiring);
    assert_clean(bench);
    rig_close(bench);
}
END_TEST

START_TEST(the_example_counts) {
    rig *bench = rig_play(built("counter.elf", "--panel 16x2 --for 1250ms"));
    assert_screen(bench, "Blue Pill 1.1|");
    assert_clean(bench);
    rig_close(bench);
}
END_TEST

START_TEST(a_start_in_whole_bytes_works_with_a_warning) {
    rig *bench = rig_play(built("F1-buses-whole_bytes.elf", "--panel 16x2"));
    assert_screen(bench, TEXT PORT);
    assert_contains(rig_finding(bench, LCDEMU_RULE_MARGINAL_WAIT), "sent as two strobes");
    rig_close(bench);
    bench = rig_play(built("F1-buses-whole_bytes.elf", "--panel 16x2 --busy datasheet " I2C));
    rig_finding(bench, LCDEMU_RULE_NIBBLE_SLIP);
    rig_close(bench);
}
END_TEST

static const struct {
    const char *series, *name, *options, *screen;
} units[] = {
    {"014", "timer", "", "333 10 50 39 50|"},
    {"014", "priorities", "", "-23cb1a|"},
    {"4", "tasks", "", "10000 30000 mixed|"},
    {"014", "adc", "--analog PA1=0.825V,PB0=3.3V", "1024 4095|"},
    {"014", "uart", "--send abc", "30 abc|"},
    {"04", "rtc", "", "00000001 00248229|"},
    {"1", "rtc", "", "00010001|"},
    {"014", "flash", "", "1234 65535 DF8A8A2B|"},
};

static rig *open_unit(char series, const char *name, const char *options) {
    char file[64], all[128];
    snprintf(file, sizeof file, "F%c-units-%s.elf", series, name);
    snprintf(all, sizeof all, WIRED " %s", options);
    return rig_open(built(file, all));
}

START_TEST(a_unit_does_what_its_manual_says) {
    for (const char *series = units[_i].series; *series != '\0'; series++) {
        rig *bench = open_unit(*series, units[_i].name, units[_i].options);
        rig_run(bench, UINT64_MAX);
        assert_screen(bench, units[_i].screen);
        assert_clean(bench);
        char sent[8] = "";
        size_t count = 0;
        player_source(bench->play)->type->uart_output(player_source(bench->play), sent, sizeof sent - 1, &count);
        ck_assert_str_eq(sent, strcmp(units[_i].name, "uart") == 0 ? "ABC" : "");
        rig_close(bench);
    }
}
END_TEST

START_TEST(a_button_interrupts_on_its_own_edge_and_port) {
    rig *bench = open_unit("014"[_i], "button", "");
    static const struct {
        const char *pin;
        int level;
    } steps[] = {{"PB5", 0}, {"PB5", -1}, {"PA5", 0}, {"PB5", 0}};
    for (size_t i = 0; i < COUNT(steps); i++) {
        rig_run(bench, (i + 2) * 100 * LCDEMU_MS);
        rig_drive(bench, steps[i].pin, steps[i].level);
    }
    rig_run(bench, LCDEMU_S);
    assert_screen(bench, "1 2|");
    rig_close(bench);
}
END_TEST

static const struct {
    const char *file;
    lcdemu_rule rule;
    const char *words, *more;
} faults[] = {
    {"F1-faults-short_pulse.elf", LCDEMU_RULE_E_PULSE_WIDTH, "E was high for", "in lcd_nibble"},
    {"F1-faults-doubtful_pulse.elf", LCDEMU_RULE_UNRESOLVED_TIMING, "estimated instruction times", "E high"},
    {"F1-faults-bad_pointer.elf", LCDEMU_RULE_FIRMWARE_CRASH, "HardFault: there is nothing to write to at 0x30000000",
     "in bad_pointer"},
    {"F0-faults-null_call.elf", LCDEMU_RULE_FIRMWARE_CRASH, "even address 0x00000000", "in null_call"},
    {"F4-faults-recursion.elf", LCDEMU_RULE_FIRMWARE_CRASH, "the stack overflowed", "in recursion"},
    {"F0-faults-unaligned.elf", LCDEMU_RULE_FIRMWARE_CRASH, "unaligned access at 0x20000002", "in unaligned"},
    {"F4-faults-fpu_off.elf", LCDEMU_RULE_FIRMWARE_CRASH, "the FPU is off", "CPACR"},
    {"F1-faults-no_handler.elf", LCDEMU_RULE_FIRMWARE_CRASH, "IRQ 29 (TIM3)", "no handler"},
    {"F1-faults-watchdog.elf", LCDEMU_RULE_FIRMWARE_CRASH, "The watchdog reset", "starts again"},
    {"F1-faults-timer_not_started.elf", LCDEMU_RULE_FIRMWARE_STUCK, "TIM3_CNT at 0x40000424", "never started"},
    {"F0-faults-timer_without_clock.elf", LCDEMU_RULE_FIRMWARE_STUCK, "bit 0 of TIM3_SR", "clock of TIM3"},
    {"F4-faults-unknown_register.elf", LCDEMU_RULE_FIRMWARE_STUCK, "bit 7 of SDIO at 0x40012C34",
     "in unknown_register"},
    {"F4-faults-pin.elf", LCDEMU_RULE_FIRMWARE_STUCK, "PA11 to go low", "--idle PA11=0"},
    {"F1-faults-uart.elf", LCDEMU_RULE_FIRMWARE_STUCK, "UART", "--send"},
    {"F1-faults-sensor.elf", LCDEMU_RULE_FIRMWARE_STUCK, "I2C address 0x68", "in sensor"},
    {"F1-faults-delay_in_handler.elf", LCDEMU_RULE_FIRMWARE_STUCK, "the variable at 0x2000", "handler of IRQ 29"},
    {"F4-faults-port_without_clock.elf", LCDEMU_RULE_UNDRIVEN_PIN, "GPIOB", "clock"},
};

START_TEST(a_fault_is_named) {
    rig *bench = rig_play(built(faults[_i].file, WIRED));
    assert_contains(rig_finding(bench, faults[_i].rule), faults[_i].words);
    assert_contains(rig_finding(bench, faults[_i].rule), faults[_i].more);
    if (faults[_i].rule == LCDEMU_RULE_UNRESOLVED_TIMING) {
        assert_clean(bench);
    }
    rig_close(bench);
}
END_TEST

START_TEST(a_pin_of_the_debug_port_is_named) {
    rig *bench = rig_play(built("F1-faults-debug_pin.elf", "--panel 16x2 --map RS=PB4,E=PB1,DB=PB12-PB15"));
    assert_contains(rig_finding(bench, LCDEMU_RULE_UNDRIVEN_PIN), "RS on PB4");
    rig_close(bench);
}
END_TEST

/* The datasheets give the fastest that a pin can toggle: every two cycles on an F103, and every cycle on an F407. */
START_TEST(two_stores_make_the_shortest_pulse) {
    static const struct {
        const char *file, *options;
        uint64_t picoseconds;
    } runs[] = {{"F1-faults-short_pulse.elf", WIRED, 27778},
                {"F1-faults-short_pulse.elf", WIRED " --clock 4MHz", 55556},
                {"F4-faults-short_pulse.elf", WIRED, 5952}};
    rig *bench = rig_play(built(runs[_i].file, runs[_i].options));
    const uint64_t width = rig_edge_time(bench, LCDEMU_E, false, 5) - rig_edge_time(bench, LCDEMU_E, true, 5);
    ck_assert_double_eq_tol((double)width, (double)runs[_i].picoseconds / 1000, 1);
    rig_close(bench);
}
END_TEST

static stm32 *run_loops(const firmware_image *image, const char *part, bool skips) {
    stm32 *chip = malloc(sizeof *chip);
    ck_assert(stm32_init(chip, stm32_part_of(part_named(part)), image, FLASH_ORIGIN, 8000000, 0));
    chip->core.next_attempt = skips ? 0 : NEVER;
    while (chip->core.fault == FAULT_NONE && chip->core.cycle < 200000000) {
        stm32_run(chip, chip->core.cycle + 1000003);
    }
    ck_assert_int_eq(chip->core.fault, FAULT_BREAKPOINT);
    return chip;
}

START_TEST(skipping_loops_changes_nothing) {
    static const char *const files[] = {"F0-loops-optimised.elf", "F1-loops-optimised.elf", "F4-loops-unoptimised.elf"};
    static const char *const parts[] = {"stm32f030", "stm32f103", "stm32f407"};
    built(files[_i], "");
    firmware_image *image = load_image(rig_built(files[_i]));
    stm32 *chips[] = {run_loops(image, parts[_i], false), run_loops(image, parts[_i], true)};
    ck_assert_uint_eq(chips[0]->core.skipped_cycles, 0);
    ck_assert_uint_gt(chips[1]->core.skipped_cycles, chips[1]->core.cycle / 10 * 7);
    for (unsigned at = 0; at < 2048; at += 4) {
        const uint32_t run = read_bytes(chips[0]->core.memory.ram + at, 4),
                       skipped = read_bytes(chips[1]->core.memory.ram + at, 4);
        ck_assert_msg(run == skipped, "word %u of RAM is %u, not %u", at / 4, skipped, run);
    }
    ck_assert_uint_eq(chips[0]->core.cycle, chips[1]->core.cycle);
    for (size_t i = 0; i < COUNT(chips); i++) {
        stm32_release(chips[i]);
        free(chips[i]);
    }
    firmware_image_free(image);
}
END_TEST

/* The core is in an empty loop, while the test writes to the units as the DMA does. */
START_TEST(time_goes_on_whatever_the_registers_hold) {
    static const uint8_t idle[] = {0, 0x10, 0, 0x20, 9, 0, 0, 8, 0x72, 0xB6, 0xFE, 0xE7};
    static const char *const parts[] = {"stm32f030", "stm32f103", "stm32f407"};
    write_file("idle.bin", idle, sizeof idle);
    firmware_image *image = load_image("idle.bin");
    stm32 *chip = malloc(sizeof *chip);
    ck_assert(stm32_init(chip, stm32_part_of(part_named(parts[_i])), image, FLASH_ORIGIN, 8000000, 0));
    uint64_t seed = 1;
    for (unsigned i = 0; i < 20000; i++) {
        seed = seed * 6364136223846793005U + 1442695040888963407U;
        unit *target = &chip->units[(seed >> 56) % chip->unit_count];
        target->is_clocked = true;
        stm32_write(chip, target->spec->base + 4 * (uint32_t)((seed >> 48) % (seed >> 47 & 1 ? 4 : 22)), 4,
                    (uint32_t)(seed >> 15) >> (seed >> 12 & 3) * 8);
        chip->core.wants_reset = false;
        stm32_run(chip, chip->core.cycle + 20);
    }
    ck_assert_uint_gt(chip->core.cycle, 20000);
    ck_assert_uint_gt(chip->next_due, chip->core.cycle);
    stm32_release(chip);
    free(chip);
    firmware_image_free(image);
}
END_TEST

/* Its times are estimates, so a limit that they miss only just is not broken, at any corner. */
START_TEST(corners_that_share_a_run_share_its_time_error) {
    const char *file = _i == 0 ? "F1-polls-polling.elf" : "F1-polls-waiting.elf";
    rig_build("stm32", "built", file);
    assert_corners_match_own_runs(
        file, "\"panel\": \"16x2\", \"for\": \"100ms\", \"map\": \"RS=PB0,E=PB1,RW=PB5,DB=PB12-PB15\"", "Go", false,
        (corner_counts){.corners = 105});
}
END_TEST

START_TEST(what_cannot_run_is_refused) {
    assert_contains(rig_refusal(built("counter.elf", "--clock 72MHz")), "the crystal's frequency");
    assert_contains(rig_refusal(built("counter.elf", "--mcu atmega328p")), "built for the STM32");
    static const uint8_t no_table[64] = {1, 2, 3, 0x80, 0x81, 0x82};
    /* An STM32L4 switches port A on in a register that none of these parts has. */
    static const uint8_t l4[] = {0,    0x10, 0,    0x20, 9,    0,    0,    8,    0x01, 0x48,
                                 0x01, 0x21, 0x01, 0x60, 0xFE, 0xE7, 0x4C, 0x10, 0x02, 0x40};
    write_file("blank.bin", no_table, sizeof no_table);
    write_file("l4.bin", l4, sizeof l4);
    assert_contains(rig_refusal("blank.bin --board bluepill"), "no vector table");
    assert_contains(rig_refusal("l4.bin"), "a part that lcdemu does not know");
}
END_TEST

void add_tests(TCase *tests) {
    if (!have_program("clang") || !have_program("ld.lld") || !have_program("llvm-objcopy") || !have_program("make")) {
        skip_suite("it needs clang, lld, llvm and make");
    }
    tcase_add_loop_test(tests, the_panel_is_enough, 0, COUNT(buses));
    tcase_add_test(tests, the_example_counts);
    tcase_add_test(tests, a_start_in_whole_bytes_works_with_a_warning);
    tcase_add_loop_test(tests, a_unit_does_what_its_manual_says, 0, COUNT(units));
    tcase_add_loop_test(tests, a_button_interrupts_on_its_own_edge_and_port, 0, 3);
    tcase_add_loop_test(tests, a_fault_is_named, 0, COUNT(faults));
    tcase_add_test(tests, a_pin_of_the_debug_port_is_named);
    tcase_add_loop_test(tests, two_stores_make_the_shortest_pulse, 0, 3);
    tcase_add_loop_test(tests, skipping_loops_changes_nothing, 0, 3);
    tcase_add_loop_test(tests, time_goes_on_whatever_the_registers_hold, 0, 3);
    tcase_add_loop_test(tests, corners_that_share_a_run_share_its_time_error, 0, 2);
    tcase_add_test(tests, what_cannot_run_is_refused);
}
