/* A VCD's changes. Those under one time are simultaneous, so a sample is given when the next time comes. */
#include "inputs/capture/formats/hdl_values.h"
#include "inputs/capture/formats/vcd/vcd_change_cache.h"
#include "inputs/capture/formats/vcd/vcd_header.h"

#include <inttypes.h>

enum {
    WRITERS_BLOCK = 512 /* any buffer that a writer fills before it writes is a multiple of this */
};

typedef enum {
    STEP_TAKEN,
    STEP_NEEDS_TEXT,
    STEP_NEEDS_NEW_BATCH,
    STEP_FAILED
} step;

typedef struct {
    capture_reader base;
    vcd_tokens tokens;
    vcd_header header;
    vcd_state now;
    uint64_t bias;      /* what makes a first time below zero 0 */
    bool timed, valued; /* there has been a time; a value */
    bool in_remark, remark_has_time;
    bool dump_is_off, gap_pending;
    uint64_t off_since;
    uint32_t positions[RECORDING_MAX_SELECTED];
    /* Where the text after the last time starts, while it holds only changes, else NULL; and the wires they touch. */
    const char *changes;
    uint64_t touched;
    vcd_change_cache cache;
} vcd;

static bool open_vcd(capture_reader *base, failure *why) {
    vcd *self = (vcd *)base;
    vcd_tokens_begin(&self->tokens, base->in);
    vcd_cache_init(&self->cache, &self->header.signals, &base->selected);
    return vcd_header_read(&self->header, base, &self->tokens, why);
}

static void close_vcd(capture_reader *base) {
    vcd_header_free(&((vcd *)base)->header);
}

static void mark_signals(vcd *self, const selection *chosen, bool selected) {
    for (size_t i = 0; i < chosen->count; i++) {
        vcd_signal *signal = &self->header.signals.all[self->header.channel_signals[chosen->channels[i]]];
        signal->selected = selected ? signal->selected | UINT64_C(1) << i : 0;
    }
}

static void select_channels(capture_reader *base, const selection *before) {
    vcd *self = (vcd *)base;
    const selection *now = &base->selected;
    mark_signals(self, before, false);
    mark_signals(self, now, true);
    uint64_t levels = 0;
    uint64_t driven = 0;
    uint64_t unfirm = 0, unknown = 0;
    for (size_t i = 0; i < now->count; i++) {
        const recording_channel *channel = &base->channels[now->channels[i]];
        self->positions[i] = channel->position;
        for (size_t old = 0; old < before->count; old++) {
            if (base->channels[before->channels[old]].wire == channel->wire) {
                levels |= (self->now.levels >> old & 1) << i;
                driven |= (~self->now.floating >> old & 1) << i;
                unfirm |= (self->now.levels >> UNFIRM_SHIFT & before->marked) >> old & 1 ? UINT64_C(1) << i : 0;
                unknown |= (self->now.levels >> UNKNOWN_SHIFT & before->marked) >> old & 1 ? UINT64_C(1) << i : 0;
            }
        }
    }
    self->now.floating = ~driven;
    self->now.levels = (levels & driven) | (now->open_levels & ~driven) | unfirm_marks(now, unfirm, unknown);
    self->changes = NULL;
    vcd_cache_clear(&self->cache);
}

/* An unknown wire keeps its level. */
static void set_wires(vcd *self, uint64_t low, uint64_t high, uint64_t floating, uint64_t unknown) {
    const selection *selected = &self->base.selected;
    const uint64_t valued = low | high | floating;
    const uint64_t touched = valued | unfirm_marks(selected, valued | unknown, valued | unknown);
    /* To simavr, x is an input pin; while the dump is off, it is no value at all. */
    const uint64_t marks =
        self->header.x_floats || self->dump_is_off ? 0 : unfirm_marks(selected, floating | unknown, unknown);
    self->now.levels = (self->now.levels & ~touched) | high | (selected->open_levels & floating) | marks;
    self->now.floating = (self->now.floating & ~touched) | floating;
    self->touched |= touched;
}

