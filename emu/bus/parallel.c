/* The 8-bit and 4-bit buses. A controller acts as E falls, on the levels from just before. */
#include "check/check.h"

enum {
    ADDRESS_PINS = LCDEMU_RS | LCDEMU_RW,
    STROBES = LCDEMU_E | LCDEMU_E2
};

static lcdemu_pins strobe_of(unsigned controller) {
    return (lcdemu_pins)LCDEMU_E << controller;
}

void lcdemu_parallel_rest(lcdemu *lcd, lcdemu_pins pins) {
    parallel_bus *bus = &lcd->parallel;
    bus->pins = pins;
    bus->address_changed = bus->data_changed[0] = bus->data_changed[1] = LONG_AGO;
    bus->address_held_from = bus->data_held_from = LONG_AGO;
    for (unsigned i = 0; i < LCDEMU_MAX_CONTROLLERS; i++) {
        bus->lines[i].rose = bus->lines[i].fell = LONG_AGO;
    }
}

static lcdemu_pins lines_in_use(const chip *self) {
    return self->reg.eight_bit ? LCDEMU_DB : LCDEMU_DB_HIGH;
}

/* The byte or the nibble of a read, as it lies on the pins. */
static uint8_t answer_on_pins(const chip *self, lcdemu_pins pins, uint64_t time_ns) {
    const uint8_t answer = chip_answer(self, (pins & LCDEMU_RS) != 0, time_ns);
    return self->reg.second_nibble ? (uint8_t)(answer << 4) : answer;
}

lcdemu_pins lcdemu_parallel_output(const lcdemu *lcd, uint64_t time_ns) {
    const parallel_bus *bus = &lcd->parallel;
    lcdemu_pins output = UNDRIVEN;
    if ((bus->pins & LCDEMU_RW) == 0 || lcd->deaf != HEARING) {
        return output;
    }
    for (unsigned i = 0; i < lcd->controllers; i++) {
        const bool valid = time_ns - bus->lines[i].rose >= lcd->check.required[LIMIT_READ_DELAY];
        if ((bus->pins & strobe_of(i)) != 0 && valid) {
            const lcdemu_pins lines = lines_in_use(&lcd->chips[i]);
            output = (output & (answer_on_pins(&lcd->chips[i], bus->pins, time_ns) | ~lines)) | LCDEMU_DRIVEN(lines);
        }
    }
    return output;
}

void lcdemu_parallel_sample(lcdemu *lcd) {
    parallel_bus *bus = &lcd->parallel;
    for (unsigned i = 0; i < lcd->controllers; i++) {
        if ((bus->pins & strobe_of(i)) != 0) {
            measure(lcd, LIMIT_READ_DELAY, lcd->now - bus->lines[i].rose);
        }
    }
    bus->sampled = true;
}

/* Looks back over the stretch of a read that ends now. */
static void check_contention(lcdemu *lcd) {
    parallel_bus *bus = &lcd->parallel;
    const bool from_the_start = bus->lines[(bus->pins & LCDEMU_E) == 0].rose == LONG_AGO;
    if (bus->contended || from_the_start) {
        return;
    }
    const lcdemu_pins output = lcdemu_parallel_output(lcd, lcd->now);
    if ((bus->pins & STROBES) == STROBES) {
        bus->contended = true;
        lcdemu_find(lcd, LCDEMU_RULE_BUS_CONTENTION, 1, "Both controllers were read at once",
                    "E and E2 were high together with RW high, so both drove the data lines.",
                    "Read one controller at a time.");
    } else if (((bus->pins & output) >> LCDEMU_DRIVEN_SHIFT & (bus->pins ^ output)) != 0) {
        bus->contended = true;
        lcdemu_find(lcd, LCDEMU_RULE_BUS_CONTENTION, 0, "The host drove the data lines during a read",
                    "The controller drives them while RW and E are high, and the two disagreed.", NULL);
    }
}

