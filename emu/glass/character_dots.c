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

static band cgram_band(const chip *self, int glyph, unsigned first_row) {
    const uint16_t *rows = self->reg.cgram + (size_t)glyph * (is_tall(self) ? 16 : 8) + first_row;
    band dots;
    for (size_t y = 0; y < BAND_ROWS; y++) {
        dots.rows[y] = (uint8_t)rows[y];
    }
    return dots;
}

static void draw_cells(const lcdemu *lcd, const chip *self, const uint16_t *codes, size_t count, unsigned first_row,
                       band *restrict cells) {
    const lcdemu_rom rom = *lcd->rom;
    for (size_t i = 0; i < count; i++) {
        const int glyph = cgram_glyph(self, codes[i]);
        band dots;
        if (RARELY(glyph >= 0)) {
            dots = cgram_band(self, glyph, first_row);
        } else {
            memcpy(dots.rows, rom.rows[rom_code(&rom.info, self, codes[i])] + first_row, BAND_ROWS);
        }
        cells[i].word = dots.word & in_every_lane(ALL_DOTS);
    }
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

/* The cells of one line, by position: they are a stretch of DDRAM that wraps at most once. */
static void draw_line(const lcdemu *lcd, const chip *self, unsigned line, unsigned first_row, uint64_t time_ns,
                      band cells[LINE_CELLS]) {
    const lcdemu_state *reg = &self->reg;
    const unsigned length = cells_in_line(reg);
    const uint16_t *codes = reg->ddram + chip_cell(self, line);
    const size_t before_wrap = length - reg->shift < LINE_CELLS ? length - reg->shift : LINE_CELLS;
    draw_cells(lcd, self, codes + reg->shift, before_wrap, first_row, cells);
    draw_cells(lcd, self, codes, LINE_CELLS - before_wrap, first_row, cells + before_wrap);
    if ((reg->cursor || reg->blink) && reg->ac - line < length) {
        const unsigned position = (reg->ac - line + length - reg->shift) % length;
        if (position < LINE_CELLS) {
            cells[position] = add_cursor(self, cells[position], first_row, lcdemu_blink_is_dark(lcd, self, time_ns));
        }
    }
    if (RARELY(reg->direction != 0)) {
        band normal[LINE_CELLS];
        memcpy(normal, cells, sizeof normal);
        for (unsigned position = 0; position < LINE_CELLS; position++) {
            cells[position] =
                reverse(self, normal[is_mirrored(self, position) ? position ^ 7 : position], line + position);
        }
    }
}

/* Fills in a controller's cells, by glass address. */
static void draw_lines(const lcdemu *lcd, const chip *self, unsigned first_row, uint64_t time_ns, band glass[]) {
    for (unsigned line = 0; line <= SECOND_LINE; line += SECOND_LINE) {
        if (is_showing(self) && (first_row == 0 || is_tall(self)) && (line == 0 || self->reg.two_lines)) {
            draw_line(lcd, self, line, first_row, time_ns, glass + line);
        } else {
            memset(glass + line, 0, LINE_CELLS * sizeof glass[0]);
        }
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

static void pack_row(const lcdemu_panel *panel, unsigned row, const band glass[], unsigned height,
                     uint8_t (*bits)[LCDEMU_MAX_WIDTH / 8]) {
    const size_t first_part = panel->split_column != 0 ? panel->split_column : panel->columns;
    band cells[LCDEMU_MAX_COLUMNS + 7];
    memcpy(cells, glass + panel->row_address[row], first_part * sizeof cells[0]);
    if (panel->split_column != 0) {
        memcpy(cells + first_part, glass + panel->split_address, (panel->columns - first_part) * sizeof cells[0]);
    }
    memset(cells + panel->columns, 0, 7 * sizeof cells[0]);
    pack(cells, panel->columns, height, bits);
}

void lcdemu_character_dots(const lcdemu *lcd, uint64_t time_ns, lcdemu_dots *dots) {
    const lcdemu_panel *panel = &lcd->config.panel;
    const unsigned height = is_tall(&lcd->chips[0]) && !lcdemu_has_second_line(panel) ? TALL_ROWS : BAND_ROWS;
    dots->cell_width = CELL_WIDTH;
    dots->cell_height = (uint8_t)height;
    dots->width = (uint16_t)(panel->columns * CELL_WIDTH);
    dots->height = (uint16_t)(panel->rows * height);
    for (unsigned first_row = 0; first_row < height; first_row += BAND_ROWS) {
        band glass[LCDEMU_MAX_CONTROLLERS][SECOND_LINE + LINE_CELLS];
        for (unsigned i = 0; i < lcd->controllers; i++) {
            draw_lines(lcd, &lcd->chips[i], first_row, time_ns, glass[i]);
        }
        for (unsigned row = 0; row < panel->rows; row++) {
            pack_row(panel, row, glass[panel->row_controller[row]], first_row == 0 ? BAND_ROWS : height - BAND_ROWS,
                     &dots->bits[row * height + first_row]);
        }
    }
}
