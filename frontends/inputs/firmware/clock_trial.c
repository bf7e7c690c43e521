#include "inputs/firmware/clock_trial.h"

static const uint64_t after_first_text_ns = 200 * LCDEMU_MS, longest_ns = 5 * LCDEMU_S;

/* On a usual module, so that every corner gets the same clock. */
static bool loses_bytes(const trial_subject *subject, const pin_map *map, uint32_t clock_hz) {
    mcu_setup setup = *subject->setup;
    setup.clock_hz = clock_hz;
    trial_board board = {.map = *map, .config = *subject->config};
    lcdemu_config *config = &board.config;
    config->chip = lcdemu_chip_at(config->chip)->hd44780_compatible ? LCDEMU_HD44780 : config->chip;
    config->osc_hz = 0;
    config->supply = LCDEMU_5V;
    config->start = LCDEMU_START_8BIT;
    config->start_mid_byte = false;
    failure ignored;
    trial_run *trial =
        trial_open(&(trial_subject){&setup, subject->image, subject->given, config, 0}, &board, &ignored);
    if (trial == NULL) {
        return false;
    }
    trial_advance(trial, longest_ns, trial_has_text);
    trial_advance(trial, trial->time_ns + after_first_text_ns, NULL);
    const bool loses = lcdemu_finding_count(trial->lcd, LCDEMU_RULE_WRITE_WHILE_BUSY) > 0;
    trial_close(trial);
    return loses;
}

uint32_t clock_that_works(const trial_subject *subject, const pin_map *map) {
    const mcu_setup *setup = subject->setup;
    const uint32_t guessed_hz = setup->guess.clock_hz;
    const bool is_better = setup->clock_is_assumed && guessed_hz != 0 && guessed_hz < setup->clock_hz &&
                           loses_bytes(subject, map, setup->clock_hz) && !loses_bytes(subject, map, guessed_hz);
    return is_better ? guessed_hz : setup->clock_hz;
}
