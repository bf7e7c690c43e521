/* What firmware was asked in a run, and what went over the wires. Firmware that is asked the same and answered the
 * same does the same, so another module can be given its pins without running it, for as long as both hold. */
#ifndef LCDEMU_PLAYER_TRANSCRIPT_H
#define LCDEMU_PLAYER_TRANSCRIPT_H

#include "player/source.h"

/* NULL without memory. A run whose pins take more than `most_bytes` is not kept. */
transcript *transcript_create(size_t most_bytes);
void transcript_destroy(transcript *self);

/* The next run is written down. `self` may be NULL. */
void transcript_clear(transcript *self);

typedef enum {
    FOLLOW_AS_ASKED,  /* it must be asked the same */
    FOLLOW_TO_THE_END /* it is only asked to run on, and what was done to the board is taken as done */
} follow_mode;

/* The next run follows the one that was written down. Returns false if that is not there, or was too long to keep. */
bool transcript_rewind(transcript *self, follow_mode mode);

/* A hash, never 0, of the transfers that the latest run's module took or lost, leaving out status reads. */
uint64_t transcript_history(const transcript *self);

/* Whether the source will be neither run nor operated. False for NULL. */
bool transcript_is_followed(const transcript *self);

/* lcdemu_observe() for the one observer that wants only the host's side of the pins. A run that follows tells it those
 * itself, since a module is much faster while nobody watches its pins. `self` may be NULL. */
bool transcript_observe(transcript *self, lcdemu *lcd, lcdemu_observer observer);

/* Takes the place of the source's `run`. A run that follows fails as soon as it departs from the one written down. */
read_status transcript_run(transcript *self, source *from, lcdemu *lcd, uint64_t until_ns, failure *why);

void transcript_note_change(transcript *self, const lcdemu *lcd, lcdemu_pins pins);
void transcript_note_sample(transcript *self, const lcdemu *lcd, lcdemu_pins answer);

/* A source that `is_repeatable` drives and reads the module only through these two. `self` may be NULL. */
static inline void transcript_set_pins(transcript *self, lcdemu *lcd, uint64_t time_ns, lcdemu_pins pins) {
    lcdemu_set_pins(lcd, time_ns, pins);
    if (self != NULL) {
        transcript_note_change(self, lcd, pins);
    }
}

static inline lcdemu_pins transcript_sample_pins(transcript *self, lcdemu *lcd, uint64_t time_ns) {
    const lcdemu_pins answer = lcdemu_sample_pins(lcd, time_ns);
    if (self != NULL) {
        transcript_note_sample(self, lcd, answer);
    }
    return answer;
}

/* For firmware that has just ended a poll in the very state in which it ended the one before, `period_ps` earlier. Lets
 * up to `most` more pass, as long as the answer stays "busy", and returns how many. The times of their edges must round
 * to nanoseconds in no way that a limit could tell apart. */
unsigned transcript_skip_polls(transcript *self, lcdemu *lcd, uint64_t most, uint64_t period_ps);

/* Notes what the user did to the board. `what` is compared as an address, so each action must have its own.
 * Returns true if the run follows, so that the source need not be told. */
bool transcript_takes_action(transcript *self, const void *what, int level);

#endif