/* A shortcut for the commonest change: 0 or 1 for a single wire with a short identifier. */
static void take_plain_changes(vcd *self) {
    const uint8_t *at = self->tokens.at;
    for (;;) {
        while (at < self->tokens.limit && vcd_spaces[*at]) {
            at++;
        }
        if (at >= self->tokens.limit || (*at | 1) != '1') {
            break;
        }
        const size_t length = first_byte(vcd_word_ends(at + 1) | UINT64_C(1) << 63);
        const vcd_signal *signal = vcd_signals_find(&self->header.signals, (span){(const char *)at + 1, length});
        if (signal == NULL || signal->width != 1 || !vcd_spaces[at[1 + length]]) {
            break;
        }
        const uint64_t high = signal->selected & -(uint64_t)(*at & 1);
        set_wires(self, signal->selected ^ high, high, 0, 0);
        self->valued = true;
        at += 1 + length;
    }
    self->tokens.at = at;
}

/* Gives the levels under the present time; false if that has to wait for another batch. */
static bool give_sample(vcd *self, batch *out) {
    if (batch_is_full(out) || (self->gap_pending && !batch_is_empty(out))) {
        return false;
    }
    reader_give(&self->base, out, ticks_to_ns(&self->header.step, self->now.ticks), self->now.levels);
    self->base.after_gap = self->base.after_gap || (self->gap_pending && !batch_is_empty(out));
    self->gap_pending = false;
    return true;
}

static step take_time(vcd *self, span token, batch *out, failure *why) {
    span rest = span_after(token, 1);
    const bool negative = span_take(&rest, "-");
    uint64_t count = 0;
    uint64_t fraction = 0;
    const bool is_number = span_take_number(&rest, &count);
    if (is_number && span_take(&rest, ".")) {
        span_take_number(&rest, &fraction);
    }
    if (!is_number || rest.length > 0 || fraction != 0) {
        fail(why, "'%.*s' is not a time: a whole number below 2^64", QUOTE(token));
        return STEP_FAILED;
    }
    const uint64_t last_tick = self->header.step.last_tick;
    if (count > last_tick - (negative ? 0 : self->bias)) {
        fail(why, "the time %.*s is too large", QUOTE(token));
        return STEP_FAILED;
    }
    if (negative && !self->timed) {
        self->bias = count;
        self->base.info.origin_ns = -(int64_t)ticks_to_ns(&self->header.step, count);
    }
    const uint64_t ticks = negative ? self->bias - count : self->bias + count;
    if ((negative && count > self->bias) || ticks < self->now.ticks) {
        const bool was_negative = self->now.ticks < self->bias;
        fail(why, "the time goes back, from #%s%" PRIu64 " to %.*s", was_negative ? "-" : "",
             was_negative ? self->bias - self->now.ticks : self->now.ticks - self->bias, QUOTE(token));
        return STEP_FAILED;
    }
    if (ticks > self->now.ticks && (self->timed || self->valued) && !give_sample(self, out)) {
        return STEP_NEEDS_NEW_BATCH;
    }
    self->now.ticks = ticks;
    self->timed = true;
    self->changes = token.text + token.length;
    self->touched = 0;
    return STEP_TAKEN;
}