/* Which of DB7-DB0 hold a real module's answer, and their levels. */
static uint8_t recorded_lines(const lcdemu *lcd, lcdemu_pins pins, uint8_t *levels) {
    if (lcd->route == ROUTE_BACKPACK) {
        *levels = (uint8_t)lcd->backpack.recorded_pins;
        return lcd->backpack.port_recorded ? LCDEMU_DB_HIGH : 0;
    }
    *levels = (uint8_t)pins;
    return lcd->config.recorded_reads ? (uint8_t)lcd->wired : 0;
}

static void end_read(lcdemu *lcd, unsigned controller, lcdemu_pins pins) {
    strobe_line *line = &lcd->parallel.lines[controller];
    chip *self = &lcd->chips[controller];
    reading read = {.data = (pins & LCDEMU_RS) != 0,
                    .accidental = line->rose == LONG_AGO,
                    .asked_ns = line->rose,
                    .flag_ns = lcd->now};
    read.model = answer_on_pins(self, pins, lcd->now);
    read.known = recorded_lines(lcd, pins, &read.recorded);
    if (self->reg.eight_bit) {
        lcdemu_take_read(lcd, controller, &read);
    } else if (!self->reg.second_nibble) {
        self->reg.second_nibble = true;
        line->first_ns = lcd->now;
        line->first_rose = line->rose;
        line->first_pins = (pins & ADDRESS_PINS) | read.recorded;
        line->first_model = read.model;
        line->first_known = read.known;
        line->first_unseen = read.accidental;
    } else {
        self->reg.second_nibble = false;
        line->first_unseen |= read.accidental;
        lcdemu_check_pair(lcd, controller, line, pins);
        read.model = (uint8_t)((line->first_model & 0xF0) | read.model >> 4);
        read.recorded = (uint8_t)((line->first_pins & 0xF0) | read.recorded >> 4);
        read.known = (uint8_t)((line->first_known & 0xF0) | read.known >> 4);
        read.asked_ns = line->first_rose;
        read.flag_ns = line->first_ns;
        line->first_unseen = false;
        lcdemu_take_read(lcd, controller, &read);
    }
}

static void end_write(lcdemu *lcd, unsigned controller, lcdemu_pins pins) {
    strobe_line *line = &lcd->parallel.lines[controller];
    chip *self = &lcd->chips[controller];
    const bool data = (pins & LCDEMU_RS) != 0;
    if (self->reg.eight_bit) {
        if (data && RARELY(reads_unwired_pins(lcd, self))) {
            lcdemu_check_half_wired_data(lcd, controller);
        }
        lcdemu_take_write(lcd, controller, data, (uint8_t)pins, lcd->now);
    } else if (!self->reg.second_nibble) {
        self->reg.second_nibble = true;
        line->first_ns = lcd->now;
        line->first_pins = pins;
        line->first_model = 0xFF;
        line->first_known = 0;
    } else {
        self->reg.second_nibble = false;
        lcdemu_check_pair(lcd, controller, line, pins);
        const uint64_t began_ns = line->first_unseen ? lcd->now : line->first_ns;
        line->first_unseen = false;
        lcdemu_take_write(lcd, controller, data, (uint8_t)((line->first_pins & 0xF0) | (pins & 0xF0) >> 4), began_ns);
    }
}

/* The ST7920's datasheets disagree on whether the Function set that starts 4-bit mode has a second nibble, so one that
 * follows at once is dropped. */
static bool is_spare(lcdemu *lcd, unsigned controller) {
    strobe_line *line = &lcd->parallel.lines[controller];
    const chip *self = &lcd->chips[controller];
    if (RARELY(line->skips_strobe)) {
        line->skips_strobe = false;
        return true;
    }
    return RARELY(self->wait == WAIT_NARROWING) && self->set == SET_ST7920 && line->fell == self->wait_from &&
           lcd->now < self->busy_until && (lcd->parallel.pins & LCDEMU_RW) == 0;
}

