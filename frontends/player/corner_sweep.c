/* Playing an input at every corner. */
#include "player/corners.h"

#include "platform/thread.h"
#include "player/corner_runs.h"
#include "player/screen_content.h"
#include "player/transcript.h"

#include <stdlib.h>

enum {
    BATCH = 1024,
    MOST_REFINEMENTS = 8
};

/* Where a rule first shows. */
typedef struct {
    corner_cause cause;
    size_t order;       /* among that corner's findings, from 1; 0 while the rule has not shown */
    bool needs_own_run; /* only that tells where in the firmware the cause lies */
} first_cause;

/* A recording, or firmware that never reads the module, gives the same pins at every corner. So it is played once, and
 * its pins go to every corner's module; other inputs are run again, as often as corner_runs.c finds needed. */
typedef struct {
    player_opener *open;
    const char *path;
    const options *options;
    corner_sweep *sweep;
    player *play;
    lcdemu *modules[MAX_CORNERS];
    bool pins_are_shared;
    size_t queued;
    lcdemu_change queue[BATCH];
    lcdemu_report given, other;
    mutex causes_lock;
    first_cause causes[LCDEMU_RULE_COUNT];
} sweep_run;

static void flush(sweep_run *self) {
    for (size_t i = 0; i < self->sweep->count; i++) {
        lcdemu_play(self->modules[i], self->queue, self->queued);
    }
    self->queued = 0;
}

static void pass_on(void *user, uint64_t time_ns, lcdemu_pins host, lcdemu_pins wires) {
    (void)wires;
    sweep_run *self = user;
    if ((host & LCDEMU_RW) != 0 && (host & (LCDEMU_E | LCDEMU_E2)) != 0 && !player_source(self->play)->recorded) {
        self->pins_are_shared = false;
    }
    const unsigned time_error = lcdemu_time_error(player_module(self->play));
    if (self->pins_are_shared && time_error != lcdemu_time_error(self->modules[0])) {
        flush(self);
        for (size_t i = 0; i < self->sweep->count; i++) {
            lcdemu_set_time_error(self->modules[i], time_error);
        }
    }
    if (self->pins_are_shared) {
        self->queue[self->queued++] = (lcdemu_change){time_ns, host};
    }
    if (self->queued == BATCH) {
        flush(self);
    }
}

/* Reads through a backpack do not show on the host's pins. Its first transfer is the power-on latch's doing. */
static void notice_read(void *user, const lcdemu_transfer *transfer) {
    sweep_run *self = user;
    const bool read = transfer->kind == LCDEMU_READ_STATUS || transfer->kind == LCDEMU_READ_DATA;
    if (read && transfer->number > 1 && !player_source(self->play)->recorded) {
        self->pins_are_shared = false;
    }
}

static bool runs_in_step(const player *play) {
    return player_source(play)->type->run != NULL;
}

static bool attach_modules(sweep_run *self, failure *why) {
    lcdemu *lcd = player_module(self->play);
    for (size_t i = 0; i < self->sweep->count; i++) {
        const options changed = corner_options(&(options){0}, &self->sweep->corners[i]);
        lcdemu_config config = *lcdemu_get_config(lcd);
        config.chip = changed.chip;
        config.supply = changed.supply;
        config.osc_hz = changed.osc_hz;
        config.power_on_ns = changed.has_startup ? 0 : config.power_on_ns;
        if (changed.has_start) {
            config.start = changed.start;
            config.start_mid_byte = changed.start_mid_byte;
        }
        self->modules[i] = lcdemu_create(&config);
        if (self->modules[i] == NULL) {
            return fail_memory(why);
        }
    }
    return lcdemu_observe(lcd, &(lcdemu_observer){.user = self, .on_pins = pass_on, .on_transfer = notice_read}) ||
           fail_memory(why);
}

/* At time 0 no blink is dark, whatever the oscillator. */
static bool same_dots(const lcdemu *a, const lcdemu *b) {
    lcdemu_dots first = {0};
    lcdemu_dots second = {0};
    lcdemu_get_dots(a, 0, &first);
    lcdemu_get_dots(b, 0, &second);
    return dots_are_the_same(&first, &second);
}

