#include "inputs/firmware/given_wiring.h"

#include "inputs/firmware/find_map.h"
#include "inputs/wiring/diagnose/diagnose.h"

#include <stdio.h>
#include <string.h>

static bool finds_other_backpack(const lcdemu_config *config, const program_wiring *found, lcdemu_finding *cause) {
    const lcdemu_backpack *given = &config->backpack, *meant = &found->backpack.board;
    if (meant->rs == given->rs && meant->e == given->e && memcmp(meant->db, given->db, sizeof given->db) == 0) {
        return false;
    }
    describe_wrong_backpack(given, meant, found->backpack.expander, cause);
    return true;
}

static bool finds_other_pins(const ended_run *run, const program_wiring *found, lcdemu_finding *cause) {
    const pin_map *given = &run->board->map;
    pin_map meant = {0};
    bool differs = false;
    for (lcdemu_pins left = found->channels.wired; left != 0; left &= left - 1) {
        const lcdemu_pins signal = left & -left;
        pin_map_wire(&meant, signal, (mcu_pin)found->channels.from[lowest_bit(left)]);
        differs |= (given->wired & signal) != 0 && pin_map_pin(given, signal) != pin_map_pin(&meant, signal);
    }
    char pins[LCDEMU_FINDING_TEXT_SIZE];
    pin_map_text(&meant, run->setup, pins, sizeof pins);
    *cause = (lcdemu_finding){.rule = LCDEMU_RULE_CROSSED_WIRES};
    snprintf(cause->message, sizeof cause->message, "The program expects the module on other pins than --map gives");
    snprintf(cause->detail, sizeof cause->detail, "Its traffic makes sense with --map %s", pins);
    snprintf(cause->cure, sizeof cause->cure, "Wire the module in that way, or change the pins in the program.");
    return differs;
}

void question_given_wiring(const ended_run *run) {
    lcdemu *lcd = run->board->lcd;
    const lcdemu_config *config = lcdemu_get_config(lcd);
    const bool on_backpack = config->bus == LCDEMU_BUS_I2C;
    const bool was_given =
        on_backpack ? run->given->has_backpack
                    : run->given->map != NULL && PARALLEL_BUSES >> config->bus & 1 && !run->board->map.in_xdata;
    const bool went_wrong = run->screen->first_shown_ns == 0 || lcdemu_finding_count(lcd, LCDEMU_RULE_NIBBLE_SLIP) > 0;
    if (!was_given || !went_wrong || run->given->like != NULL) {
        return;
    }
    options open = *run->given;
    open.has_backpack = false;
    map_search search;
    failure ignored;
    lcdemu_finding cause;
    const program_wiring *found = &search.wiring;
    if (find_map(&(trial_subject){run->setup, run->image, &open, config, run->given->for_ns},
                 on_backpack ? &run->board->map : &(pin_map){0}, true, &search, &ignored) &&
        found->outcome >= FOUND_LIKELY && found->has_data &&
        (on_backpack ? finds_other_backpack(config, found, &cause) : finds_other_pins(run, found, &cause))) {
        lcdemu_add_finding(lcd, cause.rule, 0, cause.message, cause.detail, cause.cure);
    }
    trial_close(search.plain);
}
