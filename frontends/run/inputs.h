/* The kinds of input, told apart by content. */
#ifndef LCDEMU_RUN_INPUTS_H
#define LCDEMU_RUN_INPUTS_H

#include "run/source.h"

typedef struct {
    source_recogniser *recognise;
    source_opener *open;
    bool recorded; /* its pins do not depend on the module that it is played on */
} input_kind;

const input_kind *input_kind_of(stream *in, failure *why);

#endif
