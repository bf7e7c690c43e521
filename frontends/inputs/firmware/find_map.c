#include "inputs/firmware/find_map.h"

#include "inputs/wiring/search/shift_register.h"

#include <string.h>

/* A trial is searched when it has run for this long, and again each time that it has run twice as long. */
static const uint64_t first_length_ns = 400 * LCDEMU_MS, usual_length_ns = 3200 * LCDEMU_MS;
static const uint64_t longest_ns = 30 * LCDEMU_S, most_clock_periods = 220000000;

enum {
    MOST_BACKPACK_TRIALS = 5,
    MOST_UNSCANNED_ADDRESSES = 8,
    USUAL_ADDRESS = 0x27
};

typedef struct {
    const trial_subject *subject;
    pin_wires mapped;
    pin_place places[MCU_PINS];
    program_wiring *best;
    uint64_t *best_length_ns;
    trial_board tried[MOST_BACKPACK_TRIALS + 1]; /* those with a backpack */
    size_t tried_count;
    size_t work_left;
    failure *why;
} finder;

uint64_t trial_limit_ns(const mcu_setup *setup) {
    const uint64_t affordable_ns = most_clock_periods * LCDEMU_S / setup->clock_hz;
    return setup->startup_ns + (affordable_ns < longest_ns ? affordable_ns : longest_ns);
}

/* A chip that came without a board may still be on one. */
static const mcu_board *numbering_board(const mcu_setup *setup) {
    for (const mcu_board *board = family_of(setup)->boards; setup->board == NULL && board->name != NULL; board++) {
        if (part_named(board->part)->pinout == setup->part->pinout) {
            return board;
        }
    }
    return setup->board;
}

static void place_pins(const mcu_setup *setup, pin_place places[MCU_PINS]) {
    const unsigned width = family_of(setup)->port_width;
    for (unsigned pin = 0; pin < MCU_PINS; pin++) {
        places[pin] = (pin_place){{(int16_t)(pin / width * PLACES_PER_PORT + pin % width), NO_PLACE}};
    }
    const mcu_board *board = numbering_board(setup);
    for (unsigned number = board != NULL && board->pins != NULL ? board->pin_count : 0; number-- > 0;) {
        if (board->pins[number] != NO_PIN) {
            places[board->pins[number]].number[BY_BOARD] = (int16_t)number;
        }
    }
}

static bool is_good(const program_wiring *wiring) {
    return (wiring->outcome >= FOUND_SEVERAL && wiring->has_data) || wiring->other_chip != OTHER_CHIP_NONE;
}

static bool is_settled(const program_wiring *wiring) {
    return is_good(wiring) && wiring->outcome != FOUND_LIKELY;
}

static bool is_no_worse(const program_wiring *one, const program_wiring *other) {
    if (one->has_data != other->has_data) {
        return one->has_data;
    }
    return one->outcome != other->outcome ? one->outcome > other->outcome : one->score >= other->score;
}

static uint64_t length_of(const finder *self, const trial_run *trial) {
    return trial->time_ns - self->subject->setup->startup_ns;
}

static bool search_trial(finder *self, const trial_run *trial, program_wiring *found) {
    const trial_subject *subject = self->subject;
    const memory_recording held = {.channel_count = MCU_PINS,
                                   .changes = trial->log.changes,
                                   .change_count = trial->log.count,
                                   .end_ns = trial->time_ns};
    const program_request request = {&held,          self->places,    &self->mapped,
                                     subject->given, subject->config, &self->work_left};
    if (!find_program_wiring(&request, found, self->why)) {
        return false;
    }
    if (found->other_chip != OTHER_CHIP_NONE ||
        (is_no_worse(found, self->best) && (found->outcome != FOUND_NOTHING || !self->best->backpack.has_bus))) {
        *self->best = *found;
        *self->best_length_ns = length_of(self, trial);
    }
    return true;
}

/* Runs on, to a length, and searches whenever the pins have done something new. */
static bool extend(finder *self, trial_run *trial, uint64_t length_ns, program_wiring *found) {
    const mcu_setup *setup = self->subject->setup;
    const uint64_t latest_ns = self->subject->latest_ns;
    const uint64_t limit_ns = latest_ns != 0 && latest_ns < trial_limit_ns(setup) ? latest_ns : trial_limit_ns(setup);
    const bool late = length_of(self, trial) >= usual_length_ns;
    while (!(late ? found->has_data || is_good(found) : is_settled(found)) && length_of(self, trial) < length_ns &&
           trial->time_ns < limit_ns && !trial->board.chip->at_rest) {
        const uint64_t done_ns = length_of(self, trial);
        const uint64_t step_ns = done_ns == 0 ? first_length_ns : done_ns;
        const size_t changes = trial->log.count;
        const uint32_t patterns = trial->log.patterns;
        trial_advance(trial, trial->time_ns + step_ns < limit_ns ? trial->time_ns + step_ns : limit_ns, NULL);
        const bool is_new =
            trial->log.patterns > patterns || !late || found->outcome != FOUND_NOTHING || found->backpack.has_bus;
        if (trial->log.count > changes && is_new && !search_trial(self, trial, found)) {
            return false;
        }
    }
    return true;
}

