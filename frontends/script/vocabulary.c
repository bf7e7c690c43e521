#include "script/vocabulary.h"

#include "script/header.h"

#include <string.h>

enum {
    LONGEST_WORD = 16
};

static const word *const tables[] = {screen_words, bus_words, art_words};
static const char *const block_words[] = {"repeat", "end"};

/* What other libraries and languages call the same thing. */
static const char *const synonyms[][2] = {
    {"command", "cmd"},   {"instruction", "cmd"}, {"write", "data"},       {"byte", "data"},   {"delay", "wait"},
    {"sleep", "wait"},    {"pause", "wait"},      {"cls", "clear"},        {"begin", "init"},  {"setcursor", "goto"},
    {"locate", "goto"},   {"move", "goto"},       {"puts", "text"},        {"string", "text"}, {"println", "print"},
    {"loop", "repeat"},   {"for", "repeat"},      {"createchar", "glyph"}, {"char", "glyph"},  {"scroll", "shift"},
    {"status", "read"},   {"busy", "poll"},       {"rect", "box"},         {"pixel", "draw"},  {"plot", "draw"},
    {"endrepeat", "end"}, {"done", "end"},        {"i2c", "raw"},          {"spi", "raw"},
};

static const word *word_at(size_t index) {
    for (size_t table = 0; table < sizeof tables / sizeof tables[0]; table++) {
        for (const word *each = tables[table]; each->name != NULL; each++) {
            if (index-- == 0) {
                return each;
            }
        }
    }
    return NULL;
}

const word *vocabulary_find(const char *keyword) {
    for (size_t table = 0; table < sizeof tables / sizeof tables[0]; table++) {
        for (const word *each = tables[table]; each->name != NULL; each++) {
            if (strcmp(each->name, keyword) == 0) {
                return each;
            }
        }
    }
    return NULL;
}

bool vocabulary_has(const char *keyword) {
    return vocabulary_find(keyword) != NULL || strcmp(keyword, "repeat") == 0 || strcmp(keyword, "end") == 0;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Letters added, dropped, changed or swapped. */
static size_t edits_between(const char *a, const char *b) {
    const size_t a_length = strlen(a);
    const size_t b_length = strlen(b);
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] =
                smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_length][b_length];
}

static void consider(const char *keyword, const char *candidate, const char **best, size_t *fewest) {
    const size_t edits = edits_between(keyword, candidate);
    if (edits < *fewest) {
        *best = candidate;
        *fewest = edits;
    }
}

const char *vocabulary_suggest(const char *keyword) {
    for (size_t i = 0; i < sizeof synonyms / sizeof synonyms[0]; i++) {
        if (strcmp(keyword, synonyms[i][0]) == 0) {
            return synonyms[i][1];
        }
    }
    if (strlen(keyword) > LONGEST_WORD) {
        return NULL;
    }
    const char *best = NULL;
    size_t fewest = strlen(keyword) < 6 ? 2 : 3;
    for (size_t i = 0; word_at(i) != NULL; i++) {
        consider(keyword, word_at(i)->name, &best, &fewest);
    }
    for (size_t i = 0; i < sizeof block_words / sizeof block_words[0]; i++) {
        consider(keyword, block_words[i], &best, &fewest);
    }
    for (size_t i = 0; i < HEADER_WORD_COUNT; i++) {
        consider(keyword, header_words[i], &best, &fewest);
    }
    return best;
}

bool vocabulary_refuse(const char *keyword, failure *why) {
    if (header_word_named(keyword) != HEADER_WORD_COUNT) {
        return fail(why, "`%s` describes the module, so it belongs before a script's first statement", keyword);
    }
    const char *meant = vocabulary_suggest(keyword);
    fail(why, "unknown word '%.40s'; ", keyword);
    if (meant != NULL) {
        return fail_more(why, "did you mean '%s'?", meant);
    }
    fail_more(why, "the words are");
    for (size_t i = 0; word_at(i) != NULL; i++) {
        fail_more(why, " %s", word_at(i)->name);
    }
    return fail_more(why, " repeat end");
}
