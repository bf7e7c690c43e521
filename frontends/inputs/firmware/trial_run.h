/* A run of a program that nobody watches: to note what it does with its pins, or to try a wiring with a module. */
#ifndef LCDEMU_INPUTS_FIRMWARE_TRIAL_RUN_H
#define LCDEMU_INPUTS_FIRMWARE_TRIAL_RUN_H

#include "inputs/firmware/circuit.h"
#include "inputs/firmware/pin_log.h"
#include "inputs/wiring/strobes.h"

enum {
    TRIAL_ADDRESSES = 4
};

/* The program, and what the user has said. */
typedef struct {
    const mcu_setup *setup;
    const firmware_image *image;
    const options *given;
    const lcdemu_config *config;
    uint64_t latest_ns; /* to which the wiring may be looked for; 0 for as long as it takes */
} trial_subject;

/* With no module to answer it, a poll of the busy flag ends only if its pin reads low. */
typedef enum {
    ANSWER_NOTHING,
    ANSWER_BUS_PINS, /* those that have been driven high, or let go several at once; so not I2C or 1-Wire lines */
    ANSWER_OUTPUTS   /* all that have been driven low */
} trial_answers;

typedef struct {
    pin_map map;          /* of the module that is there; it may be empty */
    lcdemu_config config; /* of the same */
    trial_answers answers;
    port_bits held_low[MCU_PORTS];
} trial_board;

typedef struct {
    uint64_t time_ns;
    pin_log log;

    /* What the module got. */
    strobes bytes;
    uint64_t status_reads;
    uint64_t first_text_ns; /* of anything but a blank; 0 if there was none */

    /* The addresses in external data that got a Function set and then Display on, and when the last of them did. */
    uint16_t command_addresses[TRIAL_ADDRESSES];
    size_t command_address_count;
    uint64_t switched_on_ns;

    trial_answers answers;
    circuit board;
    lcdemu *lcd;
    uint8_t xdata_seen[0x10000];
} trial_run;

trial_run *trial_open(const trial_subject *subject, const trial_board *board, failure *why);
void trial_close(trial_run *trial);

/* Completes a copy of the map, and opens a trial with the user's module on it. */
trial_run *trial_open_wired(const trial_subject *subject, const pin_map *map, failure *why);

static inline bool trial_has_text(const trial_run *trial) {
    return trial->first_text_ns != 0;
}

/* Runs on to a time, or until `is_enough`, which may be NULL. */
void trial_advance(trial_run *trial, uint64_t until_ns, bool (*is_enough)(const trial_run *trial));

/* Whether the program has crashed, or waits for something that will not come. It ends the trial. */
bool trial_is_stuck(trial_run *trial);

#endif
