#include "player/wire_log.h"

#include "player/wire_events.h"
#include "support/numbers.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_SKIP_NS = 10000000, /* after a longer one, firmware would seem to have stopped waiting */
    KNOWN_SHAPES = 1024,
    STROBES_OF_POLL = 3, /* in the value of EVENT_REPEATS */
    ONE_REPEAT = 4
};

/* The events from the end of one transfer to the end of the next. */
typedef struct {
    size_t start, length;
    uint64_t shape; /* a hash of the pins and the gaps */
    uint64_t length_ns;
    unsigned strobes, transfers;
    bool is_status;
    uint8_t busy_status; /* the byte, if it is a status read that found the flag high; else 0 */
    bool holds_mark;
} transfer_span;

struct wire_log {
    const lcdemu *lcd;
    bool is_parallel, is_full;
    size_t count;
    uint64_t time_ns;
    lcdemu_pins host;
    unsigned time_error;
    uint64_t history;

    /* While writing. `kept` is the latest transfer that stays, and `pending` follows it and its repeats. */
    transfer_span kept, pending, present;
    uint64_t shape_before_pending;
    uint64_t known_shapes[KNOWN_SHAPES]; /* of three transfers in a row */

    size_t next; /* while playing */

    size_t room;
    known_events known;
    uint16_t events[];
};

wire_log *wire_log_create(size_t most_bytes) {
    wire_log *self = calloc(1, sizeof *self + most_bytes);
    if (self != NULL) {
        self->room = most_bytes / sizeof self->events[0];
    }
    return self;
}

void wire_log_destroy(wire_log *self) {
    free(self);
}

static uint64_t mix(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 32;
}

static event event_at(const wire_log *self, size_t at) {
    return self->known.by_number[self->events[at]];
}

static void put_event(wire_log *self, size_t at, event_kind kind, uint64_t gap_ns, uint32_t value) {
    self->events[at] = number_of_event(&self->known, (event){value, gap_ns & LONGEST_GAP_NS, kind & 3U});
    self->is_full |= self->events[at] == 0;
}

static void add_event(wire_log *self, event_kind kind, uint32_t gap_ns, uint32_t value) {
    self->is_full |= self->count == self->room;
    if (!self->is_full) {
        put_event(self, self->count++, kind, gap_ns, value);
    }
    self->present.shape = mix(self->present.shape, (uint64_t)gap_ns << 32 | (kind != EVENT_SAMPLE ? value : 0));
    self->present.length_ns += gap_ns;
}

static void note(wire_log *self, event_kind kind, uint64_t time_ns, uint32_t value) {
    for (; time_ns - self->time_ns > LONGEST_GAP_NS && !self->is_full; self->time_ns += LONGEST_GAP_NS) {
        add_event(self, EVENT_TIME_ERROR, LONGEST_GAP_NS, self->time_error);
    }
    add_event(self, kind, (uint32_t)(time_ns - self->time_ns), value);
    self->time_ns = time_ns;
}

/* A clock's period is seldom a whole number of nanoseconds, so equal times may differ by one. */
static bool is_about(uint64_t one_ns, uint64_t other_ns) {
    return one_ns + 1 >= other_ns && other_ns + 1 >= one_ns;
}

/* The first poll of a wait begins by turning the bus round, so only its end is compared. */
static bool is_repeat(const wire_log *self) {
    const transfer_span *kept = &self->kept, *pending = &self->pending;
    bool same = pending->busy_status != 0 && pending->busy_status == kept->busy_status &&
                pending->strobes == kept->strobes && pending->length <= kept->length;
    for (size_t i = 0; same && i < pending->length; i++) {
        const event one = event_at(self, kept->start + kept->length - pending->length + i);
        const event other = event_at(self, pending->start + i);
        same = one.kind == other.kind && one.value == other.value && (i == 0 || is_about(one.gap_ns, other.gap_ns));
    }
    return same;
}

