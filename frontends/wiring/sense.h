/* How much sense strobes make as a display's traffic, in bits: the logarithm of how much likelier they are from a
 * display driver than by chance. This judges what the host meant, so a fault costs a few bits and no more. */
#ifndef LCDEMU_WIRING_SENSE_H
#define LCDEMU_WIRING_SENSE_H

#include "wiring/odds.h"
#include "wiring/strobes.h"

/* Where a 4-bit bus stands before the first strobe. */
typedef enum {
    PHASE_RESET, /* the chip is still in 8-bit mode */
    PHASE_ALIGNED,
    PHASE_MID_BYTE,
    PHASE_COUNT
} nibble_phase;

/* The first `count` strobes of a list, read as these words of pins. */
typedef struct {
    const strobes *list;
    const uint16_t *pins;
    size_t count;
} traffic;

static inline traffic traffic_of(const strobes *list) {
    return (traffic){list, list->word, list->count};
}

float sense_of_bytes(const traffic_odds *odds, traffic sent);
float sense_of_nibbles(const traffic_odds *odds, traffic sent, nibble_phase phase);

/* In the phase that suits best. */
float sense_of_any_nibbles(const traffic_odds *odds, traffic sent);

#endif
