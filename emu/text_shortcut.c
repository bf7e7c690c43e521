#include "text_shortcut.h"

#include "glass/glass.h"

/* A serial bus takes time of its own, which measure_wait() must allow for. The shortcut does not test for the end
 * of time, so it opens only far from it. */
static bool is_writing_plainly(const lcdemu *lcd, const chip *self) {
    return self->set != SET_ST7920 && self->reg.ram == LCDEMU_DDRAM && self->reg.increment && !self->reg.auto_shift &&
           self->reg.data_pending == 0 && self->reg.page == 0 && lcd->now < LCDEMU_TIME_MAX / 2 &&
           lcd->route == ROUTE_PARALLEL && !lcd->observers.want_transfers && !lcd->check.waits.power_wait_due &&
           lcd->check.waits.start_sets >= START_SETS;
}

/* How many of the next `most` characters would only lengthen the run on its row. */
static unsigned room_in_run(const lcdemu *lcd, const chip *self, unsigned most) {
    const write_history *memory = &lcd->check.usage[0];
    const text_run *run = &memory->text.run;
    const unsigned column = run->first.column + run->length;
    if (run->length == 0 || run->on_row != run->length || run->backward || column >= lcd->config.panel.columns ||
        memory->garbled || !memory->written_since_clear || memory->hidden.count != 0 || self->reg.direction != 0) {
        return 0;
    }
    const unsigned room = lcd->config.panel.columns - column < most ? lcd->config.panel.columns - column : most;
    const place last = place_of(lcd, 0, self->reg.ac + room - 1);
    return last.row == run->first.row && last.column == column + room - 1 ? room : 0;
}

/* The gaps, like the last one, for which measure_wait() would only add to its sums or do nothing. */
static void set_measured_gaps(const lcdemu *lcd, uint64_t last_gap_ns, text_shortcut *shortcut) {
    const wait_history *memory = &lcd->check.waits;
    const wait_times *wait = &lcd->waits[WAIT_DATA];
    const uint64_t tightest = memory->tightest[WAIT_DATA][true].seen.tightest_ns;
    uint64_t least = tightest > wait->needed ? tightest : wait->needed, most = LONG_PAUSE_NS - 1;
    shortcut->sums_waits = last_gap_ns <= LONGEST_SHORT_WAIT_NS;
    if (shortcut->sums_waits) {
        most = memory->wasted_ns == 0 && wait->safe < LONGEST_SHORT_WAIT_NS ? wait->safe : LONGEST_SHORT_WAIT_NS;
    } else if (least <= LONGEST_SHORT_WAIT_NS) {
        least = LONGEST_SHORT_WAIT_NS + 1;
    }
    shortcut->needed_ns = wait->needed;
    shortcut->least_gap_ns = least;
    shortcut->gap_range_ns = least <= most && !lcd->check.nibbles[0].slipped ? most - least + 1 : 0;
}

void lcdemu_open_text_shortcut(lcdemu *lcd, uint64_t last_gap_ns) {
    const chip *self = &lcd->chips[0];
    if (!is_writing_plainly(lcd, self)) {
        return;
    }
    const unsigned ac = self->reg.ac;
    const unsigned last_ac = !self->reg.two_lines ? CHARACTER_CELLS - 1
                             : ac < SECOND_LINE   ? LAST_OF_LINE_ONE
                                                  : LAST_OF_LINE_TWO;
    const unsigned end = lcd->check.allows_all ? last_ac + 1 : ac + room_in_run(lcd, self, last_ac + 1 - ac);
    const unsigned next_line = last_ac == LAST_OF_LINE_ONE ? SECOND_LINE : 0;
    lcd->shortcut = (text_shortcut){
        .gap_range_ns = LONG_PAUSE_NS,
        .ac_above_cell = ac - chip_cell(self, ac),
        .last_ac = (uint8_t)last_ac,
        .end_ac = (uint8_t)(end <= last_ac ? end : next_line),
    };
    if (lcd->config.busy != LCDEMU_BUSY_IGNORE) {
        set_measured_gaps(lcd, last_gap_ns, &lcd->shortcut);
    }
}