static step take_value(vcd *self, const uint8_t *values, span digits, span identifier, failure *why) {
    const vcd_signal *signal = vcd_signals_find(&self->header.signals, identifier);
    if (signal == NULL) {
        fail(why, "a value is given to '%.*s', which no $var declares", QUOTE(identifier));
        return STEP_FAILED;
    }
    self->valued = true;
    if (signal->selected == 0 || digits.length == 0) {
        return STEP_TAKEN;
    }
    /* A short value grows to the left with zeros, unless it starts with x or z. */
    const uint8_t first = values[(uint8_t)*digits.text];
    const uint8_t padding = first == HDL_HIGH ? HDL_LOW : first;
    uint64_t bits[HDL_UNKNOWN + 1] = {0};
    for (uint64_t rest = signal->selected; rest != 0; rest &= rest - 1) {
        const size_t position = self->positions[__builtin_ctzll(rest)];
        bits[position < digits.length ? values[(uint8_t)digits.text[digits.length - 1 - position]] : padding] |=
            rest & -rest;
    }
    if (bits[HDL_NOT_A_VALUE] != 0) {
        fail(why, "'%.*s' is not a value made of %s", QUOTE(digits),
             values == hdl_values ? "0, 1, x and z" : "a port's states, such as L, H, D and U");
        return STEP_FAILED;
    }
    const uint64_t floating =
        bits[HDL_FLOATING] | (self->header.x_floats && !self->dump_is_off ? bits[HDL_UNKNOWN] : 0);
    set_wires(self, bits[HDL_LOW], bits[HDL_HIGH], floating, bits[HDL_UNKNOWN]);
    return STEP_TAKEN;
}

/* In an extended VCD, the strengths of 0 and of 1 stand between the states and the identifier. */
static step take_port_value(vcd *self, span states, failure *why) {
    span token;
    for (int i = 0; i < 3; i++) {
        if (!vcd_tokens_take(&self->tokens, &token)) {
            return STEP_NEEDS_TEXT;
        }
        if (i < 2 && !is_digit(*token.text)) {
            fail(why, "'p%.*s' is neither a time nor a change of value", QUOTE(states));
            return STEP_FAILED;
        }
    }
    return take_value(self, hdl_port_states, states, token, why);
}

static step take_keyword(vcd *self, span token, batch *out) {
    static const char *const with_values[] = {"$dumpall",   "$dumpvars",     "$end",      "$enddefinitions",
                                              "$dumpports", "$dumpportsall", "$vcdclose", NULL};
    self->changes = NULL;
    if (span_is(token, "$dumpoff") || span_is(token, "$dumpportsoff")) {
        self->off_since = self->dump_is_off ? self->off_since : self->now.ticks;
        self->dump_is_off = true;
    } else if (span_is(token, "$dumpon") || span_is(token, "$dumpportson")) {
        if (self->dump_is_off && !self->gap_pending && !self->base.force_sample) {
            if (!give_sample(self, out)) {
                return STEP_NEEDS_NEW_BATCH;
            }
            self->gap_pending = true;
            reader_note_gap(&self->base, ticks_to_ns(&self->header.step, self->off_since),
                            ticks_to_ns(&self->header.step, self->now.ticks));
        }
        self->dump_is_off = false;
    } else {
        self->in_remark = !span_is_any(token, with_values);
    }
    return STEP_TAKEN;
}

/* At a time: caches the changes before it, and returns whether some after it were in the cache. */
static bool take_cached_changes(vcd *self, span time, batch *out) {
    if (self->bias != 0 || self->dump_is_off) {
        return false;
    }
    if (self->changes != NULL) {
        vcd_cache_store(&self->cache, (span){self->changes, (size_t)(time.text - self->changes)}, self->touched,
                        &self->now);
        self->changes = NULL;
    }
    const size_t digits = time.length - 1;
    if (self->base.force_sample || self->gap_pending || digits - 1 >= MOST_DIGITS) {
        return false;
    }
    self->tokens.at = (const uint8_t *)time.text;
    if (vcd_cache_apply(&self->cache, &self->tokens, digits, &self->header.step, &self->now, &self->base.given, out)) {
        return true;
    }
    self->tokens.at += time.length;
    return false;
}

