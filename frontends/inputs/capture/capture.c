#include "inputs/capture/capture.h"

#include "inputs/capture/capture_reader.h"
#include "inputs/capture/gaps.h"
#include "inputs/wiring/diagnose/unknown_levels.h"
#include "inputs/wiring/find_wiring.h"

#include <stdlib.h>
#include <string.h>

enum {
    BATCH = 1024,
    HELD_BACK = 2 * GAP_CONTEXT
};

typedef struct {
    source base;
    capture_reader *reader;
    recording input;
    preview ahead;
    size_t previewed; /* samples of the preview */
    pin_table table;  /* for the preview's lines, and then for the channels that are read on */
    pin_wires channels;
    lcdemu_pins open;
    lcdemu_pins pins; /* as the preview last gave them */
    bool started, ended, told_of_gaps;
    lcdemu_bus bus;
    pin_wires lines; /* of the samples at hand */
    size_t gaps_passed;
    level_watch levels;
    /* The last samples that were read wait for the next, since a gap may follow them. */
    recording_sample batch[HELD_BACK + BATCH];
    size_t filled, ready, played;
} capture_source;

static lcdemu_pins pins_among(const pin_table *table, uint64_t marks) {
    return pin_table_look_up(table, marks & (bit_at(MOST_MARKED) - 1)) ^ pin_table_look_up(table, 0);
}

static void watch_levels(capture_source *self, const recording_sample *sample, uint64_t marks) {
    const pin_table *table = &self->table;
    level_watch_step(&self->levels, sample->time_ns,
                     (pin_values){pin_table_look_up(table, sample->levels), pins_among(table, marks >> UNFIRM_SHIFT),
                                  pins_among(table, marks >> UNKNOWN_SHIFT)});
}

/* Only the stretches around an x or a z need to be watched. */
static void watch_batch(capture_source *self, const recording_sample *samples, size_t count) {
    for (size_t i = 0; i < count && self->levels.found.message[0] == '\0'; i++) {
        if (samples[i].levels >> UNFIRM_SHIFT != 0 || self->levels.before.unfirm != 0) {
            watch_levels(self, &samples[i], samples[i].levels);
        }
    }
}

/* The preview has channels that are not wired, so samples in which no pin changes are left out. */
static size_t convert_preview(capture_source *self, const recording_sample *samples, size_t count,
                              lcdemu_change *changes) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        changes[kept] = (lcdemu_change){samples[i].time_ns, pin_table_look_up(&self->table, samples[i].levels)};
        const bool is_change = changes[kept].pins != self->pins;
        self->pins = changes[kept].pins;
        kept += is_change;
    }
    return kept;
}

/* Returns the OR of all the levels. */
static inline uint64_t convert_lines(const pin_table *table, const recording_sample *samples, size_t count,
                                     lcdemu_change *changes, bool one_byte) {
    const lcdemu_pins rest = table->rest;
    uint64_t any_levels = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        const uint64_t levels = samples[i].levels;
        changes[i].time_ns = samples[i].time_ns;
        changes[i].pins = one_byte ? rest ^ table->of_byte[0][levels & 0xFF] : pin_table_look_up(table, levels);
        any_levels |= levels;
    }
    return any_levels;
}

/* Every bus but the 8-bit one fits in a byte, and gets a loop of its own. */
static void convert(capture_source *self, const recording_sample *samples, size_t count, lcdemu_change *changes) {
    const uint64_t any_levels = self->table.bytes <= 1 ? convert_lines(&self->table, samples, count, changes, true)
                                                       : convert_lines(&self->table, samples, count, changes, false);
    if (self->input.info->simulated && (any_levels >> UNFIRM_SHIFT != 0 || self->levels.before.unfirm != 0)) {
        watch_batch(self, samples, count);
    }
}

