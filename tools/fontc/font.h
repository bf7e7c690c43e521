/* What the font compiler reads from text art. docs/fonts.md describes the format. */
#ifndef LCDEMU_FONTC_FONT_H
#define LCDEMU_FONTC_FONT_H

#include "font/rom_data.h"

#include <stdio.h>

enum {
    MAX_CODES = 512,
    MAX_FONTS = 32,
    MAX_LOOKALIKES = 2048,
    MAX_SPELLINGS = 128,
    MAX_NAME = 32
};

typedef struct {
    bool defined;
    uint32_t character;
    uint8_t rows[LCDEMU_GLYPH_ROWS];
} glyph;

typedef struct {
    char name[MAX_NAME];
    unsigned width, code_count;
    glyph glyphs[MAX_CODES];
} font;

typedef struct {
    font fonts[MAX_FONTS];
    size_t font_count;
    rom_lookalike lookalikes[MAX_LOOKALIKES]; /* by `wanted`, then in the order written */
    size_t lookalike_count;
    rom_spelling spellings[MAX_SPELLINGS];
    size_t spelling_count;
} collection;

/* Adds one file, which may refer to those before it. A mistake is reported and ends the program with status 2. */
void read_art(collection *all, const char *path);

void write_tables(const collection *all, FILE *out);

#endif
