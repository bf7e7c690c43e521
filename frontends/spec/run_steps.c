#include "spec/run_steps.h"

#include "inputs/inputs.h"
#include "player/screen_content.h"
#include "spec/step_run.h"
#include "support/numbers.h"

#include <stdlib.h>

/* How long a step with no time of its own waits for firmware, which has no end to wait for. */
static const uint64_t untimed_wait_ns = 10 * LCDEMU_S;

/* How long a program gets to answer a pin that is driven and not pressed. */
static const uint64_t drive_answer_ns = 200 * LCDEMU_MS;

typedef struct {
    step_run run;
    uint64_t default_length_ns;          /* as in the source */
    bool ends_after_last_step;           /* the run was made longer than the steps are likely to need */
    size_t last_with_pins, last_waiting; /* from 1; 0 if no step is */
    bool *never_failed;                  /* for each step */
    size_t *untimed_nevers, untimed_never_count;
    bool text_was_shown;
    lcdemu_cell judged[LCDEMU_MAX_ROWS][LCDEMU_MAX_COLUMNS]; /* what the nevers last saw */
} timeline;

static const step *current(const timeline *line) {
    return line->run.next < line->run.test->step_count ? &line->run.test->steps[line->run.next] : NULL;
}

static bool has_never(const step *which) {
    for (size_t i = 0; which != NULL && i < which->expectation_count; i++) {
        if (which->expectations[i].kind->throughout) {
            return true;
        }
    }
    return false;
}

static void judge_never(timeline *line, size_t index) {
    step_run *run = &line->run;
    const step *which = &run->test->steps[index];
    for (size_t i = 0; i < which->expectation_count && !line->never_failed[index]; i++) {
        const expectation *each = &which->expectations[i];
        if (each->kind->throughout && !each->kind->holds(each, &run->seen)) {
            line->never_failed[index] = true;
            run->on_failure(run->user, &(step_failure){which, each, &run->seen, NULL, false});
        }
    }
}

/* Returns a bit for each row in which a cell shows something else than it did. */
static unsigned note_judged_text(timeline *line) {
    const lcdemu_screen *screen = &line->run.seen.screen;
    unsigned changed_rows = 0;
    for (unsigned row = 0; row < screen->rows; row++) {
        for (unsigned column = 0; column < screen->columns; column++) {
            const lcdemu_cell *now = &screen->cells[row][column];
            lcdemu_cell *before = &line->judged[row][column];
            if (now->character != before->character || now->code != before->code || now->from_rom != before->from_rom) {
                *before = *now;
                changed_rows |= 1U << row;
            }
        }
    }
    return changed_rows;
}

/* A "never" covers its step's stretch of time, or the whole run if the step has no time. Most bytes redraw what is
 * there already. */
static void judge_nevers(timeline *line, bool is_new_step) {
    if (line->untimed_never_count == 0 && !has_never(current(line))) {
        return;
    }
    step_run_look(&line->run);
    const unsigned changed_rows = note_judged_text(line);
    if (changed_rows == 0 && !is_new_step) {
        return;
    }
    line->run.seen.searched_rows = is_new_step ? 0 : ~changed_rows;
    for (size_t i = 0; i < line->untimed_never_count; i++) {
        judge_never(line, line->untimed_nevers[i]);
    }
    if (current(line) != NULL) {
        judge_never(line, line->run.next);
    }
}

static void on_transfer(void *user, const lcdemu_transfer *transfer) {
    timeline *line = user;
    if (transfer->kind == LCDEMU_READ_STATUS) {
        return;
    }
    last_writes_note(line->run.past, transfer);
    if (!line->text_was_shown && (transfer->op == LCDEMU_OP_DISPLAY_CONTROL || transfer->ram == LCDEMU_DDRAM)) {
        line->text_was_shown = screen_has_text(line->run.input.lcd);
    }
    judge_nevers(line, false);
}

static bool set_pins(timeline *line, failure *why) {
    step_run *run = &line->run;
    const uint64_t now_ns = max_u64(player_time(run->input.play), run->input.time_ns);
    const uint64_t hold_ns = step_hold_ns(current(line));
    if (current(line)->pin_count > 0) {
        run->next_press_ns = hold_ns != 0 ? now_ns + 2 * hold_ns : run->next_press_ns;
        run->answer_due_ns = now_ns + (hold_ns != 0 ? 2 * hold_ns : drive_answer_ns);
    }
    return delayed_run_set_pins(&run->input, current(line), why);
}

