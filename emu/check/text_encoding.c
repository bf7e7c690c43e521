/* Text that is not in the ROM's codes: UTF-8, Latin-1, codes without a glyph, and double-byte codes out of step. */
#include "check/check.h"

#include <lcdemu/utf8.h>
#include <string.h>

static const char wide_cure[] = "Send Chinese text as GB2312, or as BIG5 to a module with that ROM; not as UTF-8.";

enum {
    DEGREE = 0xB0,
    MICRO = 0xB5
};

typedef struct {
    char text[5];
} character_text;

static character_text text_of(uint32_t character) {
    character_text words = {{0}};
    lcdemu_utf8_put(words.text, character);
    return words;
}

static uint8_t byte_at(const text_run *run, size_t at) {
    return at < run->length ? run->bytes[at] : BLANK;
}

static uint32_t character_of(const lcdemu *lcd, uint8_t code) {
    lcdemu_glyph glyph;
    return lcdemu_rom_glyph(lcd->rom, code, &glyph) ? glyph.character : ' ';
}

static bool is_cyrillic(uint32_t character) {
    return character >= 0x400 && character < 0x460;
}

/* The accented letters that are common in western European text. */
static bool is_usual_letter(uint32_t character) {
    static const char letters[] =
        "\xC4\xC5\xC9\xD1\xD6\xDC\xDF\xE0\xE1\xE2\xE3\xE4\xE5\xE6\xE7\xE8\xE9\xEA\xED\xF1\xF3\xF4\xF5\xF6\xF8\xFA\xFC";
    return character >= 0xC0 && character <= 0xFF && strchr(letters, (int)character) != NULL;
}

/* A degree or micro sign where a unit would have it. */
static bool is_unit(const text_run *run, uint32_t character, size_t at, size_t end) {
    const bool after_number =
        is_digit(byte_at(run, at - 1)) || (byte_at(run, at - 1) == BLANK && is_digit(byte_at(run, at - 2)));
    const uint8_t next = byte_at(run, end);
    return character == DEGREE
               ? (after_number && !is_digit(next) && next < 0x80) ||
                     ((next == 'C' || next == 'F') && !is_letter(byte_at(run, end + 1)) && byte_at(run, at - 1) < 0x80)
               : character == MICRO && after_number && next < 0x80;
}

static void advise_code(const lcdemu *lcd, uint32_t character, const char *opening, lcdemu_finding *finding) {
    const char *rom = lcdemu_rom_describe(lcd->rom)->name;
    uint16_t code = 0;
    if (!lcdemu_rom_encode(lcd->rom, character, 0, &code)) {
        lcdemu_format(finding->cure, "%sROM %s has no '%s': draw it in CGRAM.", opening, rom, text_of(character).text);
    } else if (code >= LCDEMU_FIRST_WIDE_CODE) {
        lcdemu_format(finding->cure, "%sROM %s has codes of its own: '%s' is 0x%02X 0x%02X. %s", opening, rom,
                      text_of(character).text, code >> 8, code & 0xFF, wide_cure);
    } else {
        lcdemu_format(finding->cure, "%sROM %s has codes of its own: send 0x%02X for '%s'%s.", opening, rom,
                      code & 0xFF, text_of(character).text, code >= LCDEMU_SECOND_PAGE ? ", on its second page" : "");
    }
}

typedef struct {
    bool is_valid;   /* but for a last character that is not whole yet */
    bool is_certain; /* a part of it makes no sense in the ROM's codes */
    bool is_likely;  /* a part of it makes more sense as UTF-8 */
    uint32_t first;  /* the first character beyond ASCII */
} utf8_reading;

