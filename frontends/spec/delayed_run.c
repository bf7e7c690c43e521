#include "spec/delayed_run.h"

#include "support/numbers.h"

#include <stdlib.h>

/* How far the input runs at a time while a button may be due. */
static const uint64_t short_stretch_ns = LCDEMU_MS;

/* A frame that is not followed by another within this time is no part of a loop. */
static const uint64_t longest_look_ahead_ns = 2 * LCDEMU_S;

static void on_input_pins(void *user, uint64_t time_ns, lcdemu_pins host, lcdemu_pins wires) {
    (void)wires;
    delayed_run *run = user;
    run->out_of_memory |= !queue_push(&run->changes, &(lcdemu_change){time_ns, host});
}

static void on_input_transfer(void *user, const lcdemu_transfer *transfer) {
    delayed_run *run = user;
    run->out_of_memory |= run->needs_verdicts && !readable_screens_note(run->screens, transfer);
}

static void on_delayed_transfer(void *user, const lcdemu_transfer *transfer) {
    ((delayed_run *)user)->transferred |= transfer->kind != LCDEMU_READ_STATUS;
}

static bool drive(const delayed_run *run, const pin_change *change, int level, failure *why) {
    const bool done = change->send != NULL       ? player_send(run->play, change->send, why)
                      : change->volts[0] != '\0' ? player_set_voltage(run->play, change->pin, change->volts, why)
                                                 : player_drive(run->play, change->pin, level, why);
    return done || document_locate(run->file, change->value, why);
}

static bool release_due_buttons(delayed_run *run, failure *why) {
    for (size_t i = run->held_count; i-- > 0;) {
        const held_buttons each = run->held[i];
        if (each.release_ns > player_time(run->play) && !run->ended) {
            continue;
        }
        run->held[i] = run->held[--run->held_count];
        for (const pin_change *change = each.pressed->pins; change < each.pressed->pins + each.pressed->pin_count;
             change++) {
            if (change->hold_ns != 0 && !drive(run, change, !change->level, why)) {
                return false;
            }
        }
    }
    return true;
}

/* One stretch, so that few changes wait at any time. */
static bool run_input(delayed_run *run, uint64_t until_ns, failure *why) {
    until_ns = min_u64(until_ns, run->stop_ns);
    for (size_t i = 0; i < run->held_count; i++) {
        until_ns = min_u64(until_ns, run->held[i].release_ns);
    }
    const read_status status = player_step(run->play, until_ns, why);
    if (status == READ_FAILED) {
        return false;
    }
    run->ended = status == READ_END || player_time(run->play) >= run->stop_ns;
    run->out_of_memory |= !readable_screens_advance(run->screens, player_time(run->play), run->ended);
    return (!run->out_of_memory || fail_memory(why)) && (!run->ended || player_finish(run->play, why)) &&
           release_due_buttons(run, why);
}

static bool run_input_a_little(delayed_run *run, uint64_t until_ns, failure *why) {
    const uint64_t soon_ns = player_time(run->play) + short_stretch_ns;
    return run_input(run, run->buttons_follow ? min_u64(until_ns, soon_ns) : until_ns, why);
}

static bool needs_delay(const spec *test, const source *from) {
    bool any_waits = false;
    for (size_t i = 0; i < test->step_count; i++) {
        any_waits |= step_is_waiting(&test->steps[i]);
    }
    return any_waits || !from->recorded;
}

