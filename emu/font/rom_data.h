/* The inside of a ROM, for the renderer's inner loops. */
#ifndef LCDEMU_FONT_ROM_DATA_H
#define LCDEMU_FONT_ROM_DATA_H

#include <lcdemu/rom.h>

struct lcdemu_rom {
    lcdemu_rom_info info;
    /* By single-byte code: 256 a page, or 128 on the ST7920. */
    const uint8_t (*rows)[LCDEMU_GLYPH_ROWS];
    const uint32_t *characters;
};

#endif