/* Katakana, the Cyrillic ROM's codes and GB2312 are all valid UTF-8 now and then, so a reading needs more than that. */
static utf8_reading read_as_utf8(const lcdemu *lcd, const text_run *run) {
    char text[LONGEST_RUN + 1] = {0};
    memcpy(text, run->bytes, run->length);
    const bool wide = lcd->config.panel.graphic;
    utf8_reading reading = {.is_valid = true};
    unsigned in_script = 0;
    for (const char *next = text; next < text + run->length;) {
        const size_t at = (size_t)(next - text);
        const uint32_t character = lcdemu_utf8_next(&next);
        const size_t end = (size_t)(next - text);
        if (character == LCDEMU_UTF8_INVALID && at + 2 >= run->length && run->bytes[at] >= 0xC2 && wide) {
            break;
        }
        reading.is_valid &= character != LCDEMU_UTF8_INVALID;
        const bool is_hanzi = character >= 0x3040 && character < 0xA000;
        in_script = is_hanzi || is_cyrillic(character) ? in_script + 1 : 0;
        if (character < 0x80 || character == LCDEMU_UTF8_INVALID) {
            continue;
        }
        reading.first = reading.first != 0 ? reading.first : character;
        for (size_t i = at + 1; i < end; i++) {
            reading.is_certain |= run->bytes[i] < 0xA0 && !wide && character_of(lcd, run->bytes[i]) == ' ';
        }
        reading.is_certain |= is_unit(run, character, at, end) || (wide && is_hanzi && in_script == 2);
        const bool in_word = is_letter(byte_at(run, at - 1)) || is_small_letter(byte_at(run, end));
        const bool is_latin = is_usual_letter(character) || (character >= 0x100 && character < 0x180);
        reading.is_likely |= wide ? lcd->check.usage[run->first.controller].misaligned
                                  : in_script >= (is_hanzi ? 2U : 3U) ||
                                        (in_word && is_latin && !is_cyrillic(character_of(lcd, run->bytes[at])));
    }
    return reading;
}

static bool describe_utf8(const lcdemu *lcd, const text_run *run, lcdemu_finding *finding) {
    const utf8_reading reading = read_as_utf8(lcd, run);
    if (!reading.is_certain && !(reading.is_valid && reading.is_likely)) {
        return false;
    }
    const character_text sent = text_of(reading.first);
    *finding = lcdemu_draft_for_run(lcd, run, LCDEMU_RULE_UNDEFINED_CHARACTER);
    lcdemu_format(finding->message, "'%s' was sent as UTF-8 (0x%02X 0x%02X%s)", sent.text, (uint8_t)sent.text[0],
                  (uint8_t)sent.text[1], sent.text[2] != '\0' ? " ..." : "");
    lcdemu_format(finding->detail, "The controller takes %s as a code of its ROM.",
                  lcd->config.panel.graphic ? "each pair of bytes" : "each byte");
    advise_code(lcd, reading.first, "The text is UTF-8, but ", finding);
    return true;
}

bool lcdemu_judge_utf8(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding) {
    const text_run *run = &lcd->check.usage[controller].text.run;
    return !lcd->config.panel.graphic && run->length != 0 && run->has_high_code && describe_utf8(lcd, run, finding);
}

static bool is_latin1_letter(const lcdemu *lcd, const text_run *run, size_t at) {
    const uint8_t before = byte_at(run, at - 1), after = byte_at(run, at + 1);
    const uint32_t shown = character_of(lcd, run->bytes[at]);
    const bool in_word = is_small_letter(after) ? is_letter(before)
                                                : is_small_letter(before) && is_letter(byte_at(run, at - 2)) &&
                                                      !is_letter(after) && run->bytes[at] != 0xDF;
    const bool shows_letter = is_letter(shown) || is_usual_letter(shown) || is_cyrillic(shown) ||
                              lcdemu_rom_shows(lcd->rom, run->bytes[at], 0xDF);
    return is_usual_letter(run->bytes[at]) && in_word && !shows_letter;
}

