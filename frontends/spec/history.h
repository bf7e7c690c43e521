/* The transfer that last wrote each byte of RAM, so that a failure can name it. */
#ifndef LCDEMU_SPEC_HISTORY_H
#define LCDEMU_SPEC_HISTORY_H

#include <lcdemu/lcdemu.h>
#include <stdio.h>

typedef struct history history;

/* NULL without memory. The caller frees it. */
history *history_create(void);
void history_note(history *past, const lcdemu_transfer *transfer);

/* Each prints a line that says when, and by which transfer, something was last written. */
void history_tell_cell(const history *past, const lcdemu *lcd, const lcdemu_cell *cell, FILE *out);
void history_tell_cgram(const history *past, const lcdemu *lcd, unsigned controller, unsigned address, FILE *out);

/* Prints nothing, and returns false, unless the dot's GDRAM word was written after `since_ns`. */
bool history_tell_dot(const history *past, const lcdemu *lcd, unsigned x, unsigned y, uint64_t since_ns, FILE *out);

#endif
