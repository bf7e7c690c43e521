/* From codes to glyphs, and from characters to codes. */
#include "compatibility/struct_size.h"
#include "font/rom_data.h"

#include <string.h>

/* The first pair with a key, or NULL. */
static const rom_pair *find_pair(const rom_pair *pairs, size_t count, uint32_t key) {
    size_t first = 0;
    for (size_t end = count; first < end;) {
        const size_t middle = first + (end - first) / 2;
        if (pairs[middle].key < key) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    return first < count && pairs[first].key == key ? &pairs[first] : NULL;
}

static bool wide_glyph(const rom_wide_set *set, uint16_t code, lcdemu_glyph *glyph) {
    const rom_pair *found = find_pair(set->by_code, set->count, code);
    if (!found) {
        return false;
    }
    glyph->character = found->value;
    if (!set->dots) {
        rom_wide_placeholder(glyph->rows);
        return true;
    }
    const uint64_t *dots = set->dots[found - set->by_code];
    for (unsigned y = 0; y < LCDEMU_GLYPH_ROWS; y++) {
        glyph->rows[y] = (uint16_t)(dots[y / 4] >> (48 - 16 * (y % 4)));
    }
    return true;
}

bool lcdemu_rom_glyph(const lcdemu_rom *rom, uint16_t code, lcdemu_glyph *glyph) {
    if (rom == NULL || glyph == NULL) {
        copy_struct(glyph, sizeof *glyph, NULL, 0);
        return false;
    }
    *glyph = (lcdemu_glyph){.width = rom->info.graphic ? 8 : 5, .character = ' '};
    if (rom->info.graphic && code >= LCDEMU_FIRST_WIDE_CODE) {
        glyph->width = 16;
        return rom->wide && wide_glyph(rom->wide, code, glyph);
    }
    if (code >= rom_code_count(rom) || !rom->present[code]) {
        return false;
    }
    for (unsigned y = 0; y < LCDEMU_GLYPH_ROWS; y++) {
        glyph->rows[y] = rom->rows[code][y];
    }
    glyph->character = rom->characters[code];
    return true;
}

static bool has_at(const lcdemu_rom *rom, unsigned code, uint32_t character) {
    return rom->characters[code] == character && rom->present[code];
}

static bool find_on_page(const lcdemu_rom *rom, uint32_t character, unsigned page, uint16_t *code) {
    const unsigned size = rom->info.graphic ? ROM_HALF_WIDTH_CODES : ROM_PAGE_CODES;
    const unsigned base = page * ROM_PAGE_CODES;
    if (character >= ' ' && character < size && has_at(rom, base + character, character)) {
        *code = (uint16_t)(base + character);
        return true;
    }
    for (unsigned candidate = base + ' '; candidate < base + size; candidate++) {
        if (has_at(rom, candidate, character)) {
            *code = (uint16_t)candidate;
            return true;
        }
    }
    /* The codes below the space come last, and downwards, as the lowest are CGRAM on most chips. */
    for (unsigned candidate = base + ' '; candidate-- > base;) {
        if (has_at(rom, candidate, character)) {
            *code = (uint16_t)candidate;
            return true;
        }
    }
    const rom_pair *wide = rom->wide ? find_pair(rom->wide->by_character, rom->wide->count, character) : NULL;
    if (wide) {
        *code = wide->value;
    }
    return wide != NULL;
}

static bool find_lookalike_on_page(const lcdemu_rom *rom, uint32_t character, unsigned page, uint16_t *code) {
    size_t count;
    const rom_lookalike *lookalikes = lcdemu_lookalikes(character, &count);
    for (size_t i = 0; i < count; i++) {
        if (find_on_page(rom, lookalikes[i].stand_in, page, code)) {
            return true;
        }
    }
    return false;
}

bool lcdemu_rom_encode(const lcdemu_rom *rom, uint32_t character, uint8_t page, uint16_t *code) {
    if (rom == NULL || code == NULL || character == LCDEMU_NO_CHARACTER) {
        return false;
    }
    if (rom->info.pages == 1) {
        return find_on_page(rom, character, 0, code) || find_lookalike_on_page(rom, character, 0, code);
    }
    const unsigned asked = page != 0;
    const unsigned other = 1 - asked;
    if (find_on_page(rom, character, asked, code)) {
        return true;
    }
    /* Where turning the page would change all the text on the screen, a look-alike is the better choice. */
    if (rom->one_page_at_a_time && find_lookalike_on_page(rom, character, asked, code)) {
        return true;
    }
    return find_on_page(rom, character, other, code) || find_lookalike_on_page(rom, character, asked, code) ||
           find_lookalike_on_page(rom, character, other, code);
}

/* The font compiler lets no ASCII character stand in for another, which spares most text the search. */
static bool stands_in_for(uint32_t shown, uint32_t wanted) {
    if ((shown | wanted) < 0x80) {
        return false;
    }
    size_t count;
    const rom_lookalike *lookalikes = lcdemu_lookalikes(wanted, &count);
    for (size_t i = 0; i < count; i++) {
        if (lookalikes[i].stand_in == shown) {
            return true;
        }
    }
    return false;
}

/* Only single-byte codes are compared: the dots of the others depend on the fonts that the build found. */
static bool has_same_dots(const lcdemu_rom *rom, uint16_t code, uint32_t character) {
    uint16_t own;
    return lcdemu_rom_encode(rom, character, code >= LCDEMU_SECOND_PAGE, &own) && own < rom_code_count(rom) &&
           memcmp(rom->rows[code], rom->rows[own], LCDEMU_GLYPH_ROWS) == 0;
}

static bool is_or_stands_in_for(uint32_t shown, uint32_t wanted) {
    return shown == wanted || stands_in_for(shown, wanted);
}

bool lcdemu_rom_shows(const lcdemu_rom *rom, uint16_t code, uint32_t character) {
    if (rom != NULL && code < rom_code_count(rom)) {
        return rom->present[code] &&
               (is_or_stands_in_for(rom->characters[code], character) || has_same_dots(rom, code, character));
    }
    lcdemu_glyph glyph;
    return lcdemu_rom_glyph(rom, code, &glyph) && is_or_stands_in_for(glyph.character, character);
}
