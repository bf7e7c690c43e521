#include "inputs/firmware/wire_up.h"

#include "inputs/firmware/clock_trial.h"
#include "inputs/firmware/find_xdata.h"
#include "inputs/firmware/guess_map.h"
#include "inputs/firmware/run_length.h"

#include <stdio.h>

typedef struct {
    trial_subject subject;
    lcdemu_config *config; /* the subject's */
    source *told;
    pin_map *map;
    choice_text backpack;
    bool may_show_late; /* after the default length of a run */
} wiring_job;

/* `hint` is what the options gave. */
static void describe_wiring(const wiring_job *job, const pin_map *hint, const pin_map *chosen) {
    const trial_subject *subject = &job->subject;
    char assumed[SOURCE_TEXT_SIZE / 8], address[16] = "", pins[SOURCE_TEXT_SIZE / 2] = "", text[SOURCE_TEXT_SIZE];
    mcu_setup_text(subject->setup, subject->image, subject->given, assumed, sizeof assumed);
    if (chosen->in_xdata && !hint->in_xdata) {
        snprintf(address, sizeof address, " --xdata 0x%04X", chosen->xdata);
    }
    if (count_bits(chosen->wired) > count_bits(hint->wired) || chosen->rs_address != hint->rs_address ||
        chosen->rw_address != hint->rw_address) {
        const size_t used = (size_t)snprintf(pins, sizeof pins, " --map ");
        pin_map_text(chosen, subject->setup, pins + used, sizeof pins - used);
    }
    snprintf(text, sizeof text, "%s%s%s%s%.200s", assumed, address, pins, job->backpack.options[0] ? " " : "",
             job->backpack.options);
    snprintf(job->told->wiring, sizeof job->told->wiring, "%s", text + (text[0] == ' '));
}

static void take_wiring(wiring_job *job, const map_search *found) {
    const program_wiring *wiring = &found->wiring;
    const options *given = job->subject.given;
    pin_map *map = job->map;
    map->wired &= LCDEMU_OPTIONAL_PINS;
    for (lcdemu_pins left = wiring->channels.wired & ~pin_map_named(map); left != 0; left &= left - 1) {
        pin_map_wire(map, left & -left, (mcu_pin)wiring->channels.from[lowest_bit(left)]);
    }
    if (wiring->bus == LCDEMU_BUS_I2C) {
        const backpack_result *backpack = &wiring->backpack;
        job->config->backpack = backpack->board;
        job->config->expander = backpack->expander != lcdemu_expander_at(0) ? backpack->expander : given->expander;
        describe_backpack(given, &backpack->board, backpack->expander, &job->backpack);
    }
    guess_missing_pins(&job->subject, found, map, job->told);
    job->may_show_late = wiring->has_data && found->length_ns > DEFAULT_LENGTH_NS;
}

/* `complete`: the map would do as it is, and only the backpack or the address lines are open. */
static bool search(wiring_job *job, bool complete, failure *why) {
    const trial_subject *subject = &job->subject;
    pin_map *map = job->map;
    map_search found;
    bool settled = find_map(subject, map, complete, &found, why);
    const bool on_pins = settled && found.wiring.outcome != FOUND_NOTHING && !map->in_xdata;
    if (settled && !(on_pins && found.wiring.has_data) && find_xdata(subject, found.plain, map)) {
        job->may_show_late = true;
    } else if (on_pins) {
        take_wiring(job, &found);
    } else if (settled && !complete && (pin_map_named(map) & ~(lcdemu_pins)LCDEMU_OPTIONAL_PINS) == 0) {
        settled = guess_whole_map(subject, &found, map, job->told, why);
    }
    trial_close(found.plain);
    return settled;
}

static uint64_t time_first_text(const trial_subject *subject, const pin_map *map) {
    failure ignored;
    trial_run *trial = trial_open_wired(subject, map, &ignored);
    if (trial == NULL) {
        return 0;
    }
    trial_advance(trial, trial_limit_ns(subject->setup), trial_has_text);
    const uint64_t time_ns = trial->first_text_ns;
    trial_close(trial);
    return time_ns;
}

bool wire_up(mcu_setup *setup, const firmware_image *image, const options *given, lcdemu_config *config, source *told,
             board_wiring *result, failure *why) {
    *result = (board_wiring){.map = {.in_xdata = given->has_xdata, .xdata = given->xdata}};
    pin_map *map = &result->map;
    wiring_job job = {.subject = {setup, image, given, config, 0}, .config = config, .told = told, .map = map};
    if (given->map != NULL && !pin_map_parse(map, setup, given->map, why)) {
        return false;
    }
    const pin_map hint = *map;
    pin_map completed = hint;
    lcdemu_config as_given = *config;
    failure ignored;
    const bool complete =
        (given->map != NULL || given->has_xdata) && pin_map_complete(&completed, setup, given, &as_given, &ignored);
    const bool open = hint.in_xdata ? complete && !(pin_map_named(&hint) & LCDEMU_RW)
                                    : !complete || (as_given.bus == LCDEMU_BUS_I2C && !given->has_backpack);
    if (open && !search(&job, complete, why)) {
        return false;
    }
    const pin_map chosen = result->chosen = *map;
    result->backpack = config->backpack;
    result->expander = config->expander;
    result->first_text_ns = job.may_show_late && given->for_ns == 0 ? time_first_text(&job.subject, map) : 0;
    if (!pin_map_complete(map, setup, given, config, why)) {
        return open && given->map != NULL &&
               fail_more(why, FAILURE_BREAK "A trial run showed no display on the pins that it gives.");
    }
    const uint32_t clock_hz = clock_that_works(&job.subject, map);
    if (clock_hz != setup->clock_hz) {
        source_remark(told, "At %g MHz this program loses bytes, so %g MHz is assumed.", setup->clock_hz / 1e6,
                      clock_hz / 1e6);
        setup->clock_hz = clock_hz;
        result->first_text_ns = given->for_ns == 0 ? time_first_text(&job.subject, map) : 0;
    }
    describe_wiring(&job, &hint, map->in_xdata ? &chosen : map);
    return true;
}

bool wire_up_again(const mcu_setup *setup, const options *given, lcdemu_config *config, board_wiring *wiring,
                   failure *why) {
    config->backpack = wiring->backpack;
    config->expander = wiring->expander;
    wiring->map = wiring->chosen;
    return pin_map_complete(&wiring->map, setup, given, config, why);
}