static bool is_known(const sweep_run *self, lcdemu_rule rule) {
    bool known = false;
    for (size_t i = 0; i < self->given.finding_count; i++) {
        known |= self->given.findings[i].rule == rule;
    }
    for (size_t i = 0; i < self->sweep->cause_count; i++) {
        known |= self->sweep->causes[i].finding.rule == rule;
    }
    return known;
}

static void sum_up(const sweep_run *self, corner *which, const lcdemu *lcd, const lcdemu_report *report) {
    which->same_screen = same_dots(player_module(self->play), lcd);
    which->errors = report->errors;
    which->lost_bytes = report->lost_bytes;
    which->broken_limits = 0;
    /* Firmware that polls runs at another pace, so it may rightly end on another screen. */
    which->failed = which->errors != 0 || (!which->same_screen && !runs_in_step(self->play));
    for (size_t i = 0; i < report->margin_count; i++) {
        const lcdemu_margin *margin = &report->margins[i];
        const bool allowed = lcdemu_rule_allowed(lcd, margin->rule);
        which->broken_limits +=
            margin->verdict == LCDEMU_BROKEN && !allowed && lcdemu_rule_at(margin->rule)->severity == LCDEMU_WARNING;
    }
}

/* `own` is NULL if the run was shared, or may have skipped polls. */
static void note_causes(sweep_run *self, const corner *which, const lcdemu_report *report, const player *own) {
    const size_t index = (size_t)(which - self->sweep->corners);
    mutex_lock(&self->causes_lock);
    for (size_t i = 0; i < report->finding_count; i++) {
        const lcdemu_finding *finding = &report->findings[i];
        const bool matters = finding->severity == LCDEMU_ERROR ||
                             (finding->severity == LCDEMU_WARNING && finding->required_ns != 0 && !which->failed);
        first_cause *first = &self->causes[finding->rule];
        if (matters && !is_known(self, finding->rule) && (first->order == 0 || index < first->cause.corner)) {
            *first = (first_cause){.cause = {.corner = index, .finding = *finding},
                                   .order = i + 1,
                                   .needs_own_run = own == NULL && player_source(self->play)->type->locate != NULL};
            if (own != NULL) {
                player_locate(own, finding, first->cause.where, sizeof first->cause.where);
            }
        }
    }
    mutex_unlock(&self->causes_lock);
}

static player *replay(const sweep_run *self, const options *given, failure *why) {
    player *play = self->open(self->path, given, why);
    if (play != NULL && player_run(play, UINT64_MAX, why) == READ_FAILED) {
        player_close(play);
        return NULL;
    }
    return play;
}

static bool run_and_judge(void *user, corner *which, const options *changed, failure *why) {
    sweep_run *self = user;
    lcdemu_report *report = malloc(sizeof *report);
    if (report == NULL) {
        return fail_memory(why);
    }
    player *play = replay(self, changed, why);
    const bool ran = play != NULL;
    if (ran) {
        lcdemu_get_report(player_module(play), report);
        sum_up(self, which, player_module(play), report);
    }
    if (ran && !(which->failed && transcript_is_followed(changed->transcript))) {
        note_causes(self, which, report, changed->transcript == NULL ? play : NULL);
    }
    player_close(play);
    free(report);
    return ran;
}

static void judge_shared_pins(sweep_run *self) {
    flush(self);
    for (size_t i = 0; i < self->sweep->count; i++) {
        lcdemu_advance(self->modules[i], player_time(self->play));
        lcdemu_get_report(self->modules[i], &self->other);
        sum_up(self, &self->sweep->corners[i], self->modules[i], &self->other);
        note_causes(self, &self->sweep->corners[i], &self->other, NULL);
    }
}

