/* The inside of a ROM, for the renderer's inner loops. */
#ifndef LCDEMU_FONT_ROM_DATA_H
#define LCDEMU_FONT_ROM_DATA_H

#include <lcdemu/rom.h>

enum {
    ROM_PAGE_CODES = 256,
    ROM_HALF_WIDTH_CODES = 128
};

/* One way round: `stand_in` may be shown where `wanted` is meant. */
typedef struct {
    uint32_t wanted, stand_in;
} rom_lookalike;

typedef struct {
    uint32_t wanted, parts[2];
} rom_spelling;

typedef struct {
    uint16_t key, value;
} rom_pair;

/* The 16x16 glyphs of an ST7920. */
typedef struct {
    size_t count;
    const rom_pair *by_code;      /* code to character */
    const rom_pair *by_character; /* character to code */
    /* In the order of `by_code`. Four rows to a number, the first on top: fewer numbers compile faster.
     * NULL if the build found no font. */
    const uint64_t (*dots)[LCDEMU_GLYPH_ROWS / 4];
} rom_wide_set;

struct lcdemu_rom {
    lcdemu_rom_info info;
    /* By single-byte code: 256 a page, or 128 on the ST7920. */
    const uint8_t (*rows)[LCDEMU_GLYPH_ROWS];
    const uint32_t *characters;
    const bool *present; /* a code that is not has no dots, and a space for its character */
    const rom_wide_set *wide;
    bool one_page_at_a_time; /* the page bit switches the whole screen */
};

static inline uint16_t rom_code_count(const lcdemu_rom *rom) {
    return (uint16_t)(rom->info.graphic ? ROM_HALF_WIDTH_CODES : rom->info.pages * ROM_PAGE_CODES);
}

/* A dotted frame, like the ST7070's placeholder, for a 16x16 glyph that no font supplied. */
static inline void rom_wide_placeholder(uint16_t rows[LCDEMU_GLYPH_ROWS]) {
    for (unsigned y = 0; y < LCDEMU_GLYPH_ROWS; y++) {
        rows[y] = y % 2 == 1 ? 0 : y == 0 || y == LCDEMU_GLYPH_ROWS - 2 ? 0xAAAA : 0x8002;
    }
}

/* The stand-ins of a character, best first. */
const rom_lookalike *lcdemu_lookalikes(uint32_t wanted, size_t *count);

#endif
