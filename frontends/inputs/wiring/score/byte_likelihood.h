/* How likely each byte is in the traffic of a working display, as bits gained over a byte picked at random. The
 * figures are model-estimated from what common drivers send; only their rough size matters. */
#ifndef LCDEMU_INPUTS_WIRING_SCORE_BYTE_LIKELIHOOD_H
#define LCDEMU_INPUTS_WIRING_SCORE_BYTE_LIKELIHOOD_H

#include <lcdemu/config.h>

typedef enum {
    TEXT_START, /* nothing came before */
    TEXT_VOWEL,
    TEXT_CONSONANT,
    TEXT_CAPITAL_VOWEL,
    TEXT_CAPITAL_CONSONANT,
    TEXT_DIGIT,
    TEXT_SPACE,
    TEXT_MARK,
    TEXT_GLYPH,   /* 00-07 */
    TEXT_FOREIGN, /* A0-FF */
    TEXT_RARE,
    TEXT_KINDS
} text_kind;

typedef struct {
    lcdemu_chip chip;
    bool timed;                /* whether the host can be expected to wait for the chip */
    float instruction[2][256]; /* [1] on a 4-bit bus */
    uint8_t kind_of[256];
    /* A character gains the sum of these: for its kind after the kind before, and for its code among that kind. */
    float kind_after[TEXT_KINDS][TEXT_KINDS], code[256];
} byte_likelihood;

void byte_likelihood_init(byte_likelihood *likelihood, lcdemu_chip chip, bool timed);

#endif