bool lcdemu_judge_latin1(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding) {
    const text_run *run = &lcd->check.usage[controller].text.run;
    for (size_t at = 0; !lcd->config.panel.graphic && run->has_high_code && at < run->length; at++) {
        const uint8_t code = run->bytes[at];
        const bool is_alone = code >= 0xA0 && byte_at(run, at - 1) < 0x80 && byte_at(run, at + 1) < 0x80;
        if (is_alone && (is_unit(run, code, at, at + 1) || is_latin1_letter(lcd, run, at)) &&
            !lcdemu_rom_shows(lcd->rom, code, code)) {
            *finding = lcdemu_draft_for_run(lcd, run, LCDEMU_RULE_LATIN1_TEXT);
            lcdemu_format(finding->message, "'%s' was sent by its Latin-1 code, 0x%02X", text_of(code).text, code);
            lcdemu_format(finding->detail, "This module draws that code as '%s'.",
                          text_of(character_of(lcd, code)).text);
            advise_code(lcd, code, "", finding);
            return true;
        }
    }
    return false;
}

static bool is_half_width(unsigned byte) {
    return byte != 0 && byte < 0x80;
}

static bool has_glyph(const lcdemu *lcd, uint16_t word) {
    lcdemu_glyph glyph;
    if (word >> 8 >= FIRST_WIDE_BYTE) {
        return lcdemu_rom_glyph(lcd->rom, word, &glyph);
    }
    return word < 0x10 || (is_half_width(word >> 8) && is_half_width(word & 0xFFU));
}

static void check_wide_code(lcdemu *lcd, const lcdemu_transfer *transfer) {
    write_history *memory = &lcd->check.usage[transfer->controller];
    const uint16_t word = transfer->code;
    if (!transfer->low_byte || memory->misaligned || lcd->chips[transfer->controller].ac_guessed ||
        has_glyph(lcd, word)) {
        return;
    }
    const bool split = is_half_width(word >> 8) && transfer->byte >= FIRST_WIDE_BYTE;
    const lcdemu_rule rule = split ? LCDEMU_RULE_SPLIT_CHARACTER : LCDEMU_RULE_UNDEFINED_CHARACTER;
    memory->misaligned = true;
    if (!lcdemu_is_new_finding(lcd, rule, FAULT_NONE)) {
        return;
    }
    lcdemu_finding finding = lcdemu_draft_finding(lcd, rule, lcd->now);
    if (split) {
        lcdemu_format(finding.message, "A double-byte character starts in the low byte of DDRAM word 0x%02X",
                      transfer->address);
        lcdemu_format(finding.detail,
                      "0x%02X came after an odd number of half-width characters, so the bytes that follow "
                      "pair up wrongly.",
                      transfer->byte);
    } else {
        lcdemu_format(finding.message, "DDRAM word 0x%02X was given 0x%04X, which has no glyph", transfer->address,
                      word);
        lcdemu_format(finding.detail, "ROM %s has no such code, so it shows blank here.",
                      lcdemu_rom_describe(lcd->rom)->name);
        lcdemu_format(finding.cure, "%s",
                      word >> 8 == 0 || transfer->byte == 0
                          ? "Do not send a string's terminating zero. A CGRAM glyph is a whole word: 0x00 in the high "
                            "byte, then 0x00, 0x02, 0x04 or 0x06."
                          : wide_cure);
    }
    lcdemu_record_finding(lcd, &finding, FAULT_NONE);
}

/* On an ST7920, UTF-8 first shows as codes without a glyph, so those findings give way as soon as it is known. */
void lcdemu_check_wide_text(lcdemu *lcd, const lcdemu_transfer *transfer) {
    write_history *memory = &lcd->check.usage[transfer->controller];
    const text_run *run = &memory->text.run;
    check_wide_code(lcd, transfer);
    const bool may_be_utf8 = memory->misaligned || (run->length >= 2 && run->bytes[run->length - 2] == 0xC2) ||
                             (run->length >= 3 && (run->bytes[run->length - 3] & 0xF0) == 0xE0 &&
                              (run->bytes[run->length - 2] & 0xC0) == 0x80);
    lcdemu_finding finding;
    if ((transfer->byte & 0xC0) == 0x80 && may_be_utf8 && !memory->is_utf8 && describe_utf8(lcd, run, &finding)) {
        memory->misaligned = memory->is_utf8 = true;
        lcdemu_drop_garbling_symptoms(lcd, run->first.time_ns);
        lcdemu_record_finding(lcd, &finding, FAULT_NONE);
    }
}
