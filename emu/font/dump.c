/* A ROM from the user's own dump. */
#include "font/rom_data.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_CODES = 2 * ROM_PAGE_CODES,
    CGRAM_GLYPHS = 8,
    FIVE_DOTS = 0x1F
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

/* One shape may have several meanings (Latin P, Cyrillic er): the place where it stands decides. Higher is closer. */
static int closeness(unsigned code, unsigned known_code) {
    return code == known_code ? 3 : code % ROM_PAGE_CODES == known_code % ROM_PAGE_CODES ? 2 : 1;
}

static size_t count_equal_glyphs(const lcdemu_rom *rom, const lcdemu_rom *known) {
    size_t count = 0;
    for (unsigned code = 0; code < rom_code_count(rom); code++) {
        count += memcmp(rom->rows[code], known->rows[code % rom_code_count(known)], LCDEMU_GLYPH_ROWS) == 0;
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

static uint32_t recognise(const lcdemu_rom *rom, unsigned code, const lcdemu_rom *nearest) {
    if (is_blank(rom->rows[code])) {
        return ' ';
    }
    const unsigned byte = code % ROM_PAGE_CODES;
    uint32_t character = byte > ' ' && byte <= '~' ? byte : (unsigned)LCDEMU_NO_CHARACTER;
    int best = 0;
    for (size_t i = 0; lcdemu_rom_at(i); i++) {
        const lcdemu_rom *known = lcdemu_rom_at(i);
        for (unsigned other = 0; known->info.graphic == rom->info.graphic && other < rom_code_count(known); other++) {
            const int score = 2 * closeness(code, other) + (known == nearest);
            if (score > best && memcmp(rom->rows[code], known->rows[other], LCDEMU_GLYPH_ROWS) == 0) {
                best = score;
                character = known->characters[other];
            }
        }
    }
    return character;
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
    const lcdemu_rom *gb = lcdemu_rom_named("gb");
    *rom = (lcdemu_rom){.info = {"dump", "A ROM dump", count == MAX_CODES ? 2 : 1, graphic},
                        .rows = tables->rows,
                        .characters = tables->characters,
                        .present = tables->present,
                        .wide = graphic && gb ? gb->wide : NULL};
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
