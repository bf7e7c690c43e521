#include "font.h"
#include "lines.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    line at;
    collection *all;
    font *current;
    /* The strip of glyphs that rows of dots are being added to. */
    glyph *strip[MAX_WORDS / 2];
    unsigned strip_length, strip_rows;
} reader;

static font *current_font(const reader *in) {
    if (!in->current) {
        reject(&in->at, "glyphs need a \"font NAME WIDTH CODES\" line before them");
    }
    return in->current;
}

static const font *find_font(const collection *all, const char *name) {
    for (size_t i = 0; i < all->font_count; i++) {
        if (strcmp(all->fonts[i].name, name) == 0) {
            return &all->fonts[i];
        }
    }
    return NULL;
}

static glyph *define(const reader *in, unsigned code) {
    glyph *made = &current_font(in)->glyphs[code];
    if (made->defined) {
        reject(&in->at, "code %02X is defined twice", code);
    }
    made->defined = true;
    return made;
}

static glyph earlier_glyph(const reader *in, const font *source, unsigned code) {
    if (code >= source->code_count || !source->glyphs[code].defined) {
        reject(&in->at, "font %s has no glyph %02X so far", source->name, code);
    }
    return source->glyphs[code];
}

static void read_font(reader *in) {
    const line *at = &in->at;
    const char *name = at->words[1];
    if (strlen(name) >= MAX_NAME || name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")] || name[0] < 'a') {
        reject(at, "\"%s\" is not a short name of small letters and digits", name);
    }
    if (find_font(in->all, name)) {
        reject(at, "font %s is defined twice", name);
    }
    if (in->all->font_count == MAX_FONTS) {
        reject(at, "there are more than %d fonts", MAX_FONTS);
    }
    char *width_end, *count_end;
    const unsigned long width = strtoul(at->words[2], &width_end, 10);
    const unsigned long count = strtoul(at->words[3], &count_end, 10);
    if (*width_end || *count_end || (width != 5 && width != 8) || (count != 128 && count != 256 && count != 512)) {
        reject(at, "a font is 5 or 8 dots wide, and has 128, 256 or 512 codes");
    }
    in->current = &in->all->fonts[in->all->font_count++];
    memcpy(in->current->name, name, strlen(name) + 1);
    in->current->width = (unsigned)width;
    in->current->code_count = (unsigned)count;
}

static void fill(const reader *in, unsigned first_word, glyph with) {
    for (unsigned i = first_word; i < in->at.count; i++) {
        const code_range range = parse_range(&in->at, in->at.words[i], current_font(in)->code_count);
        for (unsigned code = range.first; code <= range.last; code++) {
            *define(in, code) = with;
        }
    }
}

static void read_blank(reader *in) {
    fill(in, 1, (glyph){.defined = true, .character = ' '});
}

static void read_repeat(reader *in) {
    const font *own = current_font(in);
    expect_word(&in->at, 2, "at");
    fill(in, 3, earlier_glyph(in, own, parse_code(&in->at, in->at.words[1], own->code_count)));
}

static void borrow(const reader *in, bool lowered) {
    enum {
        FIRST_CHARACTER = 4
    };
    const line *at = &in->at;
    const code_range range = parse_range(at, at->words[1], current_font(in)->code_count);
    const unsigned length = range.last - range.first + 1;
    const font *source = find_font(in->all, at->words[2]);
    if (!source || source->width != current_font(in)->width) {
        reject(at, "no font %s of this width has been read", at->words[2]);
    }
    const unsigned from = parse_code(at, at->words[3], source->code_count);
    if (at->count > FIRST_CHARACTER && at->count - FIRST_CHARACTER != length) {
        reject(at, "%u characters are given for %u codes", at->count - FIRST_CHARACTER, length);
    }
    for (unsigned i = 0; i < length; i++) {
        glyph copy = earlier_glyph(in, source, from + i);
        if (lowered) {
            if (copy.rows[LCDEMU_GLYPH_ROWS - 1]) {
                reject(at, "glyph %02X of %s is too tall to be lowered", from + i, source->name);
            }
            memmove(copy.rows + 1, copy.rows, LCDEMU_GLYPH_ROWS - 1);
            copy.rows[0] = 0;
        }
        if (at->count > FIRST_CHARACTER) {
            copy.character = parse_character(at, at->words[FIRST_CHARACTER + i]);
        }
        *define(in, range.first + i) = copy;
    }
}

static void read_same(reader *in) {
    borrow(in, false);
}

static void read_lowered(reader *in) {
    borrow(in, true);
}

