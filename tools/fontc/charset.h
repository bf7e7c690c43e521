/* The double-byte codes of the ST7920's ROM variants, and their Unicode characters. */
#ifndef LCDEMU_FONTC_CHARSET_H
#define LCDEMU_FONTC_CHARSET_H

#include "font/rom_data.h"

enum {
    MAX_WIDE_CODES = 8192 /* what the chip's ROM holds */
};

typedef struct {
    uint16_t first, last;
} wide_range;

typedef struct {
    const char *name;         /* as iconv knows it */
    const wide_range *ranges; /* rising, and ended by zeros */
    bool low_second_bytes;    /* 40-7E, as well as A1-FE */
    uint16_t font_mask;       /* turns a code into its place in an X11 font */
    uint16_t first_hanzi;
} charset;

extern const charset charset_gb2312, charset_big5;

/* Lists each code, rising, with its character, and returns their count. Where iconv cannot give the characters, they
 * are LCDEMU_NO_CHARACTER. */
size_t charset_list(const charset *set, rom_pair by_code[MAX_WIDE_CODES]);

#endif