/* Without "at", a step's buttons come first, and its time counts from them. */
static bool start_with_pins(timeline *line, failure *why) {
    step_run *run = &line->run;
    const uint64_t free_ns = step_hold_ns(current(line)) != 0 ? run->next_press_ns : 0;
    run->since_ns = max_u64(max_u64(run->since_ns, free_ns), player_time(run->input.play));
    return delayed_run_to(&run->input, run->since_ns, why) && set_pins(line, why);
}

static bool take_timed_step(timeline *line, uint64_t *done_ns, failure *why) {
    step_run *run = &line->run;
    const step *now = current(line);
    const uint64_t due_ns = now->timing == STEP_AT ? now->time_ns : run->since_ns + now->time_ns;
    *done_ns = max_u64(due_ns, run->since_ns);
    if (!delayed_run_to(&run->input, *done_ns, why) || (now->timing != STEP_WITHIN && !set_pins(line, why))) {
        return false;
    }
    step_run_look(run);
    if (due_ns < run->since_ns) {
        char time[LCDEMU_TIME_TEXT_SIZE];
        step_run_tell(run, "its time, %s, passed while an earlier step was waiting", lcdemu_time_text(due_ns, time));
    } else {
        step_run_report(run);
    }
    return true;
}

static void plan_end(timeline *line) {
    delayed_run *input = &line->run.input;
    if (line->ends_after_last_step && input->stop_ns == UINT64_MAX) {
        input->stop_ns = max_u64(player_time(input->play), line->run.next_press_ns) + line->default_length_ns;
    }
}

/* Firmware is cut off wherever it happens to be. If that is in the middle of a redraw, the frame before counts too. */
static bool take_step_at_end(timeline *line, failure *why) {
    step_run *run = &line->run;
    screen_verdict screen = {0};
    plan_end(line);
    for (bool over = false; !over;) {
        over = delayed_run_is_over(&run->input);
        if ((line->default_length_ns != 0 && !step_run_verdict(run, &screen, why)) ||
            !delayed_run_to_transfer(&run->input, UINT64_MAX, why)) {
            return false;
        }
    }
    step_run_look(run);
    if (screen.cut_short && run->has_last_readable && !step_run_holds(run)) {
        step_run_look_back(run);
    }
    step_run_report(run);
    return true;
}

static bool take_step(timeline *line, failure *why) {
    step_run *run = &line->run;
    const step *now = current(line);
    const bool pins_come_first = now->pin_count > 0 && now->timing != STEP_AT && now->timing != STEP_AFTER;
    run->input.needs_verdicts = run->next < line->last_waiting || line->default_length_ns != 0;
    run->input.buttons_follow = step_is_waiting(now) && run->next + 1 < line->last_with_pins;
    judge_nevers(line, true);
    if (pins_come_first && !start_with_pins(line, why)) {
        return false;
    }
    if (step_is_waiting(now)) {
        const uint64_t untimed_ns = line->default_length_ns != 0 ? untimed_wait_ns : UINT64_MAX;
        return wait_for_step(run, now->timing == STEP_WITHIN ? now->time_ns : untimed_ns, &run->since_ns, why);
    }
    if (now->timing == STEP_AT_END) {
        return take_step_at_end(line, why);
    }
    return now->timing == STEP_UNTIMED || take_timed_step(line, &run->since_ns, why);
}

static void report_what_cannot_fail(timeline *line) {
    step_run *run = &line->run;
    step_run_look(run);
    for (const step *each = run->test->steps; each < run->test->steps + run->test->step_count; each++) {
        for (size_t i = 0; i < each->expectation_count; i++) {
            const expectation *item = &each->expectations[i];
            failure cause;
            const proof_value worth = item->kind->judge_worth != NULL
                                          ? item->kind->judge_worth(item, run->seen.lcd, line->text_was_shown, &cause)
                                          : PROVES_SOMETHING;
            if (worth != PROVES_SOMETHING) {
                run->on_failure(run->user,
                                &(step_failure){each, item, &run->seen, cause.message, worth == PROVES_LITTLE});
            }
        }
    }
}

