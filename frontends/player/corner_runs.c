#include "player/corner_runs.h"

#include "platform/thread.h"
#include "player/transcript.h"
#include "support/progress.h"

#include <string.h>

enum {
    MOST_THREADS = 16,
    SHARED_RUN_BYTES = 16 << 20 /* of all threads together */
};

typedef struct {
    const corner_job *job;
    corner_sweep *sweep;
    mutex lock;
    bool is_taken[MAX_CORNERS];
    bool is_broken;
    failure *why;
} corner_queue;

/* The specs of a batch run side by side already, so all of them together start only a thread for each processor. */
static mutex helpers_lock = MUTEX_INIT;
static size_t helpers_running;

static size_t most_threads(void) {
    return processor_count() < MOST_THREADS ? processor_count() : MOST_THREADS;
}

static size_t reserve_helpers(void) {
    const size_t most = most_threads() - 1;
    mutex_lock(&helpers_lock);
    const size_t reserved = most > helpers_running ? most - helpers_running : 0;
    helpers_running += reserved;
    mutex_unlock(&helpers_lock);
    return reserved;
}

static void release_helpers(size_t count) {
    mutex_lock(&helpers_lock);
    helpers_running -= count;
    mutex_unlock(&helpers_lock);
}

/* What a thread works on: the corners of one chip and oscillator. They answer a poll alike, so they are the likeliest
 * to share a run. */
typedef struct {
    size_t count;
    corner *corners[2 * CORNER_START_COUNT];
    transcript *passed; /* NULL, or it holds the last run that passed, if any */
    /* Of each start at which a module of this group has passed with that transcript; else 0. */
    uint64_t histories[CORNER_START_COUNT];
} corner_group;

static bool is_warm(const corner *which) {
    return which->start != CORNER_START_AS_GIVEN && which->start != CORNER_START_NO_DELAY;
}

/* Warm starts come last, since the address that their first polls give may be another. */
static bool take_group(corner_queue *work, corner_group *group) {
    *group = (corner_group){.passed = group->passed};
    mutex_lock(&work->lock);
    for (int warm = 0; warm < 2 && !work->is_broken; warm++) {
        for (size_t i = 0; i < work->sweep->count; i++) {
            corner *each = &work->sweep->corners[i];
            const corner *first = group->count > 0 ? group->corners[0] : each;
            if (!work->is_taken[i] && is_warm(each) == warm && each->chip == first->chip &&
                each->osc_hz == first->osc_hz) {
                work->is_taken[i] = true;
                group->corners[group->count++] = each;
            }
        }
    }
    mutex_unlock(&work->lock);
    return group->count > 0;
}

static bool passes(const corner_job *job, corner_judge *judge, corner *which, const options *changed) {
    failure ignored;
    return judge(job->user, which, changed, &ignored) && !which->failed;
}

static bool passes_by_following(const corner_job *job, corner_group *group, corner *which, const options *changed) {
    /* It is the firmware's side that warns of a start-up delay on which it relies. */
    if (group->passed == NULL || (job->warnings_fail && which->start == CORNER_START_AS_GIVEN)) {
        return false;
    }
    /* A module that differs only in its supply, and takes the same bytes, shows the same at every moment. */
    const uint64_t twin = group->histories[which->start];
    if (twin != 0 && job->judge_findings != NULL && transcript_rewind(group->passed, FOLLOW_TO_THE_END) &&
        passes(job, job->judge_findings, which, changed) && transcript_history(group->passed) == twin) {
        return true;
    }
    return transcript_rewind(group->passed, FOLLOW_AS_ASKED) && passes(job, job->judge, which, changed);
}

/* A corner fails only in a run of its own. */
static bool judge_corner(const corner_job *job, corner_group *group, corner *which, failure *why) {
    options changed = corner_options(job->given, which);
    changed.transcript = group->passed;
    if (!passes_by_following(job, group, which, &changed)) {
        memset(group->histories, 0, sizeof group->histories);
        transcript_clear(group->passed);
        const bool ran = job->judge(job->user, which, &changed, why);
        if (!ran || which->failed) {
            transcript_clear(group->passed);
            return ran;
        }
    }
    group->histories[which->start] = group->passed != NULL ? transcript_history(group->passed) : 0;
    return true;
}

static void *judge_corners(void *user) {
    corner_queue *work = user;
    const source *like = work->job->given->like;
    corner_group group = {
        .passed = like != NULL && like->is_repeatable ? transcript_create(SHARED_RUN_BYTES / most_threads()) : NULL};
    while (take_group(work, &group)) {
        for (size_t i = 0; i < group.count; i++) {
            failure why;
            const bool ran = judge_corner(work->job, &group, group.corners[i], &why);
            progress_count_run();
            mutex_lock(&work->lock);
            if (!ran && !work->is_broken) {
                work->is_broken = true;
                *work->why = why;
            }
            mutex_unlock(&work->lock);
        }
    }
    transcript_destroy(group.passed);
    return NULL;
}

bool corner_runs_judge(const corner_job *job, corner_sweep *sweep, failure *why) {
    corner_queue work = {.job = job, .sweep = sweep, .why = why};
    mutex_init(&work.lock);
    progress_expect_runs(sweep->count);
    /* Two runs of one program at a time could get in each other's way. */
    const size_t helpers = job->given->program.words == NULL ? reserve_helpers() : 0;
    thread threads[MOST_THREADS];
    size_t started = 0;
    while (started < helpers && thread_start(&threads[started], judge_corners, &work)) {
        started++;
    }
    judge_corners(&work);
    while (started > 0) {
        thread_join(threads[--started]);
    }
    release_helpers(helpers);
    mutex_destroy(&work.lock);
    return !work.is_broken;
}
