#include "player/transcript.h"

#include "player/screen_content.h"
#include "player/wire_log.h"

#include <stdlib.h>

enum {
    MOST_CALLS = 1 << 16 /* 2.5 MB, of which only what is used is ever touched */
};

/* A stretch of running, or an action. */
typedef struct {
    const void *what; /* NULL for a stretch */
    uint64_t asked;   /* the time to run until, or the level */
    uint64_t time_ns;
    size_t mark;
    read_status status;
    bool at_rest, ends_blank;
} call;

struct transcript {
    bool follows, is_observing;
    bool has_departed; /* of a run that follows */
    bool is_broken;    /* of the run that was written down */
    follow_mode mode;
    wire_log *wires;
    lcdemu_observer listener;
    size_t call_count, next_call;
    call calls[MOST_CALLS];
};

transcript *transcript_create(size_t most_bytes) {
    transcript *self = calloc(1, sizeof *self);
    if (self != NULL && (self->wires = wire_log_create(most_bytes)) == NULL) {
        free(self);
        return NULL;
    }
    return self;
}

void transcript_destroy(transcript *self) {
    if (self != NULL) {
        wire_log_destroy(self->wires);
        free(self);
    }
}

void transcript_clear(transcript *self) {
    if (self != NULL) {
        self->follows = self->is_observing = self->is_broken = false;
        self->call_count = 0;
    }
}

bool transcript_rewind(transcript *self, follow_mode mode) {
    self->follows = true;
    self->mode = mode;
    self->is_observing = self->has_departed = false;
    self->next_call = 0;
    self->listener = (lcdemu_observer){0};
    return self->call_count > 0 && !self->is_broken;
}

uint64_t transcript_history(const transcript *self) {
    return wire_log_history(self->wires);
}

bool transcript_is_followed(const transcript *self) {
    return self != NULL && self->follows;
}

bool transcript_observe(transcript *self, lcdemu *lcd, lcdemu_observer observer) {
    if (transcript_is_followed(self)) {
        self->listener = observer;
        observer.on_pins = NULL;
    }
    return lcdemu_observe(lcd, &observer);
}

static void write_call(transcript *self, const call *made) {
    self->is_broken |= self->call_count == MOST_CALLS || made->status == READ_FAILED || made->mark == SIZE_MAX;
    if (!self->is_broken) {
        self->calls[self->call_count++] = *made;
    }
}

/* NULL if something else was asked at this point. */
static const call *follow_call(transcript *self, const void *what, uint64_t asked) {
    const call *known = self->next_call < self->call_count ? &self->calls[self->next_call++] : NULL;
    self->has_departed |= known == NULL || known->what != what || known->asked != asked;
    return self->has_departed ? NULL : known;
}

static const call *last_stretch(const transcript *self) {
    const call *last = &self->calls[self->call_count - 1];
    while (last->what != NULL) {
        last--;
    }
    return last;
}

/* Firmware whose screen has been blank whenever it was looked at is run for longer, and asked why. */
static bool is_blank(const lcdemu *lcd) {
    lcdemu_dots dots;
    lcdemu_get_dots(lcd, 0, &dots);
    return dots_are_blank(&dots);
}

static read_status write_stretch(transcript *self, source *from, lcdemu *lcd, uint64_t until_ns, failure *why) {
    if (!self->is_observing) {
        self->is_observing = true;
        self->is_broken |= !wire_log_start(self->wires, lcd);
    }
    const read_status status = from->type->run(from, lcd, until_ns, why);
    write_call(
        self, &(call){NULL, until_ns, from->time_ns, wire_log_mark(self->wires), status, from->at_rest, is_blank(lcd)});
    return status;
}

read_status transcript_run(transcript *self, source *from, lcdemu *lcd, uint64_t until_ns, failure *why) {
    if (!self->follows) {
        return write_stretch(self, from, lcd, until_ns, why);
    }
    if (!self->is_observing) {
        self->is_observing = true;
        self->has_departed |= !wire_log_rewind(self->wires, lcd);
    }
    const call *known = self->mode == FOLLOW_AS_ASKED ? follow_call(self, NULL, until_ns) : last_stretch(self);
    if (self->has_departed || !wire_log_play(self->wires, lcd, &self->listener, known->mark) ||
        is_blank(lcd) != known->ends_blank) {
        self->has_departed = true;
        fail(why, "this run is not the same as the one before");
        return READ_FAILED;
    }
    lcdemu_advance(lcd, known->time_ns);
    from->time_ns = known->time_ns;
    from->at_rest = known->at_rest;
    return self->mode == FOLLOW_AS_ASKED ? known->status : READ_END;
}

void transcript_note_change(transcript *self, const lcdemu *lcd, lcdemu_pins pins) {
    wire_log_note_change(self->wires, lcd, pins);
}

void transcript_note_sample(transcript *self, const lcdemu *lcd, lcdemu_pins answer) {
    wire_log_note_sample(self->wires, lcd, answer);
}

unsigned transcript_skip_polls(transcript *self, lcdemu *lcd, uint64_t most, uint64_t period_ps) {
    return wire_log_skip_polls(self->wires, lcd, most, period_ps);
}

bool transcript_takes_action(transcript *self, const void *what, int level) {
    if (transcript_is_followed(self)) {
        follow_call(self, what, (uint64_t)level);
    } else if (self != NULL) {
        write_call(self, &(call){.what = what, .asked = (uint64_t)level});
    }
    return transcript_is_followed(self);
}
