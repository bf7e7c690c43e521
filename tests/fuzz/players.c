/* Whole inputs. The first line holds options, as name=value with tabs between them. */
#include "inputs/inputs.h"
#include "outputs/report/listing.h"
#include "player/finding_text.h"
#include "targets.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_STEPS = 3, /* a script may repeat for ever, and firmware does */
    LONGEST_OPTIONS = 1024,
    LONGEST_RECORD = 1 + 2 * (5 + 255)
};

static void look_at(player *play, FILE *out) {
    const lcdemu *lcd = player_module(play);
    static lcdemu_screen screen;
    static lcdemu_dots dots;
    static lcdemu_report report;
    lcdemu_get_screen(lcd, &screen);
    lcdemu_get_dots(lcd, player_time(play), &dots);
    lcdemu_get_report(lcd, &report);
    for (size_t i = 0; i < report.finding_count; i++) {
        print_finding(out, play, &report.findings[i], false);
    }
}

bool fuzz_player(const options *given, const uint8_t *bytes, size_t size) {
    failure why = {""};
    player *play = input_open_stream(stream_from_memory("input", bytes, size, &why), given, &why);
    if (play == NULL) {
        return fuzz_refused(&why);
    }
    FILE *out = fopen("/dev/null", "w");
    listing *lines = listing_start(player_module(play), player_source(play)->origin_ns,
                                   size % 2 == 0 ? LISTING_TEXT : LISTING_JSON, out, &why);
    read_status status = READ_OK;
    for (int i = 0; i < MOST_STEPS && status == READ_OK; i++) {
        const uint64_t before_ns = player_time(play);
        status = player_step(play, UINT64_MAX, &why);
        REQUIRE(player_time(play) >= before_ns);
    }
    failure ignored;
    listing_finish(lines, status == READ_END, player_time(play), &ignored);
    look_at(play, out);
    fclose(out);
    player_close(play);
    return status != READ_FAILED || fuzz_refused(&why);
}

/* The options may name no file outside the current folder. */
static bool set_options(options *given, char *line) {
    char *rest = NULL;
    for (char *name = strtok_r(line, "\t", &rest); name != NULL; name = strtok_r(NULL, "\t", &rest)) {
        char *value = strchr(name, '=');
        if (value == NULL || strchr(value, '/') != NULL) {
            return false;
        }
        *value++ = '\0';
        failure why = {""};
        if (!options_set(given, name, value, &why)) {
            return fuzz_refused(&why);
        }
    }
    return true;
}

static bool play_with_options(const uint8_t *bytes, size_t size, bool is_firmware) {
    const size_t length = fuzz_first_part(bytes, size, '\n');
    if (length == size || length >= LONGEST_OPTIONS) {
        return false;
    }
    char line[LONGEST_OPTIONS] = "";
    memcpy(line, bytes, length);
    options given = {0};
    /* The search for the wiring runs seconds of a program, which under sanitisers would look like a hang. */
    char slow_clock[] = "clock=100kHz";
    return set_options(&given, line) && (!is_firmware || given.map != NULL || set_options(&given, slow_clock)) &&
           fuzz_player(&given, bytes + length + 1, size - length - 1);
}

bool fuzz_play(const uint8_t *bytes, size_t size) {
    return play_with_options(bytes, size, false);
}

/* Makes a record's last two digits its checksum, so that the fuzzer gets to run code of its own. */
static void mend_checksum(uint8_t *record, size_t length) {
    if (length < strlen(":00") || length > LONGEST_RECORD || record[0] != ':') {
        return;
    }
    unsigned long sum = 0;
    for (size_t i = 1; i + 3 < length; i += 2) {
        sum -= strtoul((const char[]){(char)record[i], (char)record[i + 1], '\0'}, NULL, 16);
    }
    record[length - 2] = (uint8_t) "0123456789ABCDEF"[sum >> 4 & 0xF];
    record[length - 1] = (uint8_t) "0123456789ABCDEF"[sum & 0xF];
}

bool fuzz_hex(const uint8_t *bytes, size_t size) {
    uint8_t *text = malloc(size + 1);
    memcpy(text, bytes, size);
    for (size_t at = 0, length = 0; at < size; at += length + 1) {
        length = fuzz_first_part(text + at, size - at, '\n');
        mend_checksum(text + at, length);
    }
    const bool accepted = play_with_options(text, size, true);
    free(text);
    return accepted;
}
