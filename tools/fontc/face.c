#include "face.h"

#ifdef LCDEMU_HAVE_FREETYPE

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_BDF_H

#include <stdlib.h>
#include <string.h>

enum {
    CELL = 16,
    SUBPIXELS = 64
};

struct face {
    FT_Library library;
    FT_Face face;
};

static const char *load(face *font, const char *path) {
    if (FT_Init_FreeType(&font->library) != 0 || FT_New_Face(font->library, path, 0, &font->face) != 0) {
        return "cannot be read as a font";
    }
    FT_Face loaded = font->face;
    if (loaded->num_fixed_sizes < 1 || loaded->available_sizes[0].height < CELL - 1 ||
        loaded->available_sizes[0].height > CELL || FT_Select_Size(loaded, 0) != 0) {
        return "is not a 16-dot bitmap font";
    }
    if (loaded->num_charmaps < 1 || loaded->charmaps[0]->encoding == FT_ENCODING_UNICODE ||
        FT_Set_Charmap(loaded, loaded->charmaps[0]) != 0) {
        return "is not indexed by GB2312 or BIG5 codes";
    }
    return NULL;
}

face *face_open(const char *path, const char **problem) {
    face *font = calloc(1, sizeof *font);
    *problem = font ? load(font, path) : "does not fit in memory";
    if (*problem) {
        face_close(font);
        return NULL;
    }
    return font;
}

void face_close(face *font) {
    if (font) {
        FT_Done_FreeType(font->library); /* and its faces */
        free(font);
    }
}

bool face_glyph(const face *font, unsigned place, uint16_t rows[LCDEMU_GLYPH_ROWS]) {
    const FT_UInt index = FT_Get_Char_Index(font->face, place);
    if (index == 0 || FT_Load_Glyph(font->face, index, FT_LOAD_DEFAULT) != 0) {
        return false;
    }
    const struct FT_GlyphSlotRec_ *slot = font->face->glyph;
    const FT_Bitmap *bitmap = &slot->bitmap;
    if (bitmap->pixel_mode != FT_PIXEL_MODE_MONO || bitmap->pitch < 0) {
        return false;
    }
    /* A font may store only the inked part of a glyph. One of 15 rows leaves the last blank. */
    const long top = font->face->size->metrics.ascender / SUBPIXELS - slot->bitmap_top;
    memset(rows, 0, LCDEMU_GLYPH_ROWS * sizeof *rows);
    for (unsigned y = 0; y < bitmap->rows; y++) {
        const unsigned char *bytes = bitmap->buffer + (size_t)y * (size_t)bitmap->pitch;
        for (unsigned x = 0; x < bitmap->width; x++) {
            const long row = top + (long)y, column = slot->bitmap_left + (long)x;
            if ((bytes[x / 8] & (0x80U >> x % 8)) && row >= 0 && row < CELL && column >= 0 && column < CELL) {
                rows[row] |= (uint16_t)(0x8000U >> column);
            }
        }
    }
    return true;
}

const char *face_copyright(const face *font) {
    BDF_PropertyRec property;
    const bool stated = FT_Get_BDF_Property(font->face, "COPYRIGHT", &property) == 0 &&
                        property.type == BDF_PROPERTY_TYPE_ATOM && property.u.atom;
    return stated ? property.u.atom : "The font states no copyright.";
}

#else

/* No font opens, so the others are never given one. */
face *face_open(const char *path, const char **problem) {
    (void)path;
    *problem = "cannot be read without FreeType (Debian: libfreetype-dev)";
    return NULL;
}

void face_close(face *font) {
    (void)font;
}

bool face_glyph(const face *font, unsigned place, uint16_t rows[LCDEMU_GLYPH_ROWS]) {
    (void)font, (void)place, (void)rows;
    return false;
}

const char *face_copyright(const face *font) {
    (void)font;
    return "";
}

#endif