/* From here on the reader need only follow the channels that are wired. */
static void leave_preview(capture_source *self) {
    uint32_t selected[LCDEMU_PIN_COUNT];
    uint64_t open_levels = 0;
    uint32_t count = 0;
    pin_wires bits = self->channels;
    lcdemu_pins grounded = 0;
    for (lcdemu_pins left = bits.wired; left != 0; left &= left - 1) {
        const unsigned pin = lowest_bit(left);
        if (bits.from[pin] == CHANNEL_GROUND) {
            grounded |= 1U << pin;
            continue;
        }
        uint32_t bit = 0;
        while (bit < count && selected[bit] != bits.from[pin]) {
            bit++;
        }
        if (bit == count) {
            open_levels |= (uint64_t)((LCDEMU_PULLED_UP ^ bits.inverted) >> pin & 1) << bit;
            selected[count++] = bits.from[pin];
        }
        bits.from[pin] = bit;
    }
    reader_select(self->reader, selected, count, open_levels);
    pin_table_init(&self->table, &bits, self->open);
    self->lines = bits;
    self->lines.wired &= ~grounded;
    self->ended = self->ahead.status == READ_END;
    preview_release(&self->ahead);
}

static size_t read_preview(capture_source *self, lcdemu_change *changes, size_t capacity) {
    const preview *ahead = &self->ahead;
    size_t given = 0;
    if (!self->started) {
        self->started = true;
        changes[given++] = (lcdemu_change){0, self->pins};
    }
    const size_t left = ahead->count - self->previewed;
    const size_t taken = left < capacity - given ? left : capacity - given;
    given += convert_preview(self, ahead->samples + self->previewed, taken, changes + given);
    self->previewed += taken;
    if (self->previewed < ahead->count) {
        self->base.time_ns = ahead->samples[self->previewed].time_ns;
    } else {
        self->base.time_ns = reader_time(self->reader);
        leave_preview(self);
    }
    return given;
}

/* Deals with the gaps that end by a time. */
static void pass_gaps(capture_source *self, recording_sample *samples, size_t count, uint64_t until_ns) {
    const reader_notes *notes = reader_get_notes(self->reader);
    const size_t first = self->gaps_passed;
    while (self->gaps_passed < notes->gap_count && notes->gaps[self->gaps_passed].end_ns <= until_ns) {
        self->gaps_passed++;
    }
    if (self->gaps_passed > first) {
        gaps_drop_cut_transfers(samples, count, &self->lines, notes->gaps + first, self->gaps_passed - first,
                                self->bus);
    }
    if (notes->gap_count > 0 && !self->told_of_gaps) {
        self->told_of_gaps = true;
        gaps_remark(&self->base, notes);
    }
}

/* The reader gives its end or its failure again, once the samples that were held back have been played. */
static read_status fill_batch(capture_source *self, failure *why) {
    self->filled -= self->played;
    memmove(self->batch, self->batch + self->played, self->filled * sizeof *self->batch);
    size_t count = 0;
    const read_status status = reader_read(self->reader, self->batch + self->filled, BATCH, &count, why);
    self->filled += count;
    self->played = self->ready = 0;
    if (self->filled > 0 && (status != READ_OK || self->input.live)) {
        self->ready = self->filled;
        pass_gaps(self, self->batch, self->filled, self->batch[self->filled - 1].time_ns);
    } else if (self->filled > HELD_BACK) {
        self->ready = self->filled - HELD_BACK;
        pass_gaps(self, self->batch, self->filled, self->batch[self->filled - GAP_CONTEXT].time_ns);
    }
    return self->filled > 0 ? READ_OK : status;
}

static read_status capture_read(source *base, lcdemu_change *changes, size_t capacity, size_t *count, failure *why) {
    capture_source *self = (capture_source *)base;
    *count = 0;
    if (self->ahead.samples != NULL) {
        *count = read_preview(self, changes, capacity);
        return READ_OK;
    }
    if (self->ended) {
        base->late_cause = self->levels.found;
        return READ_END;
    }
    const read_status status = self->played == self->ready ? fill_batch(self, why) : READ_OK;
    if (status != READ_FAILED) {
        const size_t taken = self->ready - self->played < capacity ? self->ready - self->played : capacity;
        convert(self, self->batch + self->played, taken, changes);
        *count = taken;
        self->played += taken;
        base->time_ns = self->played < self->filled ? self->batch[self->played].time_ns : reader_time(self->reader);
    }
    if (status == READ_END) {
        base->late_cause = self->levels.found;
    }
    return status;
}

