#include "run/corners.h"

#include "run/player.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BATCH = 1024,
    MOST_REFINEMENTS = 8
};

/* A recording is read once, and its pins go to every corner's module; other inputs are run again for each. */
typedef struct {
    corner_sweep *sweep;
    player *play;
    lcdemu *modules[MAX_CORNERS];
    size_t queued;
    lcdemu_change queue[BATCH];
    lcdemu_report given, other;
} sweeper;

const char *corner_start_name(corner_start start) {
    static const char *const names[CORNER_START_COUNT] = {"as given", "8-bit", "4-bit", "half a byte"};
    return names[start];
}

const char *corner_text(const corner *which, char text[CORNER_TEXT_SIZE]) {
    const bool warm = which->start != CORNER_START_AS_GIVEN;
    snprintf(text, CORNER_TEXT_SIZE, "%s, %s, %u kHz%s%s", lcdemu_chip_at(which->chip)->name,
             which->supply == LCDEMU_5V ? "5 V" : "3 V", (unsigned)(which->osc_hz / 1000), warm ? ", from " : "",
             warm ? corner_start_name(which->start) : "");
    return text;
}

options corner_options(const options *given, const corner *which) {
    options changed = *given;
    changed.has_chip = changed.has_supply = true;
    changed.chip = which->chip;
    changed.supply = which->supply;
    changed.osc_hz = which->osc_hz;
    changed.record = NULL;
    if (which->start != CORNER_START_AS_GIVEN) {
        changed.has_start = true;
        changed.has_power_on = false;
        changed.start = which->start == CORNER_START_8BIT ? LCDEMU_START_8BIT : LCDEMU_START_4BIT;
        changed.start_mid_byte = which->start == CORNER_START_MID_BYTE;
    }
    return changed;
}

/* Only a 4-bit host can leave a module in 4-bit mode, and a capture that begins in mid-stream has no start-up. */
static bool can_start(const lcdemu_config *config, corner_start start) {
    const bool four_bit = config->bus == LCDEMU_BUS_4BIT || config->bus == LCDEMU_BUS_I2C;
    if (start == CORNER_START_AS_GIVEN || config->start == LCDEMU_START_RUNNING) {
        return start == CORNER_START_AS_GIVEN;
    }
    return start == CORNER_START_8BIT ? config->start != LCDEMU_START_8BIT : four_bit;
}

void corners_list(const lcdemu_config *config, corner_sweep *sweep) {
    sweep->count = 0;
    for (lcdemu_chip chip = 0; chip < LCDEMU_CHIP_COUNT; chip++) {
        const lcdemu_chip_info *info = lcdemu_chip_at(chip);
        if (chip != config->chip && !(info->hd44780_compatible && lcdemu_chip_at(config->chip)->hd44780_compatible)) {
            continue;
        }
        const uint32_t rates[CORNER_OSCILLATORS] = {info->slowest_hz, info->nominal_hz, info->fastest_hz};
        for (lcdemu_supply supply = LCDEMU_5V; supply <= (info->runs_at_3v ? LCDEMU_3V : LCDEMU_5V); supply++) {
            for (corner_start start = 0; start < CORNER_START_COUNT; start++) {
                for (size_t i = rates[0] == rates[1]; i < CORNER_OSCILLATORS && can_start(config, start); i++) {
                    sweep->corners[sweep->count++] =
                        (corner){.chip = chip, .supply = supply, .osc_hz = rates[i], .start = start};
                }
            }
        }
    }
}

static void flush(sweeper *self) {
    for (size_t i = 0; i < self->sweep->count; i++) {
        lcdemu_play(self->modules[i], self->queue, self->queued);
    }
    self->queued = 0;
}

static void pass_on(void *user, uint64_t time_ns, lcdemu_pins host, lcdemu_pins wires) {
    (void)wires;
    sweeper *self = user;
    self->queue[self->queued++] = (lcdemu_change){time_ns, host};
    if (self->queued == BATCH) {
        flush(self);
    }
}

static bool attach_modules(sweeper *self, failure *why) {
    lcdemu *lcd = player_module(self->play);
    for (size_t i = 0; i < self->sweep->count; i++) {
        const options changed = corner_options(&(options){0}, &self->sweep->corners[i]);
        lcdemu_config config = *lcdemu_get_config(lcd);
        config.chip = changed.chip;
        config.supply = changed.supply;
        config.osc_hz = changed.osc_hz;
        if (changed.has_start) {
            config.start = changed.start;
            config.start_mid_byte = changed.start_mid_byte;
        }
        self->modules[i] = lcdemu_create(&config);
        if (self->modules[i] == NULL) {
            return fail_memory(why);
        }
    }
    return lcdemu_observe(lcd, &(lcdemu_observer){.user = self, .on_pins = pass_on}) || fail_memory(why);
}

