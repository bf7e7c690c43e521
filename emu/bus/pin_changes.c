/* The pin interface: routes each change to its bus, and tells the observers what is on the wires. */
#include "bus/parallel_edges.h"

static bool is_being_read(const lcdemu *lcd) {
    const lcdemu_pins pins = lcd->parallel.pins;
    return (pins & LCDEMU_RW) != 0 && (pins & STROBES) != 0;
}

static inline lcdemu_pins output(const lcdemu *lcd, uint64_t time_ns) {
    if (lcd->route == ROUTE_PARALLEL) {
        return RARELY(is_being_read(lcd)) ? lcdemu_parallel_output(lcd, time_ns) : UNDRIVEN;
    }
    return lcd->i2c.pulls_sda ? UNDRIVEN & ~(lcdemu_pins)LCDEMU_SDA : UNDRIVEN;
}

static void notify_pin_observers(lcdemu *lcd, uint64_t time_ns, bool even_if_same) {
    lcdemu_pins wires = lcd->given & ((1U << LCDEMU_PIN_COUNT) - 1);
    if (!lcd->config.recorded_reads) {
        wires &= output(lcd, time_ns) | ~UNDRIVEN;
    }
    if (wires == lcd->last_wires && !even_if_same) {
        return;
    }
    lcd->last_wires = wires;
    for (size_t i = 0; i < lcd->observers.count; i++) {
        const lcdemu_observer *observer = &lcd->observers.list[i];
        if (observer->on_pins != NULL) {
            observer->on_pins(observer->user, time_ns, lcd->given, wires);
        }
    }
}

/* The first moment after `from` at which a controller's answer may change by itself. */
static uint64_t next_own_change(const lcdemu *lcd, uint64_t from) {
    uint64_t next = UINT64_MAX;
    for (unsigned i = 0; i < lcd->controllers; i++) {
        const uint64_t moments[] = {lcd->parallel.lines[i].rose + lcd->check.required[LIMIT_READ_DELAY],
                                    lcd->chips[i].busy_until, lcd->chips[i].ac_steps_at};
        for (size_t m = 0; m < sizeof moments / sizeof moments[0]; m++) {
            next = moments[m] > from && moments[m] < next ? moments[m] : next;
        }
    }
    return next;
}

/* No work is done between edges, so the observers hear of an answer only when time has passed it. */
static void pass_time(lcdemu *lcd, uint64_t time_ns) {
    if (lcd->observers.want_pins && lcd->route == ROUTE_PARALLEL && is_being_read(lcd)) {
        const uint64_t end = time_ns < LCDEMU_TIME_MAX ? time_ns : LCDEMU_TIME_MAX;
        for (uint64_t next = next_own_change(lcd, lcd->now); next <= end; next = next_own_change(lcd, next)) {
            lcd->now = next;
            notify_pin_observers(lcd, next, false);
        }
    }
    advance_to(lcd, time_ns);
}

static ALWAYS_INLINE void route_change(lcdemu *lcd, uint64_t now, lcdemu_pins before, lcdemu_pins pins) {
    if (lcd->route == ROUTE_PARALLEL) {
        parallel_step(lcd, now, pins);
    } else if (lcd->route == ROUTE_I2C_EXPANDER) {
        lcdemu_i2c_step(lcd, before, pins);
    } else if (lcd->route == ROUTE_SERIAL) {
        lcdemu_serial_step(lcd, pins);
    } else if (lcd->route == ROUTE_SERIAL_ON_PARALLEL_PINS) {
        lcdemu_serial_step(lcd, lcdemu_serial_pins(lcd->config.chip, pins));
    } else if (lcd->ignoring != IGNORING_UNPOWERED) {
        lcdemu_shift_register_step(lcd, before);
    }
}

static NEVER_INLINE lcdemu_pins change_any_pins(lcdemu *lcd, uint64_t time_ns, lcdemu_pins given) {
    const bool starting = !lcd->started && time_ns == 0;
    const bool host_changed = given != lcd->given || starting;
    pass_time(lcd, time_ns);
    const lcdemu_pins before = lcd->pins;
    lcd->given = given;
    lcd->pins = (given & lcd->wired) | lcd->fixed;
    if (!starting) {
        route_change(lcd, lcd->now, before, lcd->pins);
    }
    lcd->started = true;
    if (starting || ((before ^ lcd->pins) & LCDEMU_OPTIONAL_PINS) != 0) {
        lcdemu_control_step(lcd, before, starting);
    }
    if (lcd->observers.want_pins) {
        notify_pin_observers(lcd, lcd->now, host_changed);
    } else {
        lcd->takes_short_path = true;
    }
    return output(lcd, lcd->now);
}

/* The short path, for the usual case. Returns false, having done nothing, if the change needs more than the bus. */
static ALWAYS_INLINE bool change_bus_pins(lcdemu *lcd, uint64_t time_ns, lcdemu_pins given) {
    const lcdemu_pins before = lcd->pins, pins = (given & lcd->wired) | lcd->fixed;
    if (RARELY(!lcd->takes_short_path) || RARELY((before ^ pins) & LCDEMU_OPTIONAL_PINS) ||
        RARELY(time_ns < lcd->now) || RARELY(time_ns > LCDEMU_TIME_MAX)) {
        return false;
    }
    lcd->now = time_ns;
    lcd->given = given;
    lcd->pins = pins;
    route_change(lcd, time_ns, before, pins);
    return true;
}

lcdemu_pins lcdemu_set_pins(lcdemu *lcd, uint64_t time_ns, lcdemu_pins pins) {
    if (RARELY(lcd == NULL)) {
        return UNDRIVEN;
    }
    return change_bus_pins(lcd, time_ns, pins) ? output(lcd, time_ns) : change_any_pins(lcd, time_ns, pins);
}

/* An observer that hears of a transfer may look at the pins, or begin to watch them. */
static inline bool may_play_writes(const lcdemu *lcd) {
    return lcd->route == ROUTE_PARALLEL && (lcd->pins & (STROBES | LCDEMU_RW)) == 0 && lcd->takes_short_path &&
           !lcd->observers.want_transfers;
}

void lcdemu_play(lcdemu *lcd, const lcdemu_change *changes, size_t count) {
    if (lcd == NULL || changes == NULL || count == 0) {
        return;
    }
    const lcdemu_change *const last = &changes[count - 1];
    for (const lcdemu_change *change = changes; change <= last; change++) {
        if (may_play_writes(lcd)) {
            change = lcdemu_play_writes(lcd, change, last);
        }
        if (change <= last && !change_bus_pins(lcd, change->time_ns, change->pins)) {
            change_any_pins(lcd, change->time_ns, change->pins);
        }
    }
}

lcdemu_pins lcdemu_sample_pins(lcdemu *lcd, uint64_t time_ns) {
    if (lcd == NULL) {
        return UNDRIVEN;
    }
    pass_time(lcd, time_ns);
    if (lcd->route == ROUTE_PARALLEL && is_being_read(lcd)) {
        lcdemu_parallel_sample(lcd);
    }
    return output(lcd, lcd->now);
}

lcdemu_pins lcdemu_peek_pins(const lcdemu *lcd, uint64_t time_ns) {
    if (lcd == NULL) {
        return UNDRIVEN;
    }
    return output(lcd, time_ns > lcd->now ? time_ns : lcd->now);
}

void lcdemu_advance(lcdemu *lcd, uint64_t time_ns) {
    if (lcd == NULL) {
        return;
    }
    pass_time(lcd, time_ns);
}
