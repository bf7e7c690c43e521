/* Text is judged a run at a time: all the bytes between two instructions. */
#include "check/check.h"

void lcdemu_start_text_run(lcdemu *lcd, const lcdemu_transfer *transfer) {
    const chip *self = &lcd->chips[transfer->controller];
    text_run *run = &lcd->check.usage[transfer->controller].text.run;
    run->first = *transfer;
    run->context = lcd->check.context;
    run->on_row = 0;
    run->has_control = run->has_high_code = false;
    run->backward = !self->reg.increment;
    run->shifted = self->reg.auto_shift || self->reg.shift != 0 || self->reg.scroll != 0 || self->ac_guessed;
}

lcdemu_finding lcdemu_draft_for_run(const lcdemu *lcd, const text_run *run, lcdemu_rule rule) {
    lcdemu_finding finding = lcdemu_draft_finding(lcd, rule, run->first.time_ns);
    finding.context = run->context;
    return finding;
}

static void record_if(lcdemu *lcd, unsigned controller, finding_judge *judge) {
    lcdemu_finding finding;
    if (judge(lcd, controller, &finding)) {
        lcdemu_record_finding(lcd, &finding, 0);
    }
}

void lcdemu_end_text_run(lcdemu *lcd, unsigned controller) {
    text_history *text = &lcd->check.usage[controller].text;
    const text_run *run = &text->run;
    if (RARELY(run->has_high_code)) {
        record_if(lcd, controller, lcdemu_judge_utf8);
        record_if(lcd, controller, lcdemu_judge_latin1);
    }
    if (RARELY(run->backward)) {
        record_if(lcd, controller, lcdemu_judge_direction);
    } else if (RARELY(run->on_row < run->length)) {
        record_if(lcd, controller, lcdemu_judge_row_overrun);
    }
    /* The glyph may yet be drawn, so this one waits for the report. */
    lcdemu_finding finding;
    if (RARELY(run->has_control) && !lcdemu_judge_line_ending(lcd, &text->with_ending, &finding) &&
        lcdemu_judge_line_ending(lcd, run, &finding)) {
        text->with_ending = *run;
    }
    lcdemu_note_number(lcd, controller);
    text->run.length = 0;
}