/* At time 0 no blink is dark, whatever the oscillator. */
static bool same_dots(const lcdemu *a, const lcdemu *b) {
    lcdemu_dots first = {0};
    lcdemu_dots second = {0};
    lcdemu_get_dots(a, 0, &first);
    lcdemu_get_dots(b, 0, &second);
    return first.height == second.height && memcmp(first.bits, second.bits, sizeof first.bits) == 0;
}

static bool is_known(const sweeper *self, lcdemu_rule rule) {
    bool known = false;
    for (size_t i = 0; i < self->given.finding_count; i++) {
        known |= self->given.findings[i].rule == rule;
    }
    for (size_t i = 0; i < self->sweep->cause_count; i++) {
        known |= self->sweep->causes[i].finding.rule == rule;
    }
    return known;
}

static void judge(sweeper *self, size_t index, const lcdemu *lcd, const player *play) {
    corner_sweep *sweep = self->sweep;
    corner *which = &sweep->corners[index];
    lcdemu_get_report(lcd, &self->other);
    which->same_screen = same_dots(player_module(self->play), lcd);
    which->errors = self->other.errors;
    which->lost_bytes = self->other.lost_bytes;
    /* Firmware that polls runs at another pace, so it may rightly end on another screen. */
    which->failed = which->errors != 0 || (!which->same_screen && player_source(play)->type->run == NULL);
    for (size_t i = 0; i < self->other.margin_count; i++) {
        const lcdemu_margin *margin = &self->other.margins[i];
        const bool allowed = (lcdemu_get_config(lcd)->allowed_rules >> margin->rule & 1) != 0;
        which->broken_limits +=
            margin->verdict == LCDEMU_BROKEN && !allowed && lcdemu_rule_at(margin->rule)->severity == LCDEMU_WARNING;
    }
    for (size_t i = 0; i < self->other.finding_count && sweep->cause_count < MAX_CORNER_CAUSES; i++) {
        const lcdemu_finding *finding = &self->other.findings[i];
        const bool matters = finding->severity == LCDEMU_ERROR ||
                             (finding->severity == LCDEMU_WARNING && finding->required_ns != 0 && !which->failed);
        if (matters && !is_known(self, finding->rule)) {
            corner_cause *cause = &sweep->causes[sweep->cause_count++];
            *cause = (corner_cause){.corner = index, .finding = *finding};
            player_locate(play, finding, cause->where, sizeof cause->where);
        }
    }
}

static player *replay(const char *path, const options *given, failure *why) {
    player *play = player_open(path, given, why);
    if (play != NULL && player_run(play, UINT64_MAX, why) == READ_FAILED) {
        player_close(play);
        return NULL;
    }
    return play;
}

static bool judge_corners(sweeper *self, const char *path, const options *given, failure *why) {
    for (size_t i = 0; i < self->sweep->count; i++) {
        if (self->modules[i] != NULL) {
            judge(self, i, self->modules[i], self->play);
            continue;
        }
        const options changed = corner_options(given, &self->sweep->corners[i]);
        player *play = replay(path, &changed, why);
        if (play == NULL) {
            return false;
        }
        judge(self, i, player_module(play), play);
        player_close(play);
    }
    return true;
}

/* A byte that was lost hides the wait that follows it, so the answer is tried until it holds. */
static bool find_slowest(sweeper *self, const char *path, const options *given, failure *why) {
    const lcdemu_report *report = &self->given;
    options faster = *given;
    faster.record = NULL;
    self->sweep->min_osc_hz = report->min_osc_hz;
    for (int i = 0; i < MOST_REFINEMENTS && report->lost_bytes != 0; i++) {
        if (report->min_osc_hz <= faster.osc_hz || report->min_osc_hz < 1000 || report->min_osc_hz > 1000000000) {
            break;
        }
        faster.osc_hz = report->min_osc_hz;
        player *play = replay(path, &faster, why);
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

static bool sweep_all(sweeper *self, const char *path, const options *given, failure *why) {
    corners_list(lcdemu_get_config(player_module(self->play)), self->sweep);
    const bool recorded = player_is_recorded(self->play);
    if ((recorded && !attach_modules(self, why)) || player_run(self->play, UINT64_MAX, why) == READ_FAILED) {
        return false;
    }
    if (recorded) {
        flush(self);
    }
    lcdemu_get_report(player_module(self->play), &self->given);
    return judge_corners(self, path, given, why) && find_slowest(self, path, given, why);
}

bool corners_sweep(const char *path, const options *given, corner_sweep *sweep, failure *why) {
    sweeper *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return fail_memory(why);
    }
    options unrecorded = *given;
    unrecorded.record = NULL;
    sweep->count = sweep->cause_count = 0;
    self->sweep = sweep;
    self->play = player_open(path, &unrecorded, why);
    const bool swept = self->play != NULL && sweep_all(self, path, &unrecorded, why);
    for (size_t i = 0; i < sweep->count; i++) {
        lcdemu_destroy(self->modules[i]);
    }
    player_close(self->play);
    free(self);
    return swept;
}