static step take_tokens(vcd *self, span token, batch *out, failure *why) {
    if (self->in_remark) {
        self->in_remark = !span_is(token, "$end");
        self->remark_has_time = self->in_remark && (self->remark_has_time || *token.text == '#');
        return STEP_TAKEN;
    }
    span digits = span_after(token, 1);
    span identifier;
    switch (*token.text) {
    case '#':
        return take_cached_changes(self, token, out) ? STEP_TAKEN : take_time(self, token, out, why);
    case '$':
        return take_keyword(self, token, out);
    case 'r':
    case 'R':
    case 's':
    case 'S':
        digits.length = 0;
        /* fall through */
    case 'b':
    case 'B':
        return vcd_tokens_take(&self->tokens, &identifier) ? take_value(self, hdl_values, digits, identifier, why)
                                                           : STEP_NEEDS_TEXT;
    case 'p':
        return take_port_value(self, digits, why);
    default:
        break;
    }
    if (hdl_values[(uint8_t)*token.text] == HDL_NOT_A_VALUE) {
        fail(why, "'%.*s' is neither a time nor a change of value", QUOTE(token));
        return STEP_FAILED;
    }
    identifier = span_after(token, 1);
    if (identifier.length == 0 && !vcd_tokens_take(&self->tokens, &identifier)) {
        return STEP_NEEDS_TEXT;
    }
    return take_value(self, hdl_values, (span){token.text, 1}, identifier, why);
}

/* Takes a time, a change or a keyword in any form, or else takes nothing. */
static step take_step(vcd *self, batch *out, failure *why) {
    vcd_tokens *tokens = &self->tokens;
    span token;
    if (!vcd_tokens_take(tokens, &token)) {
        return STEP_NEEDS_TEXT;
    }
    step outcome = take_tokens(self, token, out, why);
    if (outcome == STEP_FAILED && tokens->ended && tokens->at == tokens->end) {
        outcome = STEP_NEEDS_TEXT; /* the recording was stopped in the middle of this token */
    }
    if (outcome != STEP_TAKEN) {
        tokens->at = (const uint8_t *)token.text;
    }
    return outcome;
}

/* The newest changes would otherwise not show until the next ones came. But a writer that has stopped at the end of a
 * block may have more to say about the same time. */
static void give_while_idle(vcd *self, batch *out) {
    const vcd_tokens *tokens = &self->tokens;
    const uint64_t received = tokens->bytes_before + (uint64_t)(tokens->end - tokens->start);
    if (batch_is_empty(out) && self->timed && tokens->at == tokens->end && received % WRITERS_BLOCK != 0) {
        give_sample(self, out);
    }
}

static read_status read_changes(vcd *self, batch *out, failure *why) {
    for (bool refilled = false;;) {
        if (!self->in_remark) {
            take_plain_changes(self);
        }
        const step outcome = take_step(self, out, why);
        if (outcome == STEP_TAKEN) {
            continue;
        }
        if (outcome == STEP_FAILED) {
            return read_outcome(vcd_tokens_locate(&self->tokens, why));
        }
        if (outcome == STEP_NEEDS_NEW_BATCH || refilled) {
            return READ_OK;
        }
        if (self->tokens.ended && self->remark_has_time) {
            return read_outcome(fail_at(why, stream_name(self->base.in), 0,
                                        "a $comment or another section among the changes has no $end"));
        }
        if (self->tokens.ended) {
            return give_sample(self, out) ? READ_END : READ_OK;
        }
        if (!stream_wait(self->base.in, batch_timeout_ms(out))) {
            give_while_idle(self, out);
            return READ_OK;
        }
        self->changes = NULL;
        vcd_cache_drop_window(&self->cache);
        if (!vcd_tokens_refill(&self->tokens, why)) {
            return READ_FAILED;
        }
        refilled = true;
    }
}

static read_status read_vcd(capture_reader *base, batch *out, failure *why) {
    vcd *self = (vcd *)base;
    const read_status status = read_changes(self, out, why);
    base->time_ns = ticks_to_ns(&self->header.step, self->now.ticks);
    return status;
}

const capture_format vcd_format = {
    .size = sizeof(vcd),
    .recognise = vcd_recognise,
    .open = open_vcd,
    .select = select_channels,
    .read = read_vcd,
    .close = close_vcd,
};