/* Whether the pending transfer has come between the same two neighbours before. From now on it has. */
static bool learn_shapes(wire_log *self) {
    const uint64_t three = mix(mix(mix(1, self->shape_before_pending), self->pending.shape), self->present.shape);
    const bool was_known = self->known_shapes[three % KNOWN_SHAPES] == three;
    self->known_shapes[three % KNOWN_SHAPES] = three;
    return was_known;
}

/* Returns false, having done nothing, if it is not as long as the others, or if there is no room. */
static bool count_pending_as_repeat(wire_log *self) {
    const size_t at = self->kept.start + self->kept.length;
    const event before = at != self->pending.start ? event_at(self, at) : (event){.value = self->kept.strobes};
    const uint64_t gap_ns = before.gap_ns + self->pending.length_ns;
    const uint32_t count = before.value / ONE_REPEAT;
    if (gap_ns > LONGEST_GAP_NS || (count > 0 && !is_about(before.gap_ns / count, self->pending.length_ns))) {
        return false;
    }
    put_event(self, at, EVENT_REPEATS, gap_ns, before.value + ONE_REPEAT);
    memmove(self->events + at + 1, self->events + self->present.start, self->present.length * sizeof self->events[0]);
    self->present.start = at + 1;
    self->count = at + 1 + self->present.length;
    return true;
}

static void end_transfer(wire_log *self) {
    transfer_span *present = &self->present;
    present->length = self->count - present->start;
    if (present->holds_mark || present->transfers != 1 || present->strobes > STROBES_OF_POLL || self->is_full) {
        present->is_status = false;
        present->busy_status = 0;
    }
    if (!(present->is_status && is_repeat(self) && learn_shapes(self) && count_pending_as_repeat(self))) {
        self->kept = self->pending;
    }
    self->shape_before_pending = self->pending.shape;
    self->pending = *present;
    *present = (transfer_span){.start = self->count};
}

static void add_to_history(void *user, const lcdemu_transfer *transfer) {
    wire_log *self = user;
    if (transfer->kind != LCDEMU_READ_STATUS) {
        self->history = mix(mix(self->history, transfer->time_ns), (uint64_t)transfer->kind << 24 |
                                                                       (uint64_t)transfer->controller << 16 |
                                                                       (uint64_t)transfer->byte << 8 | transfer->lost);
    }
}

/* The edge that ends a transfer is noted after it. */
static void on_transfer(void *user, const lcdemu_transfer *transfer) {
    wire_log *self = user;
    add_to_history(self, transfer);
    self->present.transfers++;
    self->present.is_status = transfer->kind == LCDEMU_READ_STATUS && self->is_parallel;
    self->present.busy_status = self->present.is_status && (transfer->byte & LCDEMU_DB7) ? transfer->byte : 0;
}

void wire_log_note_change(wire_log *self, const lcdemu *lcd, lcdemu_pins host) {
    if (lcd != self->lcd) {
        return;
    }
    if (lcdemu_time_error(self->lcd) != self->time_error) {
        self->time_error = lcdemu_time_error(self->lcd);
        add_event(self, EVENT_TIME_ERROR, 0, self->time_error);
    }
    note(self, EVENT_CHANGE, lcdemu_now(lcd), host);
    self->present.strobes += (self->host & ~host & (LCDEMU_E | LCDEMU_E2)) != 0;
    self->host = host;
    if (self->present.transfers > 0) {
        end_transfer(self);
    }
}

void wire_log_note_sample(wire_log *self, const lcdemu *lcd, lcdemu_pins answer) {
    if (lcd == self->lcd) {
        note(self, EVENT_SAMPLE, lcdemu_now(lcd), answer);
    }
}

