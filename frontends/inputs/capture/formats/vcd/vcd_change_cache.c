#include "inputs/capture/formats/vcd/vcd_change_cache.h"

enum {
    WORDS = CACHE_TEXT_SIZE / sizeof(uint64_t),
    /* Most texts end before the last byte of these, so no longer one can begin as they do. */
    SHORT_WORDS = 2
};

typedef struct {
    uint64_t words[WORDS];
} key;

static inline key key_of(const vcd_change_cache *self, const uint8_t *text, size_t length, size_t words) {
    key made = {0};
    for (size_t i = 0; i < words; i++) {
        made.words[i] = load_little(text + 8 * i) & self->masks[i][length];
    }
    return made;
}

/* A text lies in this slot or the next. */
static inline size_t slot_of(key wanted) {
    const uint64_t *words = wanted.words;
    const uint64_t back = (words[2] + 8 * words[3]) * UINT64_C(0xC2B2AE3D27D4EB4F);
    const uint64_t mixed = (words[0] + 8 * words[1] + back) * UINT64_C(0x9E3779B97F4A7C15);
    return (size_t)(mixed >> (64 - CACHE_SLOT_BITS));
}

static inline bool holds(const cache_entry *entry, key wanted, size_t words) {
    for (size_t i = 0; i < words; i++) {
        if (entry->words[i] != wanted.words[i]) {
            return false;
        }
    }
    return true;
}

static inline const vcd_effect *look_up(const vcd_change_cache *self, const uint8_t *text, size_t length,
                                        size_t words) {
    const key wanted = key_of(self, text, length, words);
    const cache_entry *entry = &self->entries[slot_of(wanted)];
    return __builtin_expect(holds(entry, wanted, words), true) || holds(++entry, wanted, words) ? &entry->effect : NULL;
}

void vcd_cache_init(vcd_change_cache *self, const vcd_signals *signals, const selection *selected) {
    for (size_t length = 1; length <= CACHE_TEXT_SIZE; length++) {
        for (size_t byte = 0; byte < length; byte++) {
            self->masks[byte / 8][length] |= UINT64_C(0xFF) << byte % 8 * 8;
        }
    }
    self->shapes.signals = signals;
    self->shapes.selected = selected;
}

static void store(vcd_change_cache *self, const uint8_t *text, size_t length, vcd_effect effect) {
    self->used = true;
    /* With a line end at the back and no NUL, a text cannot be taken for another with its padding. */
    if (length - 1 >= CACHE_TEXT_SIZE || text[length - 1] != '\n' || memchr(text, 0, length) != NULL ||
        look_up(self, text, length, WORDS) != NULL) {
        return;
    }
    const key stored = key_of(self, text, length, WORDS);
    cache_entry *entry = &self->entries[slot_of(stored)];
    self->replace_second = !self->replace_second;
    entry += entry[0].words[0] != 0 && (entry[1].words[0] == 0 || self->replace_second);
    memcpy(entry->words, stored.words, sizeof entry->words);
    entry->effect = effect;
    self->knows_floating |= effect.floating != 0;
}

void vcd_cache_store(vcd_change_cache *self, span text, uint64_t touched, const vcd_state *state) {
    store(self, (const uint8_t *)text.text, text.length,
          (vcd_effect){~touched, state->levels & touched, state->floating & touched});
}

void vcd_cache_clear(vcd_change_cache *self) {
    if (self->used) {
        memset(self->entries, 0, sizeof self->entries);
        memset(self->shapes.slots, 0, sizeof self->shapes.slots);
        self->used = self->knows_floating = false;
    }
}

void vcd_cache_drop_window(vcd_change_cache *self) {
    self->window = NULL;
}

static void open_window(vcd_change_cache *self, const vcd_tokens *tokens, size_t digits, uint64_t last_tick) {
    const size_t left = (size_t)(tokens->limit - tokens->at);
    const size_t size = left < CACHE_WINDOW ? left : CACHE_WINDOW;
    self->window = tokens->at;
    self->digits = digits;
    self->next = 0;
    self->starts[0] = 0;
    /* The last line that is found only ends the one before. */
    const size_t count = tokens->scan->find_lines(self->window, size, '#', sizeof "#\n0!" + digits, self->starts + 1);
    self->time_count = tokens->scan->read_numbers(self->window + 1, self->starts, count, digits, self->times);
    const bool may_be_too_large = digits >= 18 || last_tick >> (digits * 10 / 3 + 1) == 0;
    for (size_t i = 0; may_be_too_large && i < self->time_count; i++) {
        self->time_count = self->times[i] > last_tick ? i : self->time_count;
    }
    self->window_end = self->window + (count > 0 ? self->starts[count] : size);
}

