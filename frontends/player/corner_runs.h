/* Judges every corner, on several threads, running firmware only where its pins could differ. */
#ifndef LCDEMU_PLAYER_CORNER_RUNS_H
#define LCDEMU_PLAYER_CORNER_RUNS_H

#include "player/corners.h"

/* Plays the input with a corner's options, and fills in the corner. It is called from several threads at once, and
 * again for a corner that fails or breaks in a run that was not its own. Returns false if the run broke. */
typedef bool corner_judge(void *user, corner *which, const options *changed, failure *why);

typedef struct {
    const options *given; /* with `like` set, runs of an input that `is_repeatable` are shared */
    corner_judge *judge;
    corner_judge
        *judge_findings; /* or NULL: a quicker one, which only plays to the end and never looks at the screen */
    void *user;
    bool warnings_fail;
} corner_job;

/* Returns false if a corner's own run broke. */
bool corner_runs_judge(const corner_job *job, corner_sweep *sweep, failure *why);

#endif
