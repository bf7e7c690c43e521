/* What is checked for nearly every pair of nibbles. This is a header, for callers to inline. */
#ifndef LCDEMU_CHECK_NIBBLE_PAIRING_H
#define LCDEMU_CHECK_NIBBLE_PAIRING_H

#include "check/check.h"

enum {
    RHYTHM_BYTES = 3
};

void lcdemu_check_any_pair(lcdemu *lcd, unsigned controller, const strobe_line *line, lcdemu_pins second);
void lcdemu_count_inverted_pair(lcdemu *lcd, unsigned controller, uint64_t first_ns, uint64_t between);
void lcdemu_check_half_wired_data(lcdemu *lcd, unsigned controller);

/* A host that kept its nibbles together and paused between bytes now seems to do the opposite. */
static ALWAYS_INLINE void check_nibble_spacing(lcdemu *lcd, unsigned controller, uint64_t first_ns) {
    nibble_history *memory = &lcd->check.nibbles[controller];
    const uint64_t within = lcd->now - first_ns;
    const uint64_t between = first_ns - memory->last_byte_at;
    memory->last_byte_at = lcd->now;
    /* A host that always pauses between nibbles keeps that pause, however short the one between bytes becomes. */
    if (within / 4 <= between + lcd->config.sample_period_ns || within / 2 <= memory->steady_within_ns) {
        memory->inverted = 0;
        if (within <= between / 4) {
            memory->steady = (uint8_t)(memory->steady + (memory->steady < RHYTHM_BYTES));
            memory->steady_within_ns = within;
        }
        return;
    }
    lcdemu_count_inverted_pair(lcd, controller, first_ns, between);
}

/* Most pairs are data after data, or a poll after a poll, where only the rhythm can tell anything. */
static ALWAYS_INLINE void check_nibble_pair(lcdemu *lcd, unsigned controller, const strobe_line *line,
                                            lcdemu_pins second) {
    const nibble_history *memory = &lcd->check.nibbles[controller];
    if (RARELY(lcd->config.bus == LCDEMU_BUS_8BIT)) {
        lcdemu_check_pair_on_eight_lines(lcd, line->first_pins, second);
    }
    const lcdemu_pins access = second & ADDRESS_PINS;
    if (access != 0 && (line->first_pins & ADDRESS_PINS) == access && memory->last_access == access &&
        !line->first_unseen) {
        check_nibble_spacing(lcd, controller, line->first_ns);
    } else {
        lcdemu_check_any_pair(lcd, controller, line, second);
    }
}

#endif