/* Looks up the text under the times from `i` to `last`, and returns the first that is not known. Unless it `takes_any`,
 * it knows only short text, which needs far fewer registers. */
static inline __attribute__((always_inline)) size_t look_up_texts(vcd_change_cache *self, size_t i, size_t last,
                                                                  bool takes_any) {
    const size_t time_length = 1 + self->digits;
    const uint8_t *const window = self->window;
#pragma GCC unroll 2
    for (; i < last; i++) {
        const size_t start = self->starts[i] + time_length, length = self->starts[i + 1] - start;
        const vcd_effect *effect =
            length < SHORT_WORDS * sizeof(uint64_t) ? look_up(self, window + start, length, SHORT_WORDS) : NULL;
        if (takes_any && effect == NULL) {
            effect = vcd_shapes_look_up(&self->shapes, window + start, length);
        }
        if (takes_any && effect == NULL && length <= CACHE_TEXT_SIZE) {
            effect = look_up(self, window + start, length, WORDS);
        }
        if (effect == NULL) {
            break;
        }
        self->effects[i] = effect;
    }
    return i;
}

static __attribute__((noinline)) size_t look_up_short_texts(vcd_change_cache *self, size_t first, size_t last) {
    return look_up_texts(self, first, last, false);
}

static __attribute__((noinline)) size_t look_up_any_texts(vcd_change_cache *self, size_t first, size_t last) {
    return look_up_texts(self, first, last, true);
}

/* Returns whether it got to `last`, and not to a time that goes back. The samples' times are left in ticks. */
static __attribute__((noinline)) bool apply_effects(vcd_change_cache *self, size_t last, vcd_state *state,
                                                    uint64_t *given, batch *out) {
    uint64_t ticks = state->ticks, levels = state->levels, before = *given;
    recording_sample *sample = out->next;
    size_t i = self->next;
#pragma GCC unroll 2
    for (; i < last; i++) {
        if (__builtin_expect(self->times[i] <= ticks, false)) {
            if (self->times[i] < ticks) {
                break;
            }
        } else if (levels != before) {
            *sample++ = (recording_sample){ticks, levels};
            before = levels;
        }
        ticks = self->times[i];
        levels = (levels & self->effects[i]->untouched) | self->effects[i]->levels;
    }
    const uint64_t selected =
        self->shapes.selected->count < 64 ? (UINT64_C(1) << self->shapes.selected->count) - 1 : UINT64_MAX;
    for (size_t k = self->next; (self->knows_floating || (state->floating & selected) != 0) && k < i; k++) {
        state->floating = (state->floating & self->effects[k]->untouched) | self->effects[k]->floating;
    }
    state->ticks = ticks;
    state->levels = levels;
    *given = before;
    out->next = sample;
    self->next = i;
    return i == last;
}

/* New text may take the place of some that was looked up, so it is read only once that has been applied. */
static void apply_window(vcd_change_cache *self, vcd_state *state, uint64_t *given, batch *out) {
    const size_t last = self->next + at_most(self->time_count - self->next, (size_t)(out->end - out->next));
    for (size_t known = self->next;; known++) {
        known = look_up_any_texts(self, look_up_short_texts(self, known, last), last);
        if (!apply_effects(self, known, state, given, out) || known == last) {
            return;
        }
        const size_t start = self->starts[known] + 1 + self->digits, length = self->starts[known + 1] - start;
        self->effects[known] = vcd_shapes_read(&self->shapes, self->window + start, length);
        if (self->effects[known] == NULL) {
            return;
        }
        store(self, self->window + start, length, *self->effects[known]);
    }
}

static void convert_times(tick_length step, recording_sample *sample, const recording_sample *end) {
    for (; (step.ns != 1 || step.ticks != 1) && sample < end; sample++) {
        sample->time_ns = ticks_to_ns(&step, sample->time_ns);
    }
}

bool vcd_cache_apply(vcd_change_cache *self, vcd_tokens *tokens, size_t digits, const tick_length *step,
                     vcd_state *state, uint64_t *given, batch *out) {
    const uint8_t *const first = tokens->at;
    recording_sample *const first_sample = out->next;
    do {
        if (self->window == NULL || tokens->at >= self->window_end) {
            open_window(self, tokens, digits, step->last_tick);
        }
        while (self->next < self->time_count && self->window + self->starts[self->next] < tokens->at) {
            self->next++;
        }
        if (self->next == self->time_count || self->window + self->starts[self->next] != tokens->at) {
            break;
        }
        apply_window(self, state, given, out);
        tokens->at = self->window + self->starts[self->next];
    } while (tokens->at == self->window_end);
    convert_times(*step, first_sample, out->next);
    return tokens->at != first;
}
