/* The 8-bit and 4-bit buses: their levels, and what a strobe reads. */
#include "bus/parallel_edges.h"
#include "check/nibble_pairing.h"

static lcdemu_pins strobe_of(unsigned controller) {
    return (lcdemu_pins)LCDEMU_E << controller;
}

void lcdemu_parallel_assume_levels(lcdemu *lcd, lcdemu_pins pins) {
    parallel_bus *bus = &lcd->parallel;
    bus->pins = pins;
    bus->address_changed = bus->data_changed[0] = bus->data_changed[1] = LONG_AGO;
    bus->address_held_from = bus->data_held_from = LONG_AGO;
    for (unsigned i = 0; i < LCDEMU_MAX_CONTROLLERS; i++) {
        bus->lines[i].rose = bus->lines[i].fell = LONG_AGO;
    }
}

/* The byte or the nibble of a read, as it lies on the pins. */
static uint8_t answer_on_pins(const chip *self, lcdemu_pins pins, uint64_t time_ns) {
    const uint8_t answer = chip_answer(self, (pins & LCDEMU_RS) != 0, time_ns);
    return self->reg.second_nibble ? (uint8_t)(answer << 4) : answer;
}

lcdemu_pins lcdemu_parallel_output(const lcdemu *lcd, uint64_t time_ns) {
    const parallel_bus *bus = &lcd->parallel;
    lcdemu_pins output = UNDRIVEN;
    if ((bus->pins & LCDEMU_RW) == 0 || lcd->ignoring != NOT_IGNORING) {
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

void lcdemu_check_contention(lcdemu *lcd) {
    parallel_bus *bus = &lcd->parallel;
    const bool from_the_start = bus->lines[(bus->pins & LCDEMU_E) == 0].rose == LONG_AGO;
    if (bus->contended || from_the_start) {
        return;
    }
    const lcdemu_pins output = lcdemu_parallel_output(lcd, lcd->now);
    if ((bus->pins & STROBES) == STROBES) {
        bus->contended = true;
        lcdemu_record_fixed_text(lcd, LCDEMU_RULE_BUS_CONTENTION, 1, "Both controllers were read at once",
                                 "E and E2 were high together with RW high, so both drove the data lines.",
                                 "Read one controller at a time.");
    } else if (((bus->pins & output) >> LCDEMU_DRIVEN_SHIFT & (bus->pins ^ output)) != 0) {
        bus->contended = true;
        lcdemu_record_fixed_text(lcd, LCDEMU_RULE_BUS_CONTENTION, 0, "The program drove the data lines during a read",
                                 "The controller drives them while RW and E are high, and the two disagreed.", NULL);
    }
}

/* Which of DB7-DB0 hold a real module's answer, and their levels. */
static uint8_t recorded_lines(const lcdemu *lcd, lcdemu_pins pins, uint8_t *levels) {
    if (has_backpack(lcd)) {
        *levels = lcd->backpack.recorded_levels;
        return lcd->backpack.recorded_lines;
    }
    *levels = (uint8_t)pins;
    return lcd->config.recorded_reads ? (uint8_t)lcd->wired : 0;
}

void lcdemu_drop_strobe(lcdemu *lcd, unsigned controller, lcdemu_pins pins) {
    lcd->parallel.lines[controller].skips_strobe = false;
    lcdemu_take_spare_strobe(lcd, controller, (uint8_t)(pins >> 4 & 0x0F));
}

void lcdemu_end_read(lcdemu *lcd, unsigned controller, lcdemu_pins pins) {
    strobe_line *line = &lcd->parallel.lines[controller];
    chip *self = &lcd->chips[controller];
    bus_read read = {.data = (pins & LCDEMU_RS) != 0,
                     .accidental = line->rose == LONG_AGO,
                     .asked_ns = line->rose,
                     .flag_ns = lcd->now};
    read.model = answer_on_pins(self, pins, lcd->now);
    read.known = recorded_lines(lcd, pins, &read.recorded);
    lcdemu_check_read_pins(lcd, controller, pins, read.model);
    if (RARELY(line->skips_strobe)) {
        lcdemu_drop_strobe(lcd, controller, pins);
    } else if (self->reg.eight_bit) {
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
        check_nibble_pair(lcd, controller, line, pins);
        read.model = (uint8_t)((line->first_model & 0xF0) | read.model >> 4);
        read.recorded = (uint8_t)((line->first_pins & 0xF0) | read.recorded >> 4);
        read.known = (uint8_t)((line->first_known & 0xF0) | read.known >> 4);
        read.asked_ns = line->first_rose;
        read.flag_ns = line->first_ns;
        line->first_unseen = false;
        lcdemu_take_read(lcd, controller, &read);
    }
}

void lcdemu_report_unsteady_address(lcdemu *lcd, lcdemu_pins strobes_high) {
    const bool whole_pulse = lcd->parallel.lines[(strobes_high & LCDEMU_E) == 0].rose != LONG_AGO;
    if (whole_pulse && !lcd->config.synthetic_edges && lcd->ignoring == NOT_IGNORING) {
        lcdemu_record_fixed_text(lcd, LCDEMU_RULE_ADDRESS_SETUP, LIMIT_COUNT, "RS or RW changed while E was high",
                                 "They must be steady from before E rises until after it falls.", NULL);
    }
}
