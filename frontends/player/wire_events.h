/* What a wire log is made of. A driver does the same few things over and over, so the log holds only a number for each
 * event, which makes it a quarter of the size. */
#ifndef LCDEMU_PLAYER_WIRE_EVENTS_H
#define LCDEMU_PLAYER_WIRE_EVENTS_H

#include <stdbool.h>
#include <stdint.h>

enum {
    LONGEST_GAP_NS = (1 << 30) - 1,
    EVENT_SLOT_BITS = 17
};

typedef enum {
    EVENT_CHANGE,    /* `value` is the host's pins */
    EVENT_SAMPLE,    /* the answer */
    EVENT_REPEATS,   /* how many times the poll before came again, up to the end of the gap */
    EVENT_TIME_ERROR /* in percent, from here on. It also fills a gap that is too long */
} event_kind;

typedef struct {
    uint32_t value;
    unsigned gap_ns : 30; /* since the event before */
    unsigned kind : 2;
} event;

/* All zeros is an empty one. */
typedef struct {
    uint16_t count;
    uint16_t slots[1 << EVENT_SLOT_BITS]; /* a hash table of numbers, which start at 1 */
} event_index;

typedef struct {
    event_index index;
    event by_number[UINT16_MAX + 1];
} known_events;

/* 0 if the event is new and there is no number left. */
static inline uint16_t number_of_event(known_events *known, event wanted) {
    event_index *index = &known->index;
    const uint64_t key = (uint64_t)wanted.gap_ns << 34 | (uint64_t)wanted.kind << 32 | wanted.value;
    uint32_t slot = (uint32_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - EVENT_SLOT_BITS));
    for (; index->slots[slot] != 0; slot = (slot + 1) % (1U << EVENT_SLOT_BITS)) {
        const event held = known->by_number[index->slots[slot]];
        if (held.value == wanted.value && held.gap_ns == wanted.gap_ns && held.kind == wanted.kind) {
            return index->slots[slot];
        }
    }
    if (index->count < UINT16_MAX) {
        index->slots[slot] = ++index->count;
        known->by_number[index->count] = wanted;
    }
    return index->slots[slot];
}

#endif