/* The polls that were skipped are counted with the pending one, or else after it. */
static void note_skipped_polls(wire_log *self, unsigned count, uint64_t until_ns) {
    const uint32_t gap_ns = (uint32_t)(until_ns - self->time_ns);
    self->present.shape = self->pending.shape;
    if (learn_shapes(self) && self->pending.start == self->kept.start + self->kept.length &&
        count_pending_as_repeat(self)) {
        const event repeats = event_at(self, self->count - 1);
        put_event(self, self->count - 1, EVENT_REPEATS, (uint64_t)repeats.gap_ns + gap_ns,
                  repeats.value + count * ONE_REPEAT);
    } else {
        add_event(self, EVENT_REPEATS, gap_ns, count * ONE_REPEAT + self->pending.strobes);
    }
    self->time_ns = until_ns;
    self->kept = self->pending = self->present = (transfer_span){.start = self->count};
}

unsigned wire_log_skip_polls(wire_log *self, lcdemu *lcd, uint64_t most, uint64_t period_ps) {
    const uint64_t now_ns = self->time_ns, period_ns = period_ps / 1000;
    if (lcd != self->lcd || self->is_full || self->count != self->present.start || self->present.holds_mark ||
        !is_repeat(self) || !is_about(period_ns, self->pending.length_ns) || period_ns > LONGEST_SKIP_NS) {
        return 0;
    }
    const uint64_t safe_ns = max_u64(lcdemu_safe_time(lcd, 0), lcdemu_safe_time(lcd, 1));
    const uint64_t room_ns = min_u64(max_u64(safe_ns, now_ns) - now_ns + period_ns, LONGEST_SKIP_NS);
    for (unsigned count = (unsigned)min_u64(most, room_ns / period_ns); count > 0; count--) {
        const uint64_t until_ns = now_ns + (count * period_ps + 999) / 1000;
        if (lcdemu_skip_polls(lcd, count, self->pending.strobes, until_ns)) {
            note_skipped_polls(self, count, until_ns);
            return count;
        }
    }
    return 0;
}

bool wire_log_start(wire_log *self, lcdemu *lcd) {
    const lcdemu_bus bus = lcdemu_get_config(lcd)->bus;
    memset(self, 0, offsetof(wire_log, room));
    memset(&self->known.index, 0, sizeof self->known.index);
    self->lcd = lcd;
    self->is_parallel = bus == LCDEMU_BUS_4BIT || bus == LCDEMU_BUS_8BIT;
    return lcdemu_observe(lcd, &(lcdemu_observer){.user = self, .on_transfer = on_transfer});
}

size_t wire_log_mark(wire_log *self) {
    self->present.holds_mark = true;
    return self->is_full ? SIZE_MAX : self->count;
}

uint64_t wire_log_history(const wire_log *self) {
    return self->history | 1;
}

bool wire_log_rewind(wire_log *self, lcdemu *lcd) {
    self->next = 0;
    self->time_ns = self->history = 0;
    return lcdemu_observe(lcd, &(lcdemu_observer){.user = self, .on_transfer = add_to_history});
}

static bool play_event(lcdemu *lcd, const lcdemu_observer *listener, uint64_t time_ns, event next) {
    switch ((event_kind)next.kind) {
    case EVENT_CHANGE:
        lcdemu_set_pins(lcd, time_ns, next.value);
        if (listener->on_pins != NULL) {
            listener->on_pins(listener->user, time_ns, next.value, next.value);
        }
        return true;
    case EVENT_SAMPLE:
        return lcdemu_sample_pins(lcd, time_ns) == next.value;
    case EVENT_REPEATS:
        return lcdemu_skip_polls(lcd, next.value / ONE_REPEAT, next.value & STROBES_OF_POLL, time_ns);
    default:
        lcdemu_set_time_error(lcd, next.value);
        return true;
    }
}

bool wire_log_play(wire_log *self, lcdemu *lcd, const lcdemu_observer *listener, size_t mark) {
    bool is_alike = true;
    while (self->next < mark && is_alike) {
        const event next = event_at(self, self->next++);
        self->time_ns += next.gap_ns;
        is_alike = play_event(lcd, listener, self->time_ns, next);
    }
    return is_alike;
}