static void add_lookalike(const reader *in, unsigned wanted_word, unsigned stand_in_word) {
    collection *all = in->all;
    const rom_lookalike pair = {parse_character(&in->at, in->at.words[wanted_word]),
                                parse_character(&in->at, in->at.words[stand_in_word])};
    if (pair.wanted == pair.stand_in || pair.wanted == LCDEMU_NO_CHARACTER || pair.stand_in == LCDEMU_NO_CHARACTER) {
        reject(&in->at, "look-alikes must be different characters");
    }
    if ((pair.wanted | pair.stand_in) < 0x80) {
        reject(&in->at, "one ASCII character must not stand in for another");
    }
    if (all->lookalike_count == MAX_LOOKALIKES) {
        reject(&in->at, "there are more than %d pairs of look-alikes", MAX_LOOKALIKES);
    }
    size_t place = all->lookalike_count++;
    for (; place > 0 && all->lookalikes[place - 1].wanted > pair.wanted; place--) {
        all->lookalikes[place] = all->lookalikes[place - 1];
    }
    all->lookalikes[place] = pair;
}

static void read_alike(reader *in) {
    for (unsigned wanted = 1; wanted < in->at.count; wanted++) {
        for (unsigned stand_in = 1; stand_in < in->at.count; stand_in++) {
            if (wanted != stand_in) {
                add_lookalike(in, wanted, stand_in);
            }
        }
    }
}

static void read_use(reader *in) {
    expect_word(&in->at, 2, "for");
    for (unsigned wanted = 3; wanted < in->at.count; wanted++) {
        add_lookalike(in, wanted, 1);
    }
}

static void read_spell(reader *in) {
    const line *at = &in->at;
    expect_word(at, 2, "as");
    if (in->all->spelling_count == MAX_SPELLINGS) {
        reject(at, "there are more than %d spellings", MAX_SPELLINGS);
    }
    rom_spelling *made = &in->all->spellings[in->all->spelling_count++];
    made->wanted = parse_character(at, at->words[1]);
    made->parts[0] = parse_character(at, at->words[3]);
    made->parts[1] = parse_character(at, at->words[4]);
}

static void start_strip(reader *in) {
    const line *at = &in->at;
    for (unsigned i = 0; i < at->count; i += 2) {
        glyph *made = define(in, parse_code(at, at->words[i], current_font(in)->code_count));
        if (i + 1 == at->count) {
            reject(at, "code %s has no character", at->words[i]);
        }
        made->character = parse_character(at, at->words[i + 1]);
        in->strip[in->strip_length++] = made;
    }
}

static void add_row(reader *in) {
    const line *at = &in->at;
    if (at->count != in->strip_length) {
        reject(at, "the row has dots for %u glyphs, under a heading of %u", at->count, in->strip_length);
    }
    if (in->strip_rows == LCDEMU_GLYPH_ROWS) {
        reject(at, "a glyph has at most %d rows", LCDEMU_GLYPH_ROWS);
    }
    const unsigned width = current_font(in)->width;
    for (unsigned i = 0; i < at->count; i++) {
        const char *dots = at->words[i];
        if (strspn(dots, ".#") != width || dots[width]) {
            reject(at, "\"%s\" is not %u dots, each . or #", dots, width);
        }
        unsigned row = 0;
        for (unsigned x = 0; x < width; x++) {
            row = row << 1 | (dots[x] == '#');
        }
        in->strip[i]->rows[in->strip_rows] = (uint8_t)row;
    }
    in->strip_rows++;
}

static void end_strip(reader *in) {
    if (in->strip_length > 0 && in->strip_rows == 0) {
        reject(&in->at, "the heading before has no rows of dots");
    }
    in->strip_length = in->strip_rows = 0;
}

static const struct {
    const char *keyword, *arguments;
    unsigned least_words, most_words;
    void (*read)(reader *in);
} statements[] = {
    {"font", "NAME WIDTH CODES", 4, 4, read_font},
    {"blank", "RANGE...", 2, MAX_WORDS, read_blank},
    {"repeat", "CODE at RANGE...", 4, MAX_WORDS, read_repeat},
    {"same", "RANGE FONT CODE [CHARACTER...]", 4, MAX_WORDS, read_same},
    {"lowered", "RANGE FONT CODE [CHARACTER...]", 4, MAX_WORDS, read_lowered},
    {"alike", "CHARACTER CHARACTER...", 3, MAX_WORDS, read_alike},
    {"use", "CHARACTER for CHARACTER...", 4, MAX_WORDS, read_use},
    {"spell", "CHARACTER as CHARACTER CHARACTER", 5, 5, read_spell},
};

static void read_line(reader *in) {
    const line *at = &in->at;
    const char *first = at->words[0];
    if (first[0] == '.' || first[0] == '#') {
        add_row(in);
        return;
    }
    end_strip(in);
    for (size_t i = 0; i < sizeof statements / sizeof statements[0]; i++) {
        if (strcmp(first, statements[i].keyword) == 0) {
            if (at->count < statements[i].least_words || at->count > statements[i].most_words) {
                reject(at, "expected \"%s %s\"", first, statements[i].arguments);
            }
            statements[i].read(in);
            return;
        }
    }
    start_strip(in);
}

void read_art(collection *all, const char *path) {
    reader in = {.at = {.file = fopen(path, "r"), .path = path}, .all = all};
    if (!in.at.file) {
        fprintf(stderr, "%s: %s\n", path, strerror(errno));
        exit(2);
    }
    while (next_line(&in.at)) {
        read_line(&in);
    }
    end_strip(&in);
    fclose(in.at.file);
}
