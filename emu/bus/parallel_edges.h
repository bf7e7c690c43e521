/* The timing of each edge on the parallel bus. A controller acts as E falls, on the levels from just before. This is
 * the innermost loop, so it is a header, for its callers to inline. */
#ifndef LCDEMU_BUS_PARALLEL_EDGES_H
#define LCDEMU_BUS_PARALLEL_EDGES_H

#include "check/check.h"

void lcdemu_end_read(lcdemu *lcd, unsigned controller, lcdemu_pins pins);
void lcdemu_end_write(lcdemu *lcd, unsigned controller, lcdemu_pins pins);
void lcdemu_drop_strobe(lcdemu *lcd, unsigned controller, lcdemu_pins pins);
void lcdemu_report_unsteady_address(lcdemu *lcd, lcdemu_pins strobes_high);

/* With RW and the strobes low, plays what most of a recording is made of: changes of the data lines alone, and whole
 * pulses of E that come near no limit. Returns the first change that it left, which is `last` or the one after at most.
 */
const lcdemu_change *lcdemu_play_writes(lcdemu *lcd, const lcdemu_change *change, const lcdemu_change *last);

/* Looks back over the stretch of a read that ends now. */
void lcdemu_check_contention(lcdemu *lcd);

static inline lcdemu_pins lines_in_use(const chip *self) {
    return self->reg.eight_bit ? LCDEMU_DB : LCDEMU_DB_HIGH;
}

static ALWAYS_INLINE void strobe_falls(lcdemu *lcd, unsigned controller, uint64_t now, lcdemu_pins pins) {
    parallel_bus *bus = &lcd->parallel;
    strobe_line *line = &bus->lines[controller];
    /* A pulse that was under way at the start proves nothing. */
    const uint64_t fell = RARELY(line->rose == LONG_AGO) ? LONG_AGO : now;
    bus->address_held_from = fell;
    if ((pins & LCDEMU_RW) != 0) {
        measure(lcd, LIMIT_E_HIGH_READ, now - line->rose);
        if (!bus->sampled) {
            measure(lcd, LIMIT_READ_DELAY, now - line->rose);
        }
        bus->held_data = 0;
        bus->sampled = bus->contended = false;
        lcdemu_end_read(lcd, controller, pins);
    } else {
        const chip *self = &lcd->chips[controller];
        if (fell == now) {
            measure(lcd, LIMIT_E_HIGH, now - line->rose);
            measure(lcd, LIMIT_DATA_SETUP, now - bus->data_changed[!self->reg.eight_bit]);
            bus->held_data = lines_in_use(self);
            bus->data_held_from = now;
        }
        lcdemu_end_write(lcd, controller, pins);
    }
    line->fell = fell;
}

static ALWAYS_INLINE void strobe_rises(lcdemu *lcd, unsigned controller, uint64_t now) {
    strobe_line *line = &lcd->parallel.lines[controller];
    measure(lcd, LIMIT_E_CYCLE, now - line->rose);
    measure(lcd, LIMIT_E_LOW, now - line->fell);
    measure(lcd, LIMIT_ADDRESS_SETUP, now - lcd->parallel.address_changed);
    line->rose = now;
}

static ALWAYS_INLINE void address_changes(lcdemu *lcd, uint64_t now, lcdemu_pins strobes_high) {
    parallel_bus *bus = &lcd->parallel;
    if (RARELY(strobes_high != 0)) {
        lcdemu_report_unsteady_address(lcd, strobes_high);
    }
    measure(lcd, LIMIT_ADDRESS_HOLD, now - bus->address_held_from);
    bus->address_held_from = LONG_AGO;
    bus->address_changed = now;
}

static ALWAYS_INLINE void data_changes(lcdemu *lcd, uint64_t now, lcdemu_pins changed) {
    parallel_bus *bus = &lcd->parallel;
    if ((changed & bus->held_data) != 0) {
        measure(lcd, LIMIT_DATA_HOLD, now - bus->data_held_from);
        bus->held_data = 0;
    }
    bus->data_changed[0] = now;
    if ((changed & LCDEMU_DB_HIGH) != 0) {
        bus->data_changed[1] = now;
    }
}

/* `now` is the module's time. */
static ALWAYS_INLINE void parallel_step(lcdemu *lcd, uint64_t now, lcdemu_pins pins) {
    const lcdemu_pins before = lcd->parallel.pins;
    const lcdemu_pins changed = before ^ pins;
    if ((before & STROBES) != 0) {
        if ((before & LCDEMU_RW) != 0 &&
            RARELY((before & LCDEMU_DRIVEN(LCDEMU_DB)) != 0 || (before & STROBES) == STROBES)) {
            lcdemu_check_contention(lcd);
        }
        if ((changed & before & LCDEMU_E) != 0) {
            strobe_falls(lcd, 0, now, before);
        }
        if (RARELY(changed & before & LCDEMU_E2)) {
            strobe_falls(lcd, 1, now, before);
        }
    }
    lcd->parallel.pins = pins;
    if ((changed & ADDRESS_PINS) != 0) {
        address_changes(lcd, now, before & pins & STROBES);
    }
    if ((changed & LCDEMU_DB) != 0) {
        data_changes(lcd, now, changed);
    }
    if ((changed & pins & LCDEMU_E) != 0) {
        strobe_rises(lcd, 0, now);
    }
    if (RARELY(changed & pins & LCDEMU_E2)) {
        strobe_rises(lcd, 1, now);
    }
}

#endif
