/* A VCD as words between white space, taken straight from the stream's buffer. */
#ifndef LCDEMU_INPUTS_CAPTURE_FORMATS_VCD_VCD_TOKENS_H
#define LCDEMU_INPUTS_CAPTURE_FORMATS_VCD_VCD_TOKENS_H

#include "inputs/capture/formats/byte_scan.h"
#include "inputs/capture/formats/text_span.h"
#include "support/stream.h"

enum {
    VCD_LONGEST_TOKEN = 1 << 20
};

/* A token that starts before `limit` is whole, and has a space after it. */
typedef struct {
    stream *in;
    const scanner *scan;
    const uint8_t *start, *at, *limit, *end;
    bool ended; /* nothing follows `end` */
    bool has_line_feeds;
    uint64_t lines_before, bytes_before; /* of `start` */
} vcd_tokens;

/* NUL is among them, so the stream's padding ends the last token. */
extern const bool vcd_spaces[256];

/* Of eight bytes, first_byte() of this is the first that is a space or a control character; 0 if none is. */
static inline uint64_t vcd_word_ends(const uint8_t *bytes) {
    const uint64_t word = load_little(bytes);
    return (word - EACH_BYTE('!')) & ~word & EACH_BYTE(0x80);
}

void vcd_tokens_begin(vcd_tokens *self, stream *in);

/* Drops what is before `at`, and reads once more. Earlier tokens are then invalid. */
bool vcd_tokens_refill(vcd_tokens *self, failure *why);

/* Takes a token from what has been read; false if there is none. */
static inline bool vcd_tokens_take(vcd_tokens *self, span *token) {
    const uint8_t *first = self->at;
    while (first < self->limit && vcd_spaces[*first]) {
        first++;
    }
    self->at = first;
    if (first >= self->limit) {
        return false;
    }
    const uint8_t *after = first + 1;
    while (!vcd_spaces[*after]) {
        after++;
    }
    *token = (span){(const char *)first, (size_t)(after - first)};
    self->at = after;
    return true;
}

/* Takes a token, reading as much as that needs. */
read_status vcd_tokens_next(vcd_tokens *self, span *token, failure *why);

/* Puts the file's name and the line of `at` in front of a message. */
bool vcd_tokens_locate(const vcd_tokens *self, failure *why);

#endif
