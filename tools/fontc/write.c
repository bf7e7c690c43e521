#include "font.h"

static void write_font(const font *source, FILE *out) {
    fprintf(out, "static const uint8_t %s_rows[%u][LCDEMU_GLYPH_ROWS] = {\n", source->name, source->code_count);
    for (unsigned code = 0; code < source->code_count; code++) {
        for (unsigned y = 0; y < LCDEMU_GLYPH_ROWS; y++) {
            fprintf(out, "%c%d", y == 0 ? '{' : ',', source->glyphs[code].rows[y]);
        }
        fputs("},\n", out);
    }
    fprintf(out, "};\nstatic const uint32_t %s_characters[%u] = {\n", source->name, source->code_count);
    for (unsigned code = 0; code < source->code_count; code++) {
        const glyph *each = &source->glyphs[code];
        fprintf(out, "0x%X,\n", each->defined ? (unsigned)each->character : (unsigned)' ');
    }
    fprintf(out, "};\nstatic const bool %s_present[%u] = {\n", source->name, source->code_count);
    for (unsigned code = 0; code < source->code_count; code++) {
        fprintf(out, "%d,\n", source->glyphs[code].defined);
    }
    fputs("};\n", out);
}

void write_tables(const collection *all, FILE *out) {
    fputs("/* Made by fontc from the text art in fonts/. */\n", out);
    for (size_t i = 0; i < all->font_count; i++) {
        write_font(&all->fonts[i], out);
    }
    if (all->lookalike_count > 0) {
        fputs("static const rom_lookalike lookalikes[] = {\n", out);
        for (size_t i = 0; i < all->lookalike_count; i++) {
            fprintf(out, "{0x%X,0x%X},\n", (unsigned)all->lookalikes[i].wanted, (unsigned)all->lookalikes[i].stand_in);
        }
        fputs("};\n", out);
    }
    if (all->spelling_count > 0) {
        fputs("static const rom_spelling spellings[] = {\n", out);
        for (const rom_spelling *each = all->spellings; each < all->spellings + all->spelling_count; each++) {
            fprintf(out, "{0x%X,{0x%X,0x%X}},\n", (unsigned)each->wanted, (unsigned)each->parts[0],
                    (unsigned)each->parts[1]);
        }
        fputs("};\n", out);
    }
}
