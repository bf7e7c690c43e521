/* A generated file, which a failure never leaves half written for the next build to trust. */
#ifndef LCDEMU_FONTC_OUTPUT_H
#define LCDEMU_FONTC_OUTPUT_H

#include <stdio.h>

typedef struct {
    FILE *file;
    const char *path;
    char draft[FILENAME_MAX];
} output;

/* On failure, both report the cause and end the program with status 2. */
void output_open(output *out, const char *path);
void output_finish(output *out);

#endif
