/* What is common to all firmware: its files, its start, its end, and the rest of the board. The 8051 programs are built
 * here from a few instructions, and run at 12 MHz, where a machine cycle takes 1 us. */
#include "harness/scratch.h"
#include "harness/suite.h"
#include "inputs/firmware/images.h"
#include "inputs/firmware/rig.h"

#include <stdio.h>

#define WIRED " --mcu 8051 --panel 16x2 --map RS=P2.0,RW=P2.1,E=P2.2,DB=P1"
#define BOARD WIRED " --clock 12MHz"

static uint8_t code[2048];
static size_t size;

#define EMIT(...)                                                                                                      \
    do {                                                                                                               \
        const uint8_t bytes[] = {__VA_ARGS__};                                                                         \
        memcpy(code + size, bytes, sizeof bytes);                                                                      \
        size += sizeof bytes;                                                                                          \
    } while (0)

/* MOV R2, #n; MOV R3, #248; DJNZ R3, $; DJNZ R2, $-4 takes half a millisecond for each n. */
static void wait_ms(unsigned ms) {
    for (unsigned part; (part = ms < 100 ? ms : 100) > 0; ms -= part) {
        EMIT(0x7A, 2 * part, 0x7B, 248, 0xDB, 0xFE, 0xDA, 0xFA);
    }
}

/* The byte is in A. SETB or CLR RS; MOV P1, A; SETB E; CLR E; and 100 us. */
static void send_a(bool data) {
    EMIT(data ? 0xD2 : 0xC2, 0xA0, 0xF5, 0x90, 0xD2, 0xA2, 0xC2, 0xA2, 0x7B, 50, 0xDB, 0xFE);
}

static void send(bool data, uint8_t byte) {
    EMIT(0x74, byte);
    send_a(data);
}

static void print(const char *text, unsigned pause_ms) {
    for (; *text != '\0'; text++) {
        send(true, (uint8_t)*text);
        wait_ms(pause_ms);
    }
}

static void clear(void) {
    send(false, 0x01);
    wait_ms(3);
}

static void begin(unsigned power_wait_ms) {
    size = 0;
    EMIT(0x75, 0xA0, 0x00); /* MOV P2, #0 */
    wait_ms(power_wait_ms);
    send(false, 0x38);
    send(false, 0x0C);
    clear();
}

static void jump_to(size_t address) {
    EMIT(0x02, address >> 8, address & 0xFF);
    write_hex("a.hex", code, size);
}

static void halt(void) {
    jump_to(size);
}

static bool shows(const char *options, const char *row) {
    const outcome run = shell("lcdemu render %s", options);
    ck_assert_msg(run.status == 0, "%s", run.err);
    return strncmp(run.out, row, strlen(row)) == 0;
}

START_TEST(a_raw_image_runs_with_its_erased_end) {
    begin(50);
    print("Raw", 0);
    halt();
    memset(code + size, 0xFF, sizeof code - size);
    write_file("a.bin", code, sizeof code);
    ck_assert(shows("a.bin" BOARD, "Raw "));
}
END_TEST

START_TEST(code_of_no_known_processor_is_refused) {
    write_hex("a.hex", (const uint8_t *)"\xA5\xA5\xA5\xA5\xA5\xA5", 6);
    assert_contains(rig_refusal("a.hex"), "give --board or --mcu");
}
END_TEST

START_TEST(joined_hex_files_are_one_image) {
    begin(50);
    EMIT(0x90, 0x10, 0x00, 0xE4, 0x93); /* MOV DPTR, #0x1000; CLR A; MOVC A, @A+DPTR */
    send_a(true);
    halt();
    write_text("table.hex", ":011000004AA5\r\n:00000001FF\r\n\x1A");
    write_text("clash.hex", ":010000004AB5\n:00000001FF\n");
    shell("cat a.hex table.hex >both.hex; printf %%s \"$(cat a.hex)\" | cat - table.hex >tight.hex; cat a.hex "
          "clash.hex >bad.hex;"
          "(cat a.hex; head -n 1 table.hex) >short.hex; (cat both.hex; echo 'Checksum: 12') >trailer.hex");
    ck_assert(shows("both.hex" BOARD, "J ") && shows("tight.hex" BOARD, "J ") && shows("trailer.hex" BOARD, "J "));
    assert_contains(rig_refusal("bad.hex" BOARD), "other bytes for 0x0000");
    assert_contains(rig_refusal("short.hex" BOARD), "cut short");
}
END_TEST

START_TEST(power_comes_65_ms_before_the_first_instruction) {
    begin(_i == 0 ? 1 : 50);
    print("Up", 0);
    halt();
    const outcome run = shell("lcdemu check a.hex" BOARD);
    ck_assert_int_eq(run.status, 0);
    ck_assert_int_eq(strstr(run.out, "[needs-startup-delay]") != NULL, _i == 0);
    ck_assert_int_eq(shell("lcdemu check a.hex --startup 0" BOARD).status, _i == 0);
    const outcome corners = shell("lcdemu check a.hex --corners" BOARD);
    ck_assert_int_eq(corners.status, _i == 0);
    assert_contains(corners.out, "no delay");
    assert_contains(shell("lcdemu check a.hex --corners --json" BOARD " | grep no-delay").out, "\"start\"");
    ck_assert_ptr_null(strstr(shell("lcdemu check a.hex --allow write-during-reset" BOARD).out, "needs-startup-delay"));
}
END_TEST

