/* The proportions of a module, in dots. A PNG without its text is read back by these, so they cannot change. */
#ifndef LCDEMU_PICTURE_MEASURES_H
#define LCDEMU_PICTURE_MEASURES_H

enum {
    GLASS_MARGIN = 3,
    BEZEL_SIDE = 5,
    BEZEL_TOP = 5,
    BOARD_SIDE = 3,
    BOARD_TOP = 11,
    BOARD_BOTTOM = 9,
    HEADER_LEFT = 13, /* to the first pin's centre */
    PIN_PITCH = 5,
    CHARACTER_PINS = 16,
    GRAPHIC_PINS = 20
};

#endif
