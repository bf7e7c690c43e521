/* The kinds of thing that a step can expect. Each knows how to read, judge, explain and update itself. */
#ifndef LCDEMU_SPEC_EXPECTATION_H
#define LCDEMU_SPEC_EXPECTATION_H

#include "spec/last_writes.h"
#include "spec/spec_edits.h"

/* The module at the moment of judging. */
typedef struct {
    const lcdemu *lcd;
    const last_writes *past;
    uint64_t time_ns;
    lcdemu_screen screen;
    unsigned searched_rows; /* a bit for each that is known not to hold the text of a "never" */
} view;

typedef enum {
    PROVES_SOMETHING,
    PROVES_LITTLE, /* worth a note */
    PROVES_NOTHING /* fails the spec */
} proof_value;

typedef struct expectation_kind expectation_kind;

typedef struct {
    const expectation_kind *kind;
    const document *file;
    const cJSON *value;
    void *data; /* the kind's own; one block, zeroed at first */
} expectation;

struct expectation_kind {
    const char *key;
    size_t data_size;
    bool takes_list; /* each item of a list is an expectation of its own */
    bool throughout; /* it must hold over a stretch of time, not at a moment */

    bool (*read)(expectation *self, failure *why);
    /* Before each run: what reading could not do without knowing the panel. It may change `data` only in the first
     * run, since those at the corners go side by side. May be NULL. */
    bool (*prepare)(const expectation *self, const lcdemu *lcd, failure *why);
    bool (*holds)(const expectation *self, const view *seen);
    /* Whether it asks for something not to be there, as it also is on a half-drawn screen. May be NULL. */
    bool (*expects_a_gap)(const expectation *self);
    /* After a run: whether a faulty program could have broken it, and why not. May be NULL. */
    proof_value (*judge_worth)(const expectation *self, const lcdemu *lcd, bool text_was_shown, failure *why);
    /* Ends the line that has been begun, and adds indented ones. */
    void (*explain)(const expectation *self, const view *seen, FILE *out);
    /* Turns the actual dots into the expected ones. May be NULL. */
    void (*draw)(const expectation *self, const view *seen, lcdemu_dots *dots);
    /* Makes it expect what is there. NULL if that is for a person to decide. */
    void (*update)(const expectation *self, const view *seen, spec_edits *changes);
};

extern const expectation_kind screen_expectation, row_expectation, shows_expectation, hides_expectation,
    never_expectation, cursor_expectation, backlight_expectation, glyph_expectation, image_expectation;

#endif