START_TEST(the_run_waits_for_late_or_slow_text) {
    begin(50);
    wait_ms(_i == 0 ? 5000 : 2000);
    print("0123456789", _i == 0 ? 0 : 200);
    halt();
    ck_assert(shows("a.hex" BOARD, "0123456789 "));
}
END_TEST

START_TEST(a_redraw_loop_ends_on_a_whole_frame) {
    begin(50 + _i);
    const size_t loop = size;
    clear();
    print("Whole frame", 0);
    jump_to(loop);
    ck_assert(shows("a.hex" BOARD, "Whole frame "));
}
END_TEST

START_TEST(a_run_that_is_cut_off_says_so) {
    begin(50);
    const size_t loop = size;
    print("x", 700);
    jump_to(loop);
    assert_contains(shell("lcdemu render a.hex" BOARD).err, "still changing [cut-off]");
    ck_assert_str_eq(shell("lcdemu render a.hex --at 2s" BOARD).err, "");
}
END_TEST

START_TEST(a_wait_for_a_pin_is_named_with_the_option_that_ends_it) {
    begin(50);
    print(_i == 0 ? "" : "Hi", 0);
    EMIT(0x20, 0xB3, 0xFD); /* JB P3.3, $ */
    print("Go", 0);
    halt();
    assert_contains(shell("lcdemu render a.hex" BOARD).err, "--idle P3.3=0");
    ck_assert_int_eq(shell("lcdemu check a.hex" BOARD).status, _i == 0);
    ck_assert(shows("a.hex --idle P3.3=0" BOARD, _i == 0 ? "Go " : "HiGo "));
    assert_contains(rig_refusal("a.hex --idle P3.3=2" BOARD), "--idle: '2' is not a level");
}
END_TEST

START_TEST(the_uart_is_shown_and_sent_to) {
    begin(50);
    EMIT(0x75, 0x89, 0x20, 0x75, 0x8D, 0xF3, 0x75, 0x98, 0x50, 0xD2, 0x8E); /* timer 1 for 2400 baud; SCON = 0x50 */
    const size_t loop = size;
    EMIT(0x30, 0x98, 0xFD, 0xC2, 0x98, 0xE5, 0x99, 0xF5, 0x99); /* JNB RI, $; CLR RI; MOV A, SBUF; MOV SBUF, A */
    send_a(true);
    jump_to(loop);
    assert_contains(shell("lcdemu render a.hex" BOARD).err, "--send");
    const outcome run = shell("lcdemu render a.hex --send 'ok\\x1B'" BOARD);
    assert_contains(run.out, "ok");
    assert_contains(run.err, "printed:\n  ok\\x1B");
    write_text("spec.json", "{\"input\": \"a.hex\", \"steps\": [{\"send\": \"A\", \"screen\": [\"A\"]}, {\"send\": "
                            "\"B\"}, {\"screen\": [\"AB\"]}]}");
    ck_assert_int_eq(shell("lcdemu test spec.json" BOARD).status, 0);
}
END_TEST

START_TEST(a_verdict_that_depends_on_an_assumed_clock_says_so) {
    begin(50);
    send(false, 0x01);
    EMIT(0x7A, 4, 0x7B, 210, 0xDB, 0xFE, 0xDA, 0xFA); /* 1.8 ms with the 100 us, against 1.52 ms */
    print("Up", 0);
    halt();
    assert_contains(shell("lcdemu check a.hex" WIRED).out, "[assumed-clock]");
    ck_assert_ptr_null(strstr(shell("lcdemu check a.hex" BOARD).out, "[assumed-clock]"));
}
END_TEST

START_TEST(a_screen_of_graphics_is_not_taken_for_a_blank_one) {
    write_text("in.lcd", "panel 128x64\ninit\nbox 0 0 9 9\n");
    assert_contains(shell("lcdemu render in.lcd").err, "only graphics");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_raw_image_runs_with_its_erased_end);
    tcase_add_test(tests, code_of_no_known_processor_is_refused);
    tcase_add_test(tests, joined_hex_files_are_one_image);
    tcase_add_loop_test(tests, power_comes_65_ms_before_the_first_instruction, 0, 2);
    tcase_add_loop_test(tests, the_run_waits_for_late_or_slow_text, 0, 2);
    tcase_add_loop_test(tests, a_redraw_loop_ends_on_a_whole_frame, 0, 5);
    tcase_add_test(tests, a_run_that_is_cut_off_says_so);
    tcase_add_loop_test(tests, a_wait_for_a_pin_is_named_with_the_option_that_ends_it, 0, 2);
    tcase_add_test(tests, the_uart_is_shown_and_sent_to);
    tcase_add_test(tests, a_verdict_that_depends_on_an_assumed_clock_says_so);
    tcase_add_test(tests, a_screen_of_graphics_is_not_taken_for_a_blank_one);
}
