/* A simulator's counters make the text under most times new, or too long to look up. But it keeps its shape: only the
 * 0s and 1s of signals that are not selected differ, and those do nothing. */
#ifndef LCDEMU_INPUTS_CAPTURE_FORMATS_VCD_VCD_SHAPES_H
#define LCDEMU_INPUTS_CAPTURE_FORMATS_VCD_VCD_SHAPES_H

#include "inputs/capture/formats/vcd/vcd_signals.h"

enum {
    CACHE_TEXT_SIZE = 32, /* the longest text that is looked up as it is */
    LONGEST_SHAPE = 128,
    SHAPE_SLOT_BITS = 8
};

/* What the changes under one time do to the selected wires. */
typedef struct {
    uint64_t untouched, levels, floating;
} vcd_effect;

typedef struct {
    vcd_effect effect;
    size_t length;
    uint8_t text[LONGEST_SHAPE];
    uint8_t fixed[LONGEST_SHAPE]; /* the bits of it that must be the same */
} vcd_shape;

/* It starts as all zeros, but for the two pointers. */
typedef struct {
    const vcd_signals *signals;
    const selection *selected;
    vcd_effect of_long_text;
    vcd_shape slots[1 << SHAPE_SLOT_BITS];
} vcd_shapes;

/* The compiler uses the vector registers that every processor of a family has, or plain ones. */
typedef uint64_t word_pair __attribute__((vector_size(16)));

static inline word_pair load_pair(const uint8_t *bytes) {
    word_pair loaded;
    memcpy(&loaded, bytes, sizeof loaded);
    return loaded;
}

/* By the length, and the first and the last change. */
static inline size_t vcd_shape_slot(const uint8_t *text, size_t length) {
    const uint64_t ends = (load_little(text) & 0xFEFEFE) | (uint64_t)(text + length)[-2] << 24 | (uint64_t)length << 32;
    return (size_t)(ends * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SHAPE_SLOT_BITS));
}

/* These two take the text between two times, and give its effect or NULL. The first knows the shapes that the second
 * has read. */
static inline const vcd_effect *vcd_shapes_look_up(const vcd_shapes *self, const uint8_t *text, size_t length) {
    const vcd_shape *shape = &self->slots[vcd_shape_slot(text, length)];
    if (shape->length != length) {
        return NULL;
    }
    word_pair differences = {0};
    for (size_t at = 0; at < length; at += sizeof differences) {
        differences |= (load_pair(text + at) ^ load_pair(shape->text + at)) & load_pair(shape->fixed + at);
    }
    return (differences[0] | differences[1]) == 0 ? &shape->effect : NULL;
}

/* Reads only 0 or 1 for single wires, and values of vectors that are not selected. The effect lasts until the next
 * call. */
const vcd_effect *vcd_shapes_read(vcd_shapes *self, const uint8_t *text, size_t length);

#endif