static first_cause *earliest_cause(sweep_run *self) {
    first_cause *earliest = NULL;
    for (first_cause *each = self->causes; each < self->causes + LCDEMU_RULE_COUNT; each++) {
        if (each->order != 0 && (earliest == NULL || each->cause.corner < earliest->cause.corner ||
                                 (each->cause.corner == earliest->cause.corner && each->order < earliest->order))) {
            earliest = each;
        }
    }
    return earliest;
}

static bool judge_by_own_run(sweep_run *self, size_t index, failure *why) {
    for (first_cause *each = self->causes; each < self->causes + LCDEMU_RULE_COUNT; each++) {
        each->order = each->cause.corner == index ? 0 : each->order;
    }
    const options changed = corner_options(self->options, &self->sweep->corners[index]);
    return run_and_judge(self, &self->sweep->corners[index], &changed, why);
}

static bool list_causes(sweep_run *self, failure *why) {
    corner_sweep *sweep = self->sweep;
    for (first_cause *next; sweep->cause_count < MAX_CORNER_CAUSES && (next = earliest_cause(self)) != NULL;) {
        if (!next->needs_own_run) {
            sweep->causes[sweep->cause_count++] = next->cause;
            next->order = 0;
        } else if (!judge_by_own_run(self, next->cause.corner, why)) {
            return false;
        }
    }
    return true;
}

/* A byte that was lost hides the wait that follows it, so the answer is tried until it holds. */
static bool find_slowest(sweep_run *self, failure *why) {
    const lcdemu_report *report = &self->given;
    options faster = *self->options;
    self->sweep->min_osc_hz = report->min_osc_hz;
    for (int i = 0; i < MOST_REFINEMENTS && report->lost_bytes != 0; i++) {
        if (report->min_osc_hz <= faster.osc_hz || report->min_osc_hz < 1000 || report->min_osc_hz > 1000000000) {
            break;
        }
        faster.osc_hz = report->min_osc_hz;
        player *play = replay(self, &faster, why);
        if (play == NULL) {
            return false;
        }
        lcdemu_get_report(player_module(play), &self->other);
        player_close(play);
        report = &self->other;
        self->sweep->min_osc_hz = report->min_osc_hz;
    }
    return true;
}

static bool sweep_all(sweep_run *self, failure *why) {
    corners_list(self->play, self->sweep);
    self->pins_are_shared = player_source(self->play)->recorded || runs_in_step(self->play);
    if ((self->pins_are_shared && !attach_modules(self, why)) ||
        player_run(self->play, UINT64_MAX, why) == READ_FAILED) {
        return false;
    }
    const lcdemu *lcd = player_module(self->play);
    lcdemu_get_report(lcd, &self->given);
    const bool shared = self->pins_are_shared && lcdemu_finding_count(lcd, LCDEMU_RULE_FIRMWARE_CRASH) == 0 &&
                        lcdemu_finding_count(lcd, LCDEMU_RULE_FIRMWARE_STUCK) == 0;
    if (shared) {
        judge_shared_pins(self);
    } else if (!corner_runs_judge(&(corner_job){.given = self->options, .judge = run_and_judge, .user = self},
                                  self->sweep, why)) {
        return false;
    }
    return list_causes(self, why) && find_slowest(self, why);
}

bool corners_sweep(player_opener *open, const char *path, const options *given, corner_sweep *sweep, failure *why) {
    sweep_run *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return fail_memory(why);
    }
    options unrecorded = *given;
    unrecorded.record = NULL;
    unrecorded.program.is_repeated = true;
    sweep->count = sweep->cause_count = 0;
    mutex_init(&self->causes_lock);
    self->sweep = sweep;
    self->open = open;
    self->path = path;
    self->options = &unrecorded;
    self->play = open(path, &unrecorded, why);
    unrecorded.like = self->play != NULL ? player_source(self->play) : NULL;
    const bool swept = self->play != NULL && sweep_all(self, why);
    for (size_t i = 0; i < sweep->count; i++) {
        lcdemu_destroy(self->modules[i]);
    }
    player_close(self->play);
    mutex_destroy(&self->causes_lock);
    free(self);
    return swept;
}
