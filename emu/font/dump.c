/* A ROM from the user's own dump. */
#include "font/rom_data.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_CODES = 2 * ROM_PAGE_CODES,
    CGRAM_GLYPHS = 8,
    FIVE_DOTS = 0x1F,
    SHORT_FONT_ROWS = 8,
    VARIANT_DOTS = 4
};

typedef struct {
    lcdemu_rom rom; /* first, so that it is what free() takes */
    uint8_t rows[MAX_CODES][LCDEMU_GLYPH_ROWS];
    uint32_t characters[MAX_CODES];
    bool present[MAX_CODES];
} dumped_rom;

static bool is_blank(const uint8_t *rows) {
    static const uint8_t blank[LCDEMU_GLYPH_ROWS] = {0};
    return memcmp(rows, blank, sizeof blank) == 0;
}

/* Dumps differ in whether they keep the rows that only the 5x10 font shows. */
static size_t compared_rows(const lcdemu_rom *rom) {
    return rom->info.graphic ? LCDEMU_GLYPH_ROWS : SHORT_FONT_ROWS;
}

/* One shape may have several meanings (Latin P, Cyrillic er): the place where it stands decides. Higher is closer. */
static int closeness(unsigned code, unsigned known_code) {
    return code == known_code ? 3 : code % ROM_PAGE_CODES == known_code % ROM_PAGE_CODES ? 2 : 1;
}

static size_t count_equal_glyphs(const lcdemu_rom *rom, const lcdemu_rom *known) {
    size_t count = 0;
    for (unsigned code = 0; code < rom_code_count(rom); code++) {
        count += memcmp(rom->rows[code], known->rows[code % rom_code_count(known)], compared_rows(rom)) == 0;
    }
    return count;
}

static const lcdemu_rom *nearest_builtin(const lcdemu_rom *rom) {
    const lcdemu_rom *nearest = NULL;
    size_t most = 0;
    for (size_t i = 0; lcdemu_rom_at(i); i++) {
        const lcdemu_rom *known = lcdemu_rom_at(i);
        const size_t count = known->info.graphic == rom->info.graphic ? count_equal_glyphs(rom, known) : 0;
        if (count > most) {
            most = count;
            nearest = known;
        }
    }
    return nearest;
}

/* The character of the best built-in glyph with the same dots, or 0. */
static uint32_t character_by_dots(const lcdemu_rom *rom, unsigned code, const lcdemu_rom *nearest) {
    uint32_t character = 0;
    int best = 0;
    for (size_t i = 0; lcdemu_rom_at(i); i++) {
        const lcdemu_rom *known = lcdemu_rom_at(i);
        const unsigned count = known->info.graphic == rom->info.graphic ? rom_code_count(known) : 0;
        for (unsigned other = 0; other < count; other++) {
            const int score = 2 * closeness(code, other) + (known == nearest);
            if (score > best && memcmp(rom->rows[code], known->rows[other], compared_rows(rom)) == 0) {
                best = score;
                character = known->characters[other];
            }
        }
    }
    return character;
}

/* Makers copy one another's ROMs and move a few dots. */
static bool is_variant(const lcdemu_rom *rom, unsigned code, const lcdemu_rom *nearest) {
    if (!nearest || code >= rom_code_count(nearest) || is_blank(nearest->rows[code])) {
        return false;
    }
    unsigned differing = 0;
    for (size_t y = 0; y < compared_rows(rom); y++) {
        for (unsigned dots = rom->rows[code][y] ^ nearest->rows[code][y]; dots; dots &= dots - 1) {
            differing++;
        }
    }
    return differing <= VARIANT_DOTS;
}

/* One font's zero is another's O, so only the place tells these apart. */
static bool are_confusable(unsigned byte, uint32_t character) {
    static const char *const groups[] = {"0O", "1Il|"};
    for (size_t i = 0; i < sizeof groups / sizeof groups[0]; i++) {
        if (character <= '~' && strchr(groups[i], (int)byte) && strchr(groups[i], (int)character)) {
            return true;
        }
    }
    return false;
}

static uint32_t recognise(const lcdemu_rom *rom, unsigned code, const lcdemu_rom *nearest) {
    if (is_blank(rom->rows[code])) {
        return ' ';
    }
    const unsigned byte = code % ROM_PAGE_CODES;
    const bool in_ascii = byte > ' ' && byte <= '~';
    const uint32_t by_dots = character_by_dots(rom, code, nearest);
    if (by_dots > ' ') {
        return in_ascii && are_confusable(byte, by_dots) ? byte : by_dots;
    }
    if (is_variant(rom, code, nearest)) {
        return nearest->characters[code];
    }
    return in_ascii ? byte : (unsigned)LCDEMU_NO_CHARACTER;
}

/* A dump does not say which codes its chip gives to CGRAM. All give 00-07, and dumps have no dots at the others. */
static bool is_present(const lcdemu_rom *rom, unsigned code) {
    if (rom->info.graphic) {
        return code > 0;
    }
    return code >= CGRAM_GLYPHS && (code % ROM_PAGE_CODES >= 2 * CGRAM_GLYPHS || !is_blank(rom->rows[code]));
}

lcdemu_rom *lcdemu_rom_from_dump(const uint8_t *dump, size_t size) {
    const size_t count = size / LCDEMU_GLYPH_ROWS;
    const bool graphic = count == ROM_HALF_WIDTH_CODES;
    if (!dump || size % LCDEMU_GLYPH_ROWS != 0 || (!graphic && count != ROM_PAGE_CODES && count != MAX_CODES)) {
        return NULL;
    }
    dumped_rom *made = calloc(1, sizeof *made);
    if (!made) {
        return NULL;
    }
    lcdemu_rom *rom = &made->rom;
    const dumped_rom *tables = made;
    *rom = (lcdemu_rom){.info = {"dump", "A ROM dump", count == MAX_CODES ? 2 : 1, graphic},
                        .rows = tables->rows,
                        .characters = tables->characters,
                        .present = tables->present,
                        .wide = graphic ? lcdemu_rom_named("gb")->wide : NULL};
    for (size_t i = 0; i < size; i++) {
        made->rows[i / LCDEMU_GLYPH_ROWS][i % LCDEMU_GLYPH_ROWS] = graphic ? dump[i] : dump[i] & FIVE_DOTS;
    }
    for (unsigned code = 0; code < count; code++) {
        made->present[code] = is_present(rom, code);
        if (!made->present[code]) {
            memset(made->rows[code], 0, LCDEMU_GLYPH_ROWS);
        }
    }
    const lcdemu_rom *nearest = nearest_builtin(rom);
    rom->one_page_at_a_time = nearest && nearest->one_page_at_a_time;
    for (unsigned code = 0; code < count; code++) {
        made->characters[code] = recognise(rom, code, nearest);
    }
    return rom;
}

void lcdemu_rom_destroy(lcdemu_rom *rom) {
    free(rom);
}
