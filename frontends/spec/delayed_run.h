/* An input as a spec judges it. Whether a screen was readable shows only afterwards, so the input runs a little
 * ahead, and the steps look at a second module that is given the same pins later. Buttons act on the input. A recording
 * for which no step waits needs no such delay, so there the steps look at the input's own module. */
#ifndef LCDEMU_SPEC_DELAYED_RUN_H
#define LCDEMU_SPEC_DELAYED_RUN_H

#include "player/player.h"
#include "player/readable_screens.h"
#include "spec/spec.h"
#include "support/queue.h"

typedef struct {
    const step *pressed;
    uint64_t release_ns;
} held_buttons;

typedef struct {
    lcdemu *lcd;      /* the module that the steps look at */
    uint64_t time_ns; /* how far it has come */

    /* Set by the caller at any time. */
    bool needs_verdicts; /* once cleared, it stays so */
    bool buttons_follow; /* the input must not run further ahead than is needed */
    uint64_t stop_ns;    /* the input ends here at the latest */

    const document *file;
    player *play;
    lcdemu *second;
    readable_screens *screens;
    queue changes; /* those that the second module has not had yet */
    held_buttons *held;
    size_t held_count;
    bool transferred, ended, out_of_memory;
} delayed_run;

/* The player must be unplayed. Stop the run whatever the result; that leaves the player open. */
bool delayed_run_start(delayed_run *run, const spec *test, player *play, failure *why);
void delayed_run_stop(delayed_run *run);

/* Plays what happens at time 0. This comes first, once `lcd` has its observers. */
bool delayed_run_to_zero(delayed_run *run, failure *why);

/* Goes on to `until_ns`, or to the end for UINT64_MAX. If the run is delayed, the first stops sooner, after any
 * transfer but a status read. */
bool delayed_run_to_transfer(delayed_run *run, uint64_t until_ns, failure *why);
bool delayed_run_to(delayed_run *run, uint64_t until_ns, failure *why);

bool delayed_run_is_over(const delayed_run *run);

/* Whether the present screen is readable. It is never SCREEN_UNDECIDED. */
bool delayed_run_verdict(delayed_run *run, screen_verdict *screen, failure *why);

/* Sets a step's pins at the time that the input has reached, and later releases those that it presses. */
bool delayed_run_set_pins(delayed_run *run, const step *which, failure *why);

#endif
