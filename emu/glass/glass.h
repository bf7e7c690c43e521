/* Between DDRAM addresses and places on the glass. A "glass address" is the DDRAM address that a place shows while
 * nothing is shifted, scrolled or reversed. */
#ifndef LCDEMU_GLASS_GLASS_H
#define LCDEMU_GLASS_GLASS_H

#include "core.h"

#include <lcdemu/screen.h>

enum {
    CHARACTER_TEXT_SIZE = 5,
    /* The ST7070's direction bits. */
    REVERSED_LINE_ONE = 8,
    REVERSED_LINE_TWO = 4,
    REVERSED_FIRST_SEGMENTS = 2,
    REVERSED_SECOND_SEGMENTS = 1
};

unsigned lcdemu_panel_controllers(const lcdemu_panel *panel);
bool lcdemu_has_second_line(const lcdemu_panel *panel);
const char *lcdemu_panel_problem(const lcdemu_panel *panel);

/* Fills in lcd->places. */
void lcdemu_map_addresses_to_glass(lcdemu *lcd);

/* The character that a DDRAM byte stands for, as UTF-8. Returns false if it has none. */
bool lcdemu_transfer_character(const lcdemu *lcd, const lcdemu_transfer *transfer, char text[CHARACTER_TEXT_SIZE]);

/* Whether the blink is in its second, dark half. */
bool lcdemu_blink_is_dark(const lcdemu *lcd, const chip *self, uint64_t time_ns);

void lcdemu_character_dots(const lcdemu *lcd, uint64_t time_ns, lcdemu_dots *dots);
void lcdemu_graphic_dots(const lcdemu *lcd, uint64_t time_ns, lcdemu_dots *dots);

/* What a call that writes text returns when it was given NULL. */
static inline const char *empty_text(char *text) {
    if (text != NULL) {
        text[0] = '\0';
    }
    return text;
}

static inline bool is_showing(const chip *self) {
    return self->reg.display && !self->reg.standby;
}

static inline bool is_lit(const lcdemu *lcd) {
    return lcd->backlight && lcd->ignoring != IGNORING_UNPOWERED;
}

static inline bool is_tall(const chip *self) {
    return self->reg.tall_font && !self->reg.two_lines;
}

static inline unsigned glass_address(const lcdemu_panel *panel, unsigned row, unsigned column) {
    if (panel->split_column != 0 && column >= panel->split_column) {
        return panel->split_address + column - panel->split_column;
    }
    return panel->row_address[row] + (panel->graphic ? column / 2 : column);
}

/* An ST7070 can reverse each of its two groups of 40 segments, which are 8 cells. */
static inline bool is_mirrored(const chip *self, unsigned position) {
    return position < 16 &&
           (self->reg.direction & (position < 8 ? REVERSED_FIRST_SEGMENTS : REVERSED_SECOND_SEGMENTS)) != 0;
}

/* The DDRAM address that a glass address shows; -1 if its line is not scanned. */
static inline int character_address_at(const chip *self, unsigned glass) {
    const unsigned line = glass & SECOND_LINE;
    const unsigned position = glass - line;
    const unsigned length = cells_in_line(&self->reg);
    const unsigned shifted = (RARELY(is_mirrored(self, position)) ? position ^ 7 : position) + self->reg.shift;
    if (line != 0 && !self->reg.two_lines) {
        return -1;
    }
    return (int)(line + (shifted < length ? shifted : shifted - length));
}

/* For text, a scroll counts to the nearest whole line. */
static inline unsigned scrolled_lines(const chip *self) {
    return (self->reg.scroll + 8U) / 16;
}

static inline unsigned word_address_at(const chip *self, unsigned glass) {
    return (glass / ST7920_LINE_WORDS + scrolled_lines(self)) % 4 * ST7920_LINE_WORDS +
           (glass + self->reg.shift) % ST7920_LINE_WORDS;
}

/* Where a DDRAM address shows now. */
static inline place place_of(const lcdemu *lcd, unsigned controller, unsigned address) {
    const chip *self = &lcd->chips[controller];
    const place *places = lcd->places[controller];
    if (self->set == SET_ST7920) {
        return places[(address / ST7920_LINE_WORDS + 4 - scrolled_lines(self)) % 4 * ST7920_LINE_WORDS +
                      (address + ST7920_LINE_WORDS - self->reg.shift) % ST7920_LINE_WORDS];
    }
    const unsigned line = self->reg.two_lines ? address & SECOND_LINE : 0;
    const unsigned length = cells_in_line(&self->reg);
    const unsigned offset = address - line;
    const unsigned position = offset >= self->reg.shift ? offset - self->reg.shift : offset + length - self->reg.shift;
    if (offset >= length || position >= LINE_CELLS) {
        return (place){LCDEMU_OFF_GLASS, LCDEMU_OFF_GLASS};
    }
    return places[line + (RARELY(is_mirrored(self, position)) ? position ^ 7 : position)];
}

/* Which CGRAM glyph a character chip's cell shows; -1 for a ROM glyph. */
static inline int cgram_glyph(const chip *self, uint16_t cell) {
    if (cell >= (self->set == SET_KB1013VG6 ? 8 : 16)) {
        return -1;
    }
    return is_tall(self) ? cell >> 1 & 3 : cell & 7;
}

/* The ROM code of a character chip's cell. The ST7070 stores the page with each cell; the KB1013VG6 has one for all. */
static inline uint16_t rom_code(const lcdemu_rom_info *rom, const chip *self, uint16_t cell) {
    const unsigned page = self->set == SET_KB1013VG6 && self->reg.page != 0 ? LCDEMU_SECOND_PAGE : 0;
    return (uint16_t)(rom->pages > 1 ? cell | page : cell & 0xFFU);
}

#endif