/* Its outputs go to a module, so that a driver can read back what it expects. */
static trial_board backpack_board(const finder *self, mcu_pin scl, mcu_pin sda, uint8_t address,
                                  const lcdemu_expander *expander) {
    const bool push_pull = !family_of(self->subject->setup)->pulled_up_at_reset;
    trial_board board = {.answers = push_pull ? ANSWER_BUS_PINS : ANSWER_NOTHING};
    lcdemu_config_init(&board.config, "20x4");
    board.config.bus = LCDEMU_BUS_I2C;
    board.config.expander = expander != NULL && !is_shift_register(expander) ? expander : lcdemu_expander_at(0);
    if (board.config.expander != lcdemu_expander_at(0)) {
        board.config.backpack.rw = board.config.backpack.backlight = LCDEMU_NOT_WIRED;
    }
    board.config.backpack.address = address;
    if (scl != NO_PIN && sda != NO_PIN) {
        pin_map_wire(&board.map, LCDEMU_SCL, scl);
        pin_map_wire(&board.map, LCDEMU_SDA, sda);
    }
    return board;
}

static bool was_tried(const finder *self, const trial_board *board) {
    for (const trial_board *old = self->tried; old < self->tried + self->tried_count; old++) {
        if (pin_map_pin(&old->map, LCDEMU_SCL) == pin_map_pin(&board->map, LCDEMU_SCL) &&
            pin_map_pin(&old->map, LCDEMU_SDA) == pin_map_pin(&board->map, LCDEMU_SDA) &&
            old->config.expander == board->config.expander &&
            memcmp(&old->config.backpack, &board->config.backpack, sizeof(lcdemu_backpack)) == 0) {
            return true;
        }
    }
    return false;
}

static bool try_backpacks(finder *self, const program_wiring *seen, uint64_t length_ns);

static bool try_backpack(finder *self, const trial_board *board, uint64_t length_ns) {
    if (self->tried_count > MOST_BACKPACK_TRIALS || was_tried(self, board)) {
        return true;
    }
    self->tried[self->tried_count++] = *board;
    program_wiring found = {0};
    trial_run *trial = trial_open(self->subject, board, self->why);
    const bool ran = trial != NULL && extend(self, trial, length_ns, &found);
    trial_close(trial);
    return ran && try_backpacks(self, &found, length_ns);
}

/* A driver may give up when its address gets no answer, and may read the chip's registers or the busy flag. So the
 * program runs again with the chip that it seems to expect: first at the addresses that expanders have. */
static bool try_backpacks(finder *self, const program_wiring *seen, uint64_t length_ns) {
    const options *given = self->subject->given;
    const i2c_summary *bus = &seen->backpack.bus;
    unsigned addresses = 0;
    for (unsigned address = 1; address < I2C_ADDRESSES; address++) {
        addresses += bus->device[address].addressed > 0;
    }
    for (unsigned i = 0; i < 2 * I2C_ADDRESSES && seen->backpack.has_bus && !is_good(self->best); i++) {
        const unsigned address = i % I2C_ADDRESSES;
        const bool found = seen->outcome != FOUND_NOTHING && seen->backpack.board.address == address;
        const bool usual = lcdemu_expander_answers(lcdemu_expander_at(0), address);
        const bool asked = addresses <= MOST_UNSCANNED_ADDRESSES
                               ? bus->device[address].addressed > 0
                               : address == USUAL_ADDRESS || bus->device[address].writes > 0;
        if (i2c_is_reserved(address) || !asked || usual != (i < I2C_ADDRESSES) ||
            (!usual && !found && bus->device[address].writes > 0) ||
            (given->i2c_address != 0 && given->i2c_address != address)) {
            continue;
        }
        trial_board board =
            backpack_board(self, (mcu_pin)bus->scl, (mcu_pin)bus->sda, (uint8_t)address,
                           given->expander != NULL ? given->expander : i2c_likely_expander(bus, address));
        if (found && seen->backpack.board.e2 == LCDEMU_NOT_WIRED) {
            board.config.backpack = seen->backpack.board;
        }
        if (!try_backpack(self, &board, length_ns)) {
            return false;
        }
    }
    return true;
}

