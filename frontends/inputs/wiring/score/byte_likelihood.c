#include "inputs/wiring/score/byte_likelihood.h"

#include <math.h>
#include <string.h>

/* Relative frequencies; a later row overrides an earlier one. */
typedef struct {
    uint8_t first, last, step;
    float frequency;
} frequency_row;

static const frequency_row any_chip[] = {
    {0x00, 0xFF, 1, 0.1F}, {0x00, 0x00, 1, 0.5F}, {0x01, 0x01, 1, 120}, {0x02, 0x02, 1, 25}, {0x03, 0x03, 1, 2},
    {0x04, 0x04, 1, 2},    {0x05, 0x05, 1, 0.5F}, {0x06, 0x06, 1, 80},  {0x07, 0x07, 1, 4},  {0x08, 0x08, 1, 25},
    {0x09, 0x0B, 1, 0.4F}, {0x0C, 0x0C, 1, 90},   {0x0D, 0x0D, 1, 6},   {0x0E, 0x0F, 1, 15}, {0x10, 0x14, 4, 6},
    {0x18, 0x1C, 4, 15},   {0x40, 0x78, 8, 4},    {0x40, 0x40, 1, 20},  {0xFF, 0xFF, 1, 1},
};

static const frequency_row character_addresses[] = {
    {0x80, 0xA7, 1, 1.5F}, {0xC0, 0xE7, 1, 1.5F},  {0x80, 0x8F, 1, 4},      {0xC0, 0xCF, 1, 4},
    {0x90, 0xD0, 0x40, 8}, {0x94, 0xD4, 0x40, 20}, {0x80, 0xC0, 0x40, 100},
};

static const frequency_row st7920_addresses[] = {{0x80, 0x9F, 1, 5}, {0x80, 0x98, 8, 40}, {0x80, 0x80, 1, 100}};

/* Function sets, given for a 4-bit bus; on an 8-bit bus DL is set as well. */
static const frequency_row character_functions[] = {
    {0x20, 0x2F, 1, 0.5F}, {0x20, 0x20, 1, 25}, {0x28, 0x28, 1, 80}, {0x2C, 0x2C, 1, 4}, {0x2F, 0x2F, 1, 2}};
static const frequency_row paged_functions[] = {{0x2A, 0x2C, 2, 25}};
static const frequency_row st7920_functions[] = {
    {0x20, 0x2F, 1, 0.5F}, {0x20, 0x20, 1, 80}, {0x22, 0x2E, 2, 8}, {0x24, 0x26, 2, 30}, {0x28, 0x2E, 6, 25}};

/* The three 3s and the 2 of a restart, seen in pairs. */
static const frequency_row restarts[] = {{0x32, 0x33, 1, 20}, {0x22, 0x30, 0x0E, 2}};

#define APPLY(frequency, rows, offset) apply(frequency, rows, sizeof(rows) / sizeof((rows)[0]), offset)

static void apply(float frequency[256], const frequency_row *rows, size_t count, unsigned offset) {
    for (const frequency_row *row = rows; row < rows + count; row++) {
        for (unsigned byte = row->first; byte <= row->last; byte += row->step) {
            frequency[byte + offset] = row->frequency;
        }
    }
}

static void to_gains(float frequency[256]) {
    float total = 0;
    for (unsigned byte = 0; byte < 256; byte++) {
        total += frequency[byte];
    }
    for (unsigned byte = 0; byte < 256; byte++) {
        frequency[byte] = log2f(256 * frequency[byte] / total);
    }
}

static void init_instructions(float gain[256], lcdemu_chip chip, bool narrow) {
    const unsigned data_length = narrow ? 0 : 0x10;
    APPLY(gain, any_chip, 0);
    if (chip == LCDEMU_ST7920) {
        APPLY(gain, st7920_addresses, 0);
        APPLY(gain, st7920_functions, data_length);
    } else {
        APPLY(gain, character_addresses, 0);
        APPLY(gain, character_functions, data_length);
    }
    if (chip == LCDEMU_ST7070 || chip == LCDEMU_KB1013VG6) {
        APPLY(gain, paged_functions, data_length);
    }
    if (narrow) {
        APPLY(gain, restarts, 0);
    }
    to_gains(gain);
}

/* Per thousand letters of English, with a floor for abbreviations and other languages. */
static const uint8_t letter_frequency[26] = {80, 18, 35, 40, 115, 20, 22, 35, 70, 4,  11, 48, 32,
                                             65, 72, 28, 3,  62,  62, 82, 32, 14, 16, 6,  16, 4};

