/* Shapes and lettering on a canvas, shared with the frontends. An alpha runs from 0 to 255. */
#ifndef LCDEMU_PICTURE_PAINT_H
#define LCDEMU_PICTURE_PAINT_H

#include <lcdemu/picture.h>

enum {
    PAINT_BLACK = 0x000000,
    PAINT_WHITE = 0xFFFFFF,
    PAINT_OPAQUE = 255,

    /* Letters are strokes on a grid, and a size is the grid's step in sixteenths of a pixel. */
    LETTER_PIXEL = 16,
    LETTER_ADVANCE = 7, /* in steps, as are the next two */
    LETTER_CAPITAL = 9,
    LETTER_HEIGHT = 12
};

static inline int paint_min(int a, int b) {
    return a < b ? a : b;
}

static inline int paint_max(int a, int b) {
    return a > b ? a : b;
}

static inline int paint_clamp(int value, int low, int high) {
    return paint_max(low, paint_min(value, high));
}

static inline uint32_t paint_mix(uint32_t under, uint32_t over, int alpha) {
    const uint32_t share = (uint32_t)(alpha + (alpha >> 7));
    const uint32_t red_blue = (under & 0xFF00FF) * (256 - share) + (over & 0xFF00FF) * share;
    const uint32_t green = (under & 0xFF00) * (256 - share) + (over & 0xFF00) * share;
    return (red_blue >> 8 & 0xFF00FF) | (green >> 8 & 0xFF00);
}

/* From 0 to 255. */
static inline int paint_brightness(uint32_t colour) {
    return (int)(((colour >> 16 & 0xFF) * 77 + (colour >> 8 & 0xFF) * 150 + (colour & 0xFF) * 29) >> 8);
}

static inline uint32_t *paint_row(const lcdemu_canvas *canvas, int y) {
    return canvas->pixels + (ptrdiff_t)y * canvas->stride;
}

static inline lcdemu_box paint_inset(lcdemu_box box, int by) {
    return (lcdemu_box){box.x + by, box.y + by, box.width - 2 * by, box.height - 2 * by};
}

/* The part of a box that is on the canvas. */
lcdemu_box lcdemu_paint_clip(const lcdemu_canvas *canvas, lcdemu_box box);

/* That part as a canvas of its own. */
lcdemu_canvas lcdemu_paint_part(const lcdemu_canvas *canvas, lcdemu_box box);

void lcdemu_paint_box(const lcdemu_canvas *canvas, lcdemu_box box, uint32_t colour, int alpha);
void lcdemu_paint_rounded(const lcdemu_canvas *canvas, lcdemu_box box, int radius, uint32_t colour, int alpha);
void lcdemu_paint_disc(const lcdemu_canvas *canvas, int x, int y, int radius, uint32_t colour);

/* Printable ASCII, with the top left of its first capital at x, y. */
void lcdemu_paint_text(const lcdemu_canvas *canvas, int x, int y, int size, uint32_t colour, const char *text);
int lcdemu_paint_text_width(int size, const char *text);

/* The square root, rounded down. */
int lcdemu_paint_root(int64_t square);

#endif