static void fall(lcdemu *lcd, unsigned controller, lcdemu_pins pins) {
    parallel_bus *bus = &lcd->parallel;
    strobe_line *line = &bus->lines[controller];
    const uint64_t now = lcd->now;
    const bool read = (pins & LCDEMU_RW) != 0;
    const bool whole_pulse = line->rose != LONG_AGO;
    if (read) {
        measure(lcd, LIMIT_E_HIGH_READ, now - line->rose);
        if (!bus->sampled) {
            measure(lcd, LIMIT_READ_DELAY, now - line->rose);
        }
        bus->held_data = 0;
        bus->sampled = bus->contended = false;
    } else if (whole_pulse) {
        const chip *self = &lcd->chips[controller];
        measure(lcd, LIMIT_E_HIGH, now - line->rose);
        measure(lcd, LIMIT_DATA_SETUP, now - bus->data_changed[!self->reg.eight_bit]);
        bus->held_data = lines_in_use(self);
        bus->data_held_from = now;
    }
    if (whole_pulse) {
        bus->address_held_from = now;
    }
    if (is_spare(lcd, controller)) {
        lcdemu_take_spare_strobe(lcd, controller, (uint8_t)(pins >> 4 & 0x0F));
    } else if (read) {
        end_read(lcd, controller, pins);
    } else {
        end_write(lcd, controller, pins);
    }
    line->fell = whole_pulse ? now : LONG_AGO;
}

static void rise(lcdemu *lcd, unsigned controller) {
    strobe_line *line = &lcd->parallel.lines[controller];
    const uint64_t now = lcd->now;
    measure(lcd, LIMIT_E_CYCLE, now - line->rose);
    measure(lcd, LIMIT_E_LOW, now - line->fell);
    measure(lcd, LIMIT_ADDRESS_SETUP, now - lcd->parallel.address_changed);
    line->rose = now;
}

static void change_address(lcdemu *lcd, lcdemu_pins strobes_high) {
    parallel_bus *bus = &lcd->parallel;
    if (RARELY(strobes_high != 0) && bus->lines[(strobes_high & LCDEMU_E) == 0].rose != LONG_AGO &&
        !lcd->config.synthetic_edges && lcd->deaf == HEARING) {
        lcdemu_find(lcd, LCDEMU_RULE_ADDRESS_SETUP, LIMIT_COUNT, "RS or RW changed while E was high",
                    "They must be steady from before E rises until after it falls.", NULL);
    }
    measure(lcd, LIMIT_ADDRESS_HOLD, lcd->now - bus->address_held_from);
    bus->address_held_from = LONG_AGO;
    bus->address_changed = lcd->now;
}

void lcdemu_parallel_step(lcdemu *lcd, lcdemu_pins pins) {
    parallel_bus *bus = &lcd->parallel;
    const lcdemu_pins before = bus->pins;
    const lcdemu_pins changed = before ^ pins;
    if ((before & STROBES) != 0) {
        if (RARELY(before & LCDEMU_RW)) {
            check_contention(lcd);
        }
        if ((changed & before & LCDEMU_E) != 0) {
            fall(lcd, 0, before);
        }
        if (RARELY(changed & before & LCDEMU_E2)) {
            fall(lcd, 1, before);
        }
    }
    bus->pins = pins;
    if ((changed & ADDRESS_PINS) != 0) {
        change_address(lcd, before & pins & STROBES);
    }
    if ((changed & LCDEMU_DB) != 0) {
        if ((changed & bus->held_data) != 0) {
            measure(lcd, LIMIT_DATA_HOLD, lcd->now - bus->data_held_from);
            bus->held_data = 0;
        }
        bus->data_changed[0] = lcd->now;
        bus->data_changed[1] = (changed & LCDEMU_DB_HIGH) != 0 ? lcd->now : bus->data_changed[1];
    }
    if ((changed & pins & LCDEMU_E) != 0) {
        rise(lcd, 0);
    }
    if (RARELY(changed & pins & LCDEMU_E2)) {
        rise(lcd, 1);
    }
}