bool delayed_run_start(delayed_run *run, const spec *test, player *play, failure *why) {
    lcdemu *ahead = player_module(play);
    *run = (delayed_run){.lcd = ahead,
                         .needs_verdicts = true,
                         .stop_ns = UINT64_MAX,
                         .file = &test->file,
                         .play = play,
                         .second = lcdemu_create(lcdemu_get_config(ahead)),
                         .screens = readable_screens_create(ahead),
                         .changes.item_size = sizeof(lcdemu_change),
                         .held = calloc(test->step_count, sizeof *run->held)};
    if (run->second == NULL || run->screens == NULL || run->held == NULL) {
        return fail_memory(why);
    }
    if (!needs_delay(test, player_source(play))) {
        return true;
    }
    run->lcd = run->second;
    const lcdemu_observer input = {.user = run, .on_pins = on_input_pins, .on_transfer = on_input_transfer};
    return (player_observe(play, input) &&
            lcdemu_observe(run->lcd, &(lcdemu_observer){.user = run, .on_transfer = on_delayed_transfer})) ||
           fail_memory(why);
}

void delayed_run_stop(delayed_run *run) {
    lcdemu_unobserve(player_module(run->play), run);
    lcdemu_destroy(run->second);
    readable_screens_destroy(run->screens);
    queue_free(&run->changes);
    free(run->held);
}

/* Returns whether there was a transfer. */
static bool play_waiting_changes(delayed_run *run, uint64_t until_ns) {
    run->transferred = false;
    for (const lcdemu_change *next; (next = queue_front(&run->changes)) != NULL && next->time_ns <= until_ns;) {
        lcdemu_play(run->lcd, next, 1);
        run->time_ns = max_u64(run->time_ns, next->time_ns);
        until_ns = run->transferred ? next->time_ns : until_ns;
        queue_pop(&run->changes);
    }
    return run->transferred;
}

/* The input's own module must stay at the input's end, where its findings are judged. */
static void advance(delayed_run *run, uint64_t time_ns) {
    run->time_ns = max_u64(run->time_ns, time_ns);
    if (run->lcd != run->second && run->time_ns > player_time(run->play)) {
        lcdemu_copy(run->second, run->lcd);
        run->lcd = run->second;
    }
    lcdemu_advance(run->lcd, run->time_ns);
}

bool delayed_run_to_transfer(delayed_run *run, uint64_t until_ns, failure *why) {
    while (!play_waiting_changes(run, until_ns)) {
        if (run->ended || player_time(run->play) >= until_ns) {
            advance(run, until_ns != UINT64_MAX ? until_ns : player_time(run->play));
            return true;
        }
        if (!run_input_a_little(run, until_ns, why)) {
            return false;
        }
    }
    return true;
}

bool delayed_run_to(delayed_run *run, uint64_t until_ns, failure *why) {
    do {
        if (!delayed_run_to_transfer(run, until_ns, why)) {
            return false;
        }
    } while (run->transferred);
    return true;
}

bool delayed_run_to_zero(delayed_run *run, failure *why) {
    do {
        if (!run_input(run, 0, why)) {
            return false;
        }
    } while (!run->ended && !player_caught_up(run->play));
    return delayed_run_to(run, 0, why);
}

bool delayed_run_is_over(const delayed_run *run) {
    return run->ended && queue_front(&run->changes) == NULL && run->time_ns >= player_time(run->play);
}

bool delayed_run_verdict(delayed_run *run, screen_verdict *screen, failure *why) {
    const uint64_t last_ns = run->time_ns + longest_look_ahead_ns;
    while ((*screen = readable_screens_at(run->screens, run->time_ns)).verdict == SCREEN_UNDECIDED) {
        if (run->ended || player_time(run->play) >= last_ns) {
            screen->verdict = SCREEN_PASSING;
            return true;
        }
        if (!run_input_a_little(run, min_u64(last_ns, player_time(run->play) + READABLE_NS), why)) {
            return false;
        }
    }
    return true;
}

bool delayed_run_set_pins(delayed_run *run, const step *which, failure *why) {
    for (const pin_change *change = which->pins; change < which->pins + which->pin_count; change++) {
        if (!drive(run, change, change->level, why)) {
            return false;
        }
    }
    if (step_hold_ns(which) != 0) {
        run->held[run->held_count++] = (held_buttons){which, player_time(run->play) + step_hold_ns(which)};
    }
    return true;
}
