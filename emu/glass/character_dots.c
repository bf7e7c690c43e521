/* The dots of a character panel. Eight rows of a glyph travel as the byte lanes of one word, so that a cell is
 * placed with one shift. */
#include "font/rom_data.h"
#include "glass/glass.h"

#include <string.h>

enum {
    CELL_WIDTH = 5,
    BAND_ROWS = 8,
    TALL_ROWS = 11,
    ALL_DOTS = 0x1F
};

typedef union {
    uint64_t word;
    uint8_t rows[BAND_ROWS];
} band;

static uint64_t in_every_lane(unsigned byte) {
    return byte * UINT64_C(0x0101010101010101);
}

static band glyph_band(const lcdemu *lcd, const chip *self, uint16_t cell, unsigned first_row) {
    band dots;
    const int glyph = cgram_glyph(self, cell);
    if (glyph < 0) {
        memcpy(dots.rows, lcd->rom->rows[rom_code(&lcd->rom->info, self, cell)] + first_row, BAND_ROWS);
    } else {
        const uint16_t *rows = self->reg.cgram + (size_t)glyph * (is_tall(self) ? 16 : 8) + first_row;
        for (size_t y = 0; y < BAND_ROWS; y++) {
            dots.rows[y] = (uint8_t)rows[y];
        }
    }
    dots.word &= in_every_lane(ALL_DOTS);
    return dots;
}

/* On a KB1013VG6 with both on, only the underline blinks. */
static band add_cursor(const chip *self, band dots, unsigned first_row, bool dark) {
    const bool underline_blinks = self->set == SET_KB1013VG6 && self->reg.cursor && self->reg.blink;
    const unsigned last_row = is_tall(self) ? TALL_ROWS - 1 : BAND_ROWS - 1;
    if (dark && !underline_blinks) {
        dots.word = in_every_lane(ALL_DOTS);
    }
    if (self->reg.cursor && !(dark && underline_blinks) && last_row - first_row < BAND_ROWS) {
        dots.rows[last_row - first_row] = ALL_DOTS;
    }
    return dots;
}

static band reverse(const chip *self, band dots, unsigned glass) {
    const bool flipped = (self->reg.direction & (glass < SECOND_LINE ? REVERSED_LINE_ONE : REVERSED_LINE_TWO)) != 0;
    const bool mirrored = is_mirrored(self, glass % SECOND_LINE);
    band result;
    for (size_t y = 0; y < BAND_ROWS; y++) {
        const unsigned row = dots.rows[flipped ? BAND_ROWS - 1 - y : y];
        result.rows[y] =
            (uint8_t)(mirrored ? row >> 4 | (row >> 2 & 2) | (row & 4) | (row << 2 & 8) | (row << 4 & 16) : row);
    }
    return result;
}

static void gather(const lcdemu *lcd, unsigned row, unsigned first_row, uint64_t time_ns, band cells[]) {
    const lcdemu_panel *panel = &lcd->config.panel;
    const chip *self = &lcd->chips[panel->row_controller[row]];
    const int cursor = self->reg.cursor || self->reg.blink ? self->reg.ac : -1;
    const unsigned columns = is_showing(self) && (first_row == 0 || is_tall(self)) ? panel->columns : 0;
    for (unsigned column = 0; column < columns; column++) {
        const unsigned glass = glass_address(panel, row, column);
        const int address = character_address_at(self, glass);
        if (address < 0) {
            continue;
        }
        band dots = glyph_band(lcd, self, self->reg.ddram[chip_cell(self, (unsigned)address)], first_row);
        if (RARELY(address == cursor)) {
            dots = add_cursor(self, dots, first_row, lcdemu_blink_is_dark(lcd, self, time_ns));
        }
        cells[column] = RARELY(self->reg.direction != 0) ? reverse(self, dots, glass) : dots;
    }
}

/* Eight cells make five bytes of each dot row. */
static void pack(const band cells[], unsigned columns, unsigned height, uint8_t (*bits)[LCDEMU_MAX_WIDTH / 8]) {
    for (size_t group = 0; group * 8 < columns; group++) {
        const band *c = cells + group * 8;
        const band bytes[CELL_WIDTH] = {
            {c[0].word << 3 | (c[1].word >> 2 & in_every_lane(0x07))},
            {(c[1].word & in_every_lane(0x03)) << 6 | c[2].word << 1 | (c[3].word >> 4 & in_every_lane(0x01))},
            {(c[3].word & in_every_lane(0x0F)) << 4 | (c[4].word >> 1 & in_every_lane(0x0F))},
            {(c[4].word & in_every_lane(0x01)) << 7 | c[5].word << 2 | (c[6].word >> 3 & in_every_lane(0x03))},
            {(c[6].word & in_every_lane(0x07)) << 5 | c[7].word},
        };
        for (size_t y = 0; y < height; y++) {
            for (size_t i = 0; i < CELL_WIDTH; i++) {
                bits[y][group * CELL_WIDTH + i] = bytes[i].rows[y];
            }
        }
    }
}

void lcdemu_character_dots(const lcdemu *lcd, uint64_t time_ns, lcdemu_dots *dots) {
    const lcdemu_panel *panel = &lcd->config.panel;
    const unsigned height = is_tall(&lcd->chips[0]) && !lcdemu_has_second_line(panel) ? TALL_ROWS : BAND_ROWS;
    dots->cell_width = CELL_WIDTH;
    dots->cell_height = (uint8_t)height;
    dots->width = (uint16_t)(panel->columns * CELL_WIDTH);
    dots->height = (uint16_t)(panel->rows * height);
    for (unsigned row = 0; row < panel->rows; row++) {
        for (unsigned first_row = 0; first_row < height; first_row += BAND_ROWS) {
            band cells[LCDEMU_MAX_COLUMNS] = {{0}};
            gather(lcd, row, first_row, time_ns, cells);
            pack(cells, panel->columns, first_row == 0 ? BAND_ROWS : height - BAND_ROWS,
                 &dots->bits[row * height + first_row]);
        }
    }
}