/* Per cent: the kind of the next character, in the order of text_kind, for each kind of the one before. */
static const float next_kind[TEXT_KINDS][TEXT_KINDS] = {
    [TEXT_START] = {0, 4, 10, 8, 34, 16, 12, 6, 3, 6.5F, 0.5F},
    [TEXT_VOWEL] = {0, 12, 66, 0.3F, 0.7F, 1, 14, 5, 0.3F, 0.6F, 0.1F},
    [TEXT_CONSONANT] = {0, 42, 29, 0.4F, 1, 1.5F, 17, 8, 0.3F, 0.7F, 0.1F},
    [TEXT_CAPITAL_VOWEL] = {0, 4, 30, 7, 40, 3, 11, 4, 0.3F, 0.6F, 0.1F},
    [TEXT_CAPITAL_CONSONANT] = {0, 30, 12, 17, 19, 3, 12, 6, 0.3F, 0.6F, 0.1F},
    [TEXT_DIGIT] = {0, 0.6F, 4, 1.5F, 4, 48, 17, 22, 0.8F, 2, 0.1F},
    [TEXT_SPACE] = {0, 5, 15, 4, 14, 20, 31, 7, 1.5F, 2.4F, 0.1F},
    [TEXT_MARK] = {0, 2, 7, 2, 6, 34, 32, 15, 0.8F, 1, 0.2F},
    [TEXT_GLYPH] = {0, 2, 5, 2, 6, 6, 30, 4, 40, 4.5F, 0.5F},
    [TEXT_FOREIGN] = {0, 6, 5, 3, 6, 2, 11, 4, 1, 61, 1},
    [TEXT_RARE] = {0, 4, 8, 4, 8, 6, 15, 6, 6, 18, 25},
};

static text_kind kind_of(unsigned code) {
    const bool vowel = code < 0x80 && strchr("aeiou", (int)(code | 0x20)) != NULL;
    if (code >= 'a' && code <= 'z') {
        return vowel ? TEXT_VOWEL : TEXT_CONSONANT;
    }
    if (code >= 'A' && code <= 'Z') {
        return vowel ? TEXT_CAPITAL_VOWEL : TEXT_CAPITAL_CONSONANT;
    }
    if (code >= '0' && code <= '9') {
        return TEXT_DIGIT;
    }
    if (code >= ' ' && code < 0x80) {
        return code == ' ' ? TEXT_SPACE : TEXT_MARK;
    }
    if (code < 8) {
        return TEXT_GLYPH;
    }
    return code >= 0xA0 ? TEXT_FOREIGN : TEXT_RARE;
}

/* Among the characters of its kind. */
static float frequency_of(unsigned code, text_kind kind) {
    if (kind >= TEXT_VOWEL && kind <= TEXT_CAPITAL_CONSONANT) {
        return letter_frequency[(code | 0x20) - 'a'];
    }
    if (kind == TEXT_MARK && strchr(".:", (int)code) != NULL) {
        return 25;
    }
    if (kind == TEXT_MARK && strchr(",-!%=/", (int)code) != NULL) {
        return 8;
    }
    if (kind == TEXT_MARK && strchr("+*#<>()[]?'_", (int)code) != NULL) {
        return 3;
    }
    /* The degree sign and the full block. */
    return code == 0xDF || code == 0xFF ? 6 : 1;
}

static void init_prose(byte_likelihood *likelihood) {
    float total[TEXT_KINDS] = {0};
    for (unsigned code = 0; code < 256; code++) {
        likelihood->kind_of[code] = (uint8_t)kind_of(code);
        total[likelihood->kind_of[code]] += frequency_of(code, likelihood->kind_of[code]);
    }
    for (unsigned code = 0; code < 256; code++) {
        const text_kind kind = likelihood->kind_of[code];
        likelihood->code[code] = log2f(256 * frequency_of(code, kind) / total[kind]);
    }
    for (unsigned before = 0; before < TEXT_KINDS; before++) {
        float all = 0;
        for (unsigned kind = 0; kind < TEXT_KINDS; kind++) {
            all += next_kind[before][kind];
        }
        for (unsigned kind = 0; kind < TEXT_KINDS; kind++) {
            likelihood->kind_after[before][kind] = log2f(next_kind[before][kind] / all);
        }
    }
}

void byte_likelihood_init(byte_likelihood *likelihood, lcdemu_chip chip, bool timed) {
    likelihood->chip = chip;
    likelihood->timed = timed;
    init_instructions(likelihood->instruction[0], chip, false);
    init_instructions(likelihood->instruction[1], chip, true);
    init_prose(likelihood);
}
