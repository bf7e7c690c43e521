/* A test spec, as read from its JSON. The format is described in docs/specs.md. */
#ifndef LCDEMU_SPEC_SPEC_H
#define LCDEMU_SPEC_SPEC_H

#include "player/options.h"
#include "spec/expectation.h"

enum {
    SPEC_VERSION = 1,
    PIN_NAME_SIZE = 32,
    MAX_PIN_CHANGES = 8 /* in one step */
};

typedef enum {
    STEP_AT,      /* at time_ns */
    STEP_AFTER,   /* time_ns after the step before */
    STEP_WITHIN,  /* as soon as it holds, and no later than that */
    STEP_IN_TURN, /* as soon as it holds, with no time given */
    STEP_AT_END,
    STEP_UNTIMED /* it expects nothing at any one moment */
} step_timing;

typedef struct {
    const cJSON *value;
    char pin[PIN_NAME_SIZE];
    char volts[PIN_NAME_SIZE]; /* for an analogue input, else empty */
    const char *send;          /* for the UART, which takes the place of a pin; else NULL */
    int level;                 /* 0 or 1; negative lets go */
    uint64_t hold_ns;          /* for a press; 0 leaves the pin at its level */
} pin_change;

typedef struct {
    const cJSON *value;
    const char *name; /* may be NULL */
    step_timing timing;
    uint64_t time_ns;
    bool waits; /* it has an expectation for one moment */
    pin_change pins[MAX_PIN_CHANGES];
    size_t pin_count;
    expectation *expectations;
    size_t expectation_count;
} step;

/* It points into itself, so it must stay where it was read. */
typedef struct {
    document file;
    const char *name; /* may be NULL */
    char *input;      /* as seen from the working folder; or a program's name */
    const char **program_words;
    char *program_folder;
    options given;
    cJSON *option_texts; /* keeps the strings that `given` borrows */
    bool strict;
    bool corners;
    step *steps;
    size_t step_count;
} spec;

/* Reads a spec from its `file`, which must be loaded and is all that is set. Free it whatever the result. */
bool spec_read(spec *test, failure *why);
void spec_free(spec *test);

/* The latest time that the steps can reach before they wait for the end, if a STEP_IN_TURN takes `in_turn_ns`. */
uint64_t spec_span(const spec *test, uint64_t in_turn_ns);

static inline bool step_has_time(const step *which) {
    return which->timing == STEP_AT || which->timing == STEP_AFTER || which->timing == STEP_WITHIN;
}

static inline bool step_is_waiting(const step *which) {
    return which->waits && (which->timing == STEP_WITHIN || which->timing == STEP_IN_TURN);
}

/* 0 unless it presses a button. */
static inline uint64_t step_hold_ns(const step *which) {
    return which->pins[0].hold_ns;
}

/* Whether an option's value is a file's path, and so relative to the spec. `path` is where that file would be. */
bool option_names_file(const char *name, const char *value, const char *path);

/* The parts of spec_read(). */
bool spec_read_options(spec *test, failure *why);
bool step_read(step *next, const document *file, const cJSON *value, failure *why);
void step_free(step *done);

#endif
