/* The fast way through a VCD's changes. A display's bus does the same few things over and over, so the text between one
 * time and the next is looked up as a whole, and only text that is new has to be parsed. No step depends on the length
 * of the one before, which lets the processor work on several at once. */
#ifndef LCDEMU_INPUTS_CAPTURE_FORMATS_VCD_VCD_CHANGE_CACHE_H
#define LCDEMU_INPUTS_CAPTURE_FORMATS_VCD_VCD_CHANGE_CACHE_H

#include "inputs/capture/formats/byte_scan.h"
#include "inputs/capture/formats/capture_format.h"
#include "inputs/capture/formats/tick_length.h"
#include "inputs/capture/formats/vcd/vcd_shapes.h"
#include "inputs/capture/formats/vcd/vcd_tokens.h"

enum {
    CACHE_SLOT_BITS = 12,
    CACHE_WINDOW = 4096
};

/* The selected wires under the present time. */
typedef struct {
    uint64_t ticks;
    uint64_t levels, floating;
} vcd_state;

typedef struct {
    vcd_effect effect;
    uint64_t words[CACHE_TEXT_SIZE / 8]; /* the text, padded with zeros */
    uint64_t padding;                    /* to a power of two */
} cache_entry;

typedef struct {
    cache_entry entries[(1 << CACHE_SLOT_BITS) + 1];
    uint64_t masks[CACHE_TEXT_SIZE / 8][CACHE_TEXT_SIZE + 1]; /* the bytes of each word that a length of text fills */
    vcd_shapes shapes;
    bool used;
    bool knows_floating; /* some text that it holds lets a wire float */
    bool replace_second;
    /* The lines that start with # in a window of the text, and the times on the first `time_count` of them. */
    const uint8_t *window, *window_end;
    size_t digits, time_count, next;
    uint16_t starts[CACHE_WINDOW / 2 + SCAN_OVERRUN];
    uint64_t times[CACHE_WINDOW / 2 + 1];
    const vcd_effect *effects[CACHE_WINDOW / 2 + 1];
} vcd_change_cache;

/* Both must outlive the cache, which starts as all zeros. */
void vcd_cache_init(vcd_change_cache *self, const vcd_signals *signals, const selection *selected);

/* Notes that `text`, which lies between two times, left the `touched` wires as they are in `state`. */
void vcd_cache_store(vcd_change_cache *self, span text, uint64_t touched, const vcd_state *state);

/* For when text has come to mean something else. */
void vcd_cache_clear(vcd_change_cache *self);

/* For when the tokens' buffer has moved. */
void vcd_cache_drop_window(vcd_change_cache *self);

/* From a time that has `digits` digits, takes each time and its changes for as long as they are known or simple, and
 * gives the samples. Returns whether it took any; it stops at a time. */
bool vcd_cache_apply(vcd_change_cache *self, vcd_tokens *tokens, size_t digits, const tick_length *step,
                     vcd_state *state, uint64_t *given, batch *out);

#endif
