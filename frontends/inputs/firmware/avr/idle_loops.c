#include "inputs/firmware/avr/idle_loops.h"

#include "inputs/firmware/avr/delay_loops.h"
#include "inputs/firmware/avr/execute.h"
#include "inputs/firmware/avr/opcodes.h"
#include "inputs/firmware/avr/peripherals/units.h"
#include "support/numbers.h"

#include <stdlib.h>
#include <string.h>

/* In cycles. A busy program is searched ever more rarely, until that costs little. */
enum {
    LONGEST_LOOP = 1024,
    WORTHWHILE_SKIP = 512,
    SHORTEST_INTERVAL = 128,
    LONGEST_INTERVAL = 65536,
    COST_OF_SAVING = 32,
    INTERVAL_PER_COST = 128
};

bool avr_idle_init(avr_mcu *self) {
    self->search_interval = SHORTEST_INTERVAL;
    self->saved_data = malloc(self->avr->ramend + 1U);
    return self->saved_data != NULL;
}

/* A counter moves between events, so a loop that reads one is not idle. */
static uint64_t external_accesses(const avr_mcu *self) {
    return self->counter_accesses + self->board->activity;
}

/* Runs on until the state recurs, and returns the cycles that this took; 0 if it does not. */
static uint64_t measure_loop(avr_mcu *self, uint64_t until_cycle) {
    avr_t *avr = self->avr;
    const uint64_t start = avr->cycle, accesses = external_accesses(self);
    const uint64_t limit = avr_next_event(avr, start + LONGEST_LOOP < until_cycle ? start + LONGEST_LOOP : until_cycle);
    const uint32_t pc = avr->pc;
    const int8_t interrupt_state = avr->interrupt_state;
    uint8_t sreg[sizeof avr->sreg];
    memcpy(sreg, avr->sreg, sizeof sreg);
    memcpy(self->saved_data, avr->data, avr->ramend + 1U);
    self->saved_timers = avr->cycle_timers;
    while (avr->cycle < avr_next_event(avr, limit) && avr->state == cpu_Running &&
           external_accesses(self) == accesses && !avr_delay_outlasts(self, LONGEST_LOOP)) {
        if (avr->cycle != start && avr->pc == pc && avr->interrupt_state == interrupt_state &&
            memcmp(sreg, avr->sreg, sizeof sreg) == 0 && memcmp(self->saved_data, avr->data, avr->ramend + 1U) == 0 &&
            memcmp(&self->saved_timers, &avr->cycle_timers, sizeof self->saved_timers) == 0) {
            return avr->cycle - start;
        }
        avr_execute(self, avr->cycle + 1);
    }
    return 0;
}

/* After exit(), or in a sleep with interrupts off, running timers no longer matter. */
static bool has_ended(const avr_mcu *self) {
    avr_t *avr = self->avr;
    if (avr->sreg[S_I] || self->units.spi.busy || self->units.twi.action != TWI_IDLE) {
        return false;
    }
    const bool looping = avr->pc == self->last_pc && avr_word_at(avr, self->last_pc) == OPCODE_JUMP_TO_ITSELF;
    return (looping || avr->state == cpu_Sleeping) && !avr_watchdog_is_on(self);
}

void avr_skip_turns(avr_mcu *self, uint64_t period, uint64_t cycles) {
    avr_watchdog *dog = &self->units.watchdog;
    dog->fed_cycle += dog->fed_cycle + period >= self->avr->cycle ? cycles : 0;
    self->avr->cycle += cycles;
}

static void search(avr_mcu *self, uint64_t until_cycle) {
    avr_t *avr = self->avr;
    const bool in_handler = avr_is_in_handler(self) && self->search_interval < LONGEST_INTERVAL;
    const uint64_t start = avr->cycle, period = in_handler ? 0 : measure_loop(self, until_cycle);
    const uint64_t cost = in_handler ? LONGEST_LOOP : avr->cycle - start + COST_OF_SAVING;
    const uint64_t event = avr_next_event(avr, until_cycle);
    const uint64_t skipped = period == 0 ? 0 : (event - 1 - avr->cycle) / period * period;
    avr_skip_turns(self, period, skipped);
    self->stopped |= has_ended(self);
    self->base.at_rest = (period != 0 || avr->state == cpu_Sleeping) && avr->cycle_timers.timer == NULL;
    if (skipped >= WORTHWHILE_SKIP) {
        self->search_interval = SHORTEST_INTERVAL;
    } else {
        self->search_interval = min_u64(min_u64(2 * self->search_interval, INTERVAL_PER_COST * cost), LONGEST_INTERVAL);
    }
    self->next_search_cycle = (skipped > 0 ? event : avr->cycle) + self->search_interval;
}

void avr_execute_unless_idle(avr_mcu *self, uint64_t until_cycle) {
    const avr_t *avr = self->avr;
    while (avr->cycle < until_cycle && !self->stopped) {
        if (avr->cycle >= self->next_search_cycle || self->base.at_rest) {
            search(self, until_cycle);
        }
        avr_execute(self, self->next_search_cycle < until_cycle && !self->base.at_rest ? self->next_search_cycle
                                                                                       : until_cycle);
    }
    self->base.at_rest |= self->stopped;
}