/* The trial is followed up only if it gets further than the plain one. */
static bool try_answers(finder *self, const trial_run *plain, trial_board *board) {
    board->config = self->tried[0].config;
    trial_run *trial = trial_open(self->subject, board, self->why);
    if (trial == NULL) {
        return false;
    }
    const uint64_t stalled_ns =
        plain->log.last_pattern_ns > trial->time_ns ? plain->log.last_pattern_ns : trial->time_ns;
    trial_advance(trial, stalled_ns + first_length_ns, NULL);
    program_wiring found = {0};
    const bool ran = trial->log.patterns <= plain->log.patterns ||
                     (search_trial(self, trial, &found) &&
                      (found.outcome == FOUND_NOTHING && trial->log.last_pattern_ns < stalled_ns
                           ? true
                           : extend(self, trial, length_of(self, trial) + usual_length_ns / 2, &found)));
    trial_close(trial);
    return ran;
}

/* Where a pin is not told from an input by its direction, as on an 8051, a port that reads low upsets the program's own
 * use of it. So the likely pins of D7 are held low one at a time, and then each port. */
static bool try_other_answers(finder *self, const trial_run *plain) {
    static const port_bits masks[] = {0x80, 0x08, UINT16_MAX};
    const mcu_pinout *pinout = self->subject->setup->part->pinout;
    bool ran = true;
    for (unsigned i = 0; pinout->family->pulled_up_at_reset && i < MCU_PORTS * sizeof masks / sizeof masks[0]; i++) {
        trial_board board = {.answers = ANSWER_NOTHING};
        board.held_low[i % MCU_PORTS] = masks[i / MCU_PORTS] & pinout->port_pins[i % MCU_PORTS];
        ran = ran && (board.held_low[i % MCU_PORTS] == 0 || is_settled(self->best) || try_answers(self, plain, &board));
    }
    trial_board all_low = {.answers = ANSWER_NOTHING};
    memset(all_low.held_low, 0xFF, sizeof all_low.held_low);
    return ran && (is_good(self->best) || try_answers(self, plain, &(trial_board){.answers = ANSWER_OUTPUTS})) &&
           (is_good(self->best) || plain->answers == ANSWER_NOTHING ||
            try_answers(self, plain, &(trial_board){.answers = ANSWER_NOTHING})) &&
           (is_good(self->best) || try_answers(self, plain, &all_low));
}

/* A driver may wait for ever after one unanswered address, which is too little for the search to see a bus in. */
static bool try_i2c_units(finder *self, const trial_run *plain) {
    const options *given = self->subject->given;
    bool ran = true;
    for (unsigned i = 0; ran && self->mapped.wired == 0 && i < plain->board.i2c_bus_count && !is_good(self->best);
         i++) {
        const mcu_pin *pins = plain->board.i2c_pins[i];
        const trial_board board = backpack_board(self, pins[0], pins[1], given->i2c_address, given->expander);
        ran = try_backpack(self, &board, length_of(self, plain) + usual_length_ns);
    }
    return ran;
}

static bool run_trials(finder *self, trial_run *plain, bool quick) {
    program_wiring found = {0};
    if (!extend(self, plain, first_length_ns, &found) || !try_i2c_units(self, plain)) {
        return false;
    }
    if (is_good(self->best) && !found.has_data) {
        return true;
    }
    if (!extend(self, plain, usual_length_ns, &found) || !try_i2c_units(self, plain) ||
        !try_backpacks(self, &found, usual_length_ns)) {
        return false;
    }
    if (quick || is_good(self->best)) {
        return true;
    }
    return try_other_answers(self, plain) &&
           (self->best->has_data || plain->command_address_count > 0 ||
            (extend(self, plain, longest_ns, &found) &&
             try_backpacks(self, &found, plain->log.last_pattern_ns + first_length_ns)));
}

bool find_map(const trial_subject *subject, const pin_map *hint, bool quick, map_search *found, failure *why) {
    const mcu_pinout *pinout = subject->setup->part->pinout;
    const options *given = subject->given;
    *found = (map_search){0};
    finder self = {.subject = subject,
                   .best = &found->wiring,
                   .best_length_ns = &found->length_ns,
                   .tried_count = 1,
                   .work_left = PROGRAM_SEARCH_WORK,
                   .why = why};
    place_pins(subject->setup, self.places);
    for (lcdemu_pins left = hint->wired; left != 0; left &= left - 1) {
        wires_set(&self.mapped, lowest_bit(left), hint->pins[lowest_bit(left)], false);
    }
    self.tried[0] =
        backpack_board(&self, (mcu_pin)wire_or(&self.mapped, PIN_SCL, pinout->scl),
                       (mcu_pin)wire_or(&self.mapped, PIN_SDA, pinout->sda), given->i2c_address, given->expander);
    found->plain = trial_open(subject, &self.tried[0], why);
    return found->plain != NULL && run_trials(&self, found->plain, quick);
}