static bool take_steps(timeline *line, failure *why) {
    step_run *run = &line->run;
    for (; current(line) != NULL; run->next++) {
        if (!take_step(line, why)) {
            return false;
        }
    }
    run->input.needs_verdicts = run->input.buttons_follow = false;
    plan_end(line);
    if (!delayed_run_to(&run->input, UINT64_MAX, why)) {
        return false;
    }
    report_what_cannot_fail(line);
    return true;
}

static bool prepare_steps(timeline *line, failure *why) {
    const spec *test = line->run.test;
    for (size_t index = 0; index < test->step_count; index++) {
        const step *each = &test->steps[index];
        if (each->timing == STEP_AT && test->given.for_ns != 0 && each->time_ns > test->given.for_ns) {
            return document_fail(&test->file, each->value, why, "this step comes after \"for\" has ended the run");
        }
        if (has_never(each) && !step_has_time(each)) {
            line->untimed_nevers[line->untimed_never_count++] = index;
        }
        line->last_with_pins = each->pin_count > 0 ? index + 1 : line->last_with_pins;
        line->last_waiting = step_is_waiting(each) ? index + 1 : line->last_waiting;
        for (size_t i = 0; i < each->expectation_count; i++) {
            const expectation *item = &each->expectations[i];
            if (item->kind->prepare != NULL && !item->kind->prepare(item, line->run.input.lcd, why)) {
                return false;
            }
        }
    }
    return true;
}

static bool prepare(timeline *line, player *play, whole_run *kept, failure *why) {
    step_run *run = &line->run;
    if (!delayed_run_start(&run->input, run->test, play, why) ||
        (kept != NULL && !whole_run_start(kept, run->input.lcd, SIZE_MAX, why))) {
        return false;
    }
    line->never_failed = calloc(run->test->step_count, sizeof *line->never_failed);
    line->untimed_nevers = calloc(run->test->step_count, sizeof *line->untimed_nevers);
    run->past = last_writes_create();
    run->last_readable = lcdemu_create(lcdemu_get_config(run->input.lcd));
    if (line->never_failed == NULL || line->untimed_nevers == NULL || run->past == NULL || run->last_readable == NULL ||
        !lcdemu_observe(run->input.lcd, &(lcdemu_observer){.user = line, .on_transfer = on_transfer})) {
        return fail_memory(why);
    }
    return prepare_steps(line, why) && delayed_run_to_zero(&run->input, why);
}

/* Firmware keeps its wiring. A running program must be gone before the next starts. */
static player *reopen(const spec *test, player *first, options *given, failure *why) {
    if (first == NULL || !player_source(first)->is_repeatable) {
        player_close(first);
        return input_open(test->input, given, why);
    }
    given->like = player_source(first);
    player *play = input_open(test->input, given, why);
    given->like = NULL;
    player_close(first);
    return play;
}

/* Firmware has no end of its own, so it runs for as long as the steps need. */
static player *open_input(timeline *line, options *given, failure *why) {
    const spec *test = line->run.test;
    player *play = given->like == NULL ? input_open(test->input, given, why) : NULL;
    const source *known = play != NULL ? player_source(play) : given->like;
    const uint64_t needed_ns = spec_span(test, untimed_wait_ns);
    line->default_length_ns = known != NULL ? known->default_length_ns : 0;
    if (line->default_length_ns == 0 || given->for_ns != 0 || needed_ns <= line->default_length_ns) {
        return given->like == NULL ? play : input_open(test->input, given, why);
    }
    given->for_ns = needed_ns + line->default_length_ns;
    line->ends_after_last_step = needed_ns != spec_span(test, 0);
    return reopen(test, play, given, why);
}

player *run_steps(const spec *test, options *given, failure_handler *on_failure, void *user, whole_run *kept,
                  failure *why) {
    timeline line = {.run = {.test = test, .on_failure = on_failure, .user = user}};
    player *play = open_input(&line, given, why);
    if (play == NULL) {
        return NULL;
    }
    const bool played = prepare(&line, play, kept, why) && take_steps(&line, why) &&
                        (kept == NULL || whole_run_stop(kept, player_time(play), why));
    lcdemu_unobserve(player_module(play), &line);
    delayed_run_stop(&line.run.input);
    lcdemu_destroy(line.run.last_readable);
    free(line.run.past);
    free(line.never_failed);
    free(line.untimed_nevers);
    if (!played) {
        player_close(play);
        return NULL;
    }
    return play;
}
