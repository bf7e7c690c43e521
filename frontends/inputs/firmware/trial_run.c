#include "inputs/firmware/trial_run.h"

#include <stdlib.h>

static const uint64_t slice_ns = 10 * LCDEMU_MS;
/* A trial that has cost this much ends as if the program had. */
static const uint64_t most_worked_cycles = 250000000;

enum {
    SEEN_FUNCTION_SET = 1,
    SEEN_DISPLAY_ON = 2,
    LEAST_BUS_PINS = 3
};

static void note_port(void *user, uint64_t time_ns, unsigned number, port_drive drive) {
    trial_run *trial = user;
    circuit_port *port = &trial->board.ports[number];
    const port_bits let_go = (port->drive.low | port->drive.high) & (port_bits) ~(drive.low | drive.high);
    pin_log_note(&trial->log, time_ns, number, drive.low, drive.high | drive.pulled_up);
    if (trial->answers == ANSWER_BUS_PINS) {
        port->held_low |= drive.high | (let_go != 0 && count_bits(let_go) >= LEAST_BUS_PINS ? let_go : 0);
    } else if (trial->answers == ANSWER_OUTPUTS) {
        port->held_low |= drive.low;
    }
}

static void note_xdata(void *user, uint16_t address, uint8_t byte) {
    trial_run *trial = user;
    uint8_t *seen = &trial->xdata_seen[address];
    if ((byte & 0xF0) == 0x30) {
        *seen |= SEEN_FUNCTION_SET;
    } else if ((byte & 0xFC) == 0x0C && *seen == SEEN_FUNCTION_SET && trial->command_address_count < TRIAL_ADDRESSES) {
        *seen |= SEEN_DISPLAY_ON;
        trial->command_addresses[trial->command_address_count++] = address;
        trial->switched_on_ns = trial->time_ns;
    }
}

static void note_transfer(void *user, const lcdemu_transfer *transfer) {
    trial_run *trial = user;
    const bool is_data = transfer->kind == LCDEMU_WRITE_DATA;
    if (is_data || transfer->kind == LCDEMU_INSTRUCTION) {
        strobes_add(&trial->bytes, transfer->byte | (is_data ? LCDEMU_RS : 0), 0, transfer->time_ns, 0);
    }
    trial->status_reads += transfer->kind == LCDEMU_READ_STATUS;
    const bool shows = (transfer->ram == LCDEMU_DDRAM && transfer->byte != ' ' && trial->bytes.count > 1) ||
                       (transfer->ram == LCDEMU_GDRAM && transfer->byte != 0);
    if (is_data && shows && trial->first_text_ns == 0) {
        trial->first_text_ns = transfer->time_ns;
    }
}

trial_run *trial_open(const trial_subject *subject, const trial_board *board, failure *why) {
    const mcu_setup *setup = subject->setup;
    trial_run *trial = calloc(1, sizeof *trial);
    if (trial != NULL) {
        trial->lcd = lcdemu_create(&board->config);
    }
    if (trial == NULL || trial->lcd == NULL || !pin_log_init(&trial->log, setup->part->pinout)) {
        trial_close(trial);
        fail_memory(why);
        return NULL;
    }
    trial->time_ns = setup->startup_ns;
    trial->answers = board->answers;
    lcdemu_observe(trial->lcd, &(lcdemu_observer){.user = trial, .on_transfer = note_transfer});
    circuit_init(&trial->board, &board->map, setup);
    for (unsigned port = 0; port < MCU_PORTS; port++) {
        trial->board.ports[port].held_low = board->held_low[port];
    }
    trial->board.chip = mcu_open(setup, subject->image, &trial->board, why);
    if (trial->board.chip == NULL) {
        trial_close(trial);
        return NULL;
    }
    trial->board.probe = (circuit_probe){.user = trial, .on_port = note_port, .on_xdata = note_xdata};
    circuit_attach(&trial->board, trial->lcd);
    return trial;
}

void trial_close(trial_run *trial) {
    if (trial == NULL) {
        return;
    }
    if (trial->board.chip != NULL) {
        trial->board.chip->type->close(trial->board.chip);
    }
    lcdemu_destroy(trial->lcd);
    pin_log_release(&trial->log);
    free(trial);
}

trial_run *trial_open_wired(const trial_subject *subject, const pin_map *map, failure *why) {
    trial_board board = {.map = *map, .config = *subject->config};
    return pin_map_complete(&board.map, subject->setup, subject->given, &board.config, why)
               ? trial_open(subject, &board, why)
               : NULL;
}

void trial_advance(trial_run *trial, uint64_t until_ns, bool (*is_enough)(const trial_run *trial)) {
    mcu *chip = trial->board.chip;
    pin_log_renew(&trial->log);
    while (trial->time_ns < until_ns && !chip->at_rest && (is_enough == NULL || !is_enough(trial))) {
        trial->time_ns += slice_ns;
        chip->type->run(chip, trial->time_ns);
        chip->at_rest |= chip->worked_cycles > most_worked_cycles;
    }
}

bool trial_is_stuck(trial_run *trial) {
    mcu *chip = trial->board.chip;
    mcu_wait wait = {0};
    const bool crashed = lcdemu_finding_count(trial->lcd, LCDEMU_RULE_FIRMWARE_CRASH) > 0;
    return crashed ||
           (chip->type->find_wait != NULL && chip->type->find_wait(chip, &wait) && wait.kind != WAITS_FOR_NOTHING);
}
