/* A text-art file as lines of words, and the values that words stand for. */
#ifndef LCDEMU_FONTC_LINES_H
#define LCDEMU_FONTC_LINES_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum {
    MAX_LINE = 1024,
    MAX_WORDS = MAX_LINE / 2
};

typedef struct {
    FILE *file;
    const char *path;
    unsigned number;
    char text[MAX_LINE];
    const char *words[MAX_WORDS];
    unsigned count;
} line;

typedef struct {
    unsigned first, last;
} code_range;

/* Reads the next line that has words, leaving comments out. Returns false at the end of the file. */
bool next_line(line *at);

/* Reports a mistake with its file and line, and ends the program with status 2. */
#if defined(__GNUC__)
__attribute__((format(printf, 2, 3)))
#endif
_Noreturn void
reject(const line *at, const char *format, ...);

void expect_word(const line *at, unsigned index, const char *word);

/* "41" or "41-5A", below `code_count`. */
code_range parse_range(const line *at, const char *word, unsigned code_count);
unsigned parse_code(const line *at, const char *word, unsigned code_count);

/* "A", "U+0041" or "none". */
uint32_t parse_character(const line *at, const char *word);

#endif