static double capture_progress(const source *base) {
    const capture_source *self = (const capture_source *)base;
    const double read = reader_progress(self->reader);
    return self->ahead.samples != NULL && read > 0 ? read * (double)self->previewed / (double)self->ahead.count : read;
}

static void capture_close(source *base) {
    capture_source *self = (capture_source *)base;
    preview_release(&self->ahead);
    reader_close(self->reader);
    free(self);
}

static const source_type capture_type = {.read = capture_read, .progress = capture_progress, .close = capture_close};

static void prepare_playing(capture_source *self, const lcdemu_config *config, const chosen_wiring *result) {
    const preview *ahead = &self->ahead;
    self->lines = preview_lines(ahead, &result->channels);
    self->bus = config->bus;
    pass_gaps(self, ahead->samples, ahead->count, ahead->samples[ahead->count - 1].time_ns);
    /* RW that was not recorded is tied low, and CS that was not is tied to select the chip. */
    self->open = (LCDEMU_DB | (config->chip == LCDEMU_ST7920 ? LCDEMU_CS : 0U)) & bus_pins(config->bus);
    self->channels = result->channels;
    pin_table_init(&self->table, &self->lines, self->open);
    self->levels.bus = config->bus;
    self->levels.ever_firm = ahead->marks == NULL && config->bus == LCDEMU_BUS_8BIT ? DB_LOW_PINS : 0;
    for (size_t i = 0; ahead->marks != NULL && i < ahead->count; i++) {
        watch_levels(self, &ahead->samples[i], ahead->marks[i]);
    }
    self->previewed = 1;
    while (self->previewed < ahead->count && (ahead->samples[self->previewed].time_ns < result->skip_ns ||
                                              ahead->samples[self->previewed].time_ns == 0)) {
        self->previewed++;
    }
    self->pins = pin_table_look_up(&self->table, ahead->samples[self->previewed - 1].levels);
}

source *capture_open(stream *in, const options *given, lcdemu_config *config, failure *why) {
    capture_source *self = calloc(1, sizeof *self);
    if (self == NULL) {
        fail_memory(why);
        return NULL;
    }
    self->base.type = &capture_type;
    self->reader = reader_open(in, given, why);
    if (self->reader == NULL) {
        free(self);
        return NULL;
    }
    reader_mark_unfirm(self->reader);
    self->input = reader_as_recording(self->reader);
    const reader_notes *notes = reader_get_notes(self->reader);
    chosen_wiring result;
    if (!preview_init(&self->ahead, &self->input, why) || !find_wiring(&self->ahead, given, config, &result, why)) {
        for (size_t i = 0; i < notes->remark_count; i++) {
            fail_more(why, FAILURE_BREAK "%s", notes->remarks[i]);
        }
        capture_close(&self->base);
        return NULL;
    }
    self->base.origin_ns = self->input.info->origin_ns;
    memcpy(self->base.wiring, result.text.options, SOURCE_TEXT_SIZE);
    memcpy(self->base.doubt, result.text.doubt, SOURCE_TEXT_SIZE);
    memcpy(self->base.assumed, result.assumed, SOURCE_TEXT_SIZE);
    for (size_t i = 0; i < notes->remark_count; i++) {
        source_remark(&self->base, "%s", notes->remarks[i]);
    }
    self->base.cause = result.cause;
    prepare_playing(self, config, &result);
    /* An x keeps its level, and so looks like a stuck line. */
    if (self->levels.found.message[0] != '\0' &&
        (result.cause.message[0] == '\0' || result.cause.rule != LCDEMU_RULE_SPED_UP)) {
        self->base.cause = self->levels.found;
    }
    return &self->base;
}
