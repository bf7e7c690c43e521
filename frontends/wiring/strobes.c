#include "wiring/strobes.h"

#include <string.h>

enum {
    LONGEST_REPEAT = 8,
    SEEN_BITS = 16
};

static bool ends_in_repeat(const strobes *list) {
    if (list->count < LONGEST_REPEAT) {
        return false;
    }
    const uint16_t *tail = list->word + list->count - LONGEST_REPEAT;
    return memcmp(tail, tail + 2, (LONGEST_REPEAT - 2) * sizeof *tail) == 0;
}

void strobes_add(strobes *list, uint16_t word, uint16_t late, uint64_t time_ns, uint64_t resume_ns) {
    if (list->count == MOST_STROBES) {
        return;
    }
    const size_t index = list->count++;
    const uint64_t gap = index > 0 ? time_ns - list->last_ns : UINT32_MAX;
    list->word[index] = word;
    list->late[index] = late;
    list->gap_ns[index] = gap < UINT32_MAX ? (uint32_t)gap : UINT32_MAX;
    list->resume_ns[index] = resume_ns;
    list->first_ns = index > 0 ? list->first_ns : time_ns;
    list->last_ns = time_ns;
    if (ends_in_repeat(list)) {
        list->count -= 2;
    }
}

typedef struct {
    uint8_t bits[(1 << SEEN_BITS) / 8];
} seen_set;

/* A clash of hashes only loses a little evidence. */
static bool is_new(seen_set *seen, uint64_t key, unsigned kind) {
    const uint64_t mixed = (key ^ key >> 29) * UINT64_C(0x9E3779B97F4A7C15) + kind * UINT64_C(0xD6E8FEB86659FD93);
    const unsigned hash = (unsigned)(mixed >> (64 - SEEN_BITS));
    const bool fresh = !(seen->bits[hash / 8] >> hash % 8 & 1);
    seen->bits[hash / 8] |= (uint8_t)(1U << hash % 8);
    return fresh;
}

static uint8_t weigh(seen_set *seen, uint64_t byte, uint64_t pair, unsigned kind) {
    const bool new_byte = is_new(seen, byte, 2 * kind);
    const bool new_pair = is_new(seen, pair, 2 * kind + 1);
    if (new_byte) {
        return WEIGHT_NEW_BYTE;
    }
    return new_pair ? WEIGHT_NEW_PAIR : WEIGHT_REPEAT;
}

void strobes_weigh(strobes *list, uint16_t telling) {
    seen_set seen = {0};
    uint64_t recent = 0;
    for (size_t i = 0; i < list->count; i++) {
        recent = recent << 16 | (list->word[i] & telling);
        list->weight[0][i] = weigh(&seen, (uint16_t)recent, (uint32_t)recent, 0);
        list->weight[1][i] = weigh(&seen, (uint32_t)recent, recent, 1 + i % 2);
    }
}

static uint16_t pack(uint64_t levels, const unsigned *lines, unsigned line_count) {
    unsigned word = 0;
    for (unsigned bit = 0; bit < line_count; bit++) {
        word |= (unsigned)(levels >> lines[bit] & 1) << bit;
    }
    return (uint16_t)word;
}

void strobes_latch(strobes *list, const signals *wires, uint64_t strobe, const unsigned *lines, unsigned line_count) {
    uint64_t late = 0;
    uint64_t resume_ns = 0;
    list->count = 0;
    for (size_t i = 1; i < wires->count && list->count < MOST_STROBES; i++) {
        const uint64_t before = wires->samples[i - 1].levels;
        const trace_sample *now = &wires->samples[i];
        if ((before & ~now->levels & strobe) != 0) {
            strobes_add(list, pack(before, lines, line_count), pack(late, lines, line_count), now->time_ns, resume_ns);
            resume_ns = now->time_ns + 1;
            late = 0;
        } else if ((now->levels & strobe) != 0) {
            late |= before ^ now->levels;
        }
    }
}

void strobes_of_parallel(strobes *list, const signals *wires, const hookup *lines) {
    unsigned order[PIN_RW + 1];
    for (unsigned pin = 0; pin <= PIN_RW; pin++) {
        const unsigned open = pin < PIN_RS ? LINE_HIGH : LINE_LOW;
        order[pin] = hookup_has(lines, 1U << pin) ? lines->from[pin] : open;
    }
    strobes_latch(list, wires, hookup_lines(lines, STROBE_PINS), order, PIN_RW + 1);
    for (size_t i = 0; i < list->count; i++) {
        list->word[i] |= (list->late[i] & LCDEMU_DB) != 0 ? STROBE_ANSWERED : 0;
    }
    strobes_weigh(list, LCDEMU_DB | LCDEMU_RS | LCDEMU_RW);
}
