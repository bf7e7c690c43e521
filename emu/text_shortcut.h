/* Most bytes are characters that follow each other along a row, in good time. What the first one has shown holds for
 * the rest, so they skip the questions of transfer.c, and leave the module just as it would. This is a header, for
 * callers to inline. */
#ifndef LCDEMU_TEXT_SHORTCUT_H
#define LCDEMU_TEXT_SHORTCUT_H

#include "check/check.h"

/* After the first controller has taken a data byte, so long after the byte before. */
void lcdemu_open_text_shortcut(lcdemu *lcd, uint64_t last_gap_ns);

/* Whether a data byte for the first controller may take it at a time. */
static ALWAYS_INLINE bool fits_text_shortcut(const lcdemu *lcd, uint64_t time_ns) {
    const text_shortcut *shortcut = &lcd->shortcut;
    const chip *self = &lcd->chips[0];
    return time_ns - self->wait_from - shortcut->least_gap_ns < shortcut->gap_range_ns &&
           self->reg.ac != shortcut->end_ac;
}

/* `now` is the module's time. */
static ALWAYS_INLINE void take_text_shortcut(lcdemu *lcd, uint64_t now, uint8_t byte) {
    const text_shortcut *shortcut = &lcd->shortcut;
    chip *self = &lcd->chips[0];
    const uint64_t gap = now - self->wait_from;
    const uint8_t ac = self->reg.ac;
    const size_t cell = ac - shortcut->ac_above_cell;
    self->origins[cell] = (origin){++lcd->transfers, now};
    self->reg.ddram[cell] = self->reg.dr = byte;
    self->reg.ac = ac == shortcut->last_ac ? shortcut->end_ac : (uint8_t)(ac + 1);
    self->ac_before = ac;
    self->wait_from = now;
    self->busy_until = now + lcd->waits[WAIT_DATA].busy;
    self->ac_steps_at = self->busy_until + lcd->address_delay_ns;
    if (shortcut->sums_waits) {
        const uint64_t safe = lcd->waits[WAIT_DATA].safe;
        lcd->check.waits.fixed_wait_ns += gap;
        if (gap > safe) {
            lcd->check.waits.wasted_ns += gap - safe;
        }
    }
    if (!lcd->check.allows_all) {
        text_run *run = &lcd->check.usage[0].text.run;
        append_to_text_run(run, now, gap, byte);
        run->on_row++;
    }
}

#endif
