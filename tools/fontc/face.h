/* A 16-dot bitmap font, read through FreeType. */
#ifndef LCDEMU_FONTC_FACE_H
#define LCDEMU_FONTC_FACE_H

#include <lcdemu/rom.h>

typedef struct face face;

/* Returns NULL on failure, with a reason that reads on from the file's name. */
face *face_open(const char *path, const char **problem);
void face_close(face *font);

/* The glyph at a place in the font's own encoding, with bit 15 as the left dot. Returns false if there is none.
 * Rising places are much the fastest, as a compressed font is unpacked again for each step back. */
bool face_glyph(const face *font, unsigned place, uint16_t rows[LCDEMU_GLYPH_ROWS]);

/* What the font says of its own copyright. */
const char *face_copyright(const face *font);

#endif
