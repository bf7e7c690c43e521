#include "inputs/firmware/avr/idle_loops.h"

#include "inputs/firmware/avr/delay_loops.h"
#include "inputs/firmware/avr/execute.h"
#include "inputs/firmware/avr/opcodes.h"
#include "inputs/firmware/avr/peripherals/units.h"
#include "player/transcript.h"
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

/* Then every edge and every read falls on a multiple of 1.25 ns. The bus limits are multiples of 5 ns, so two polls of
 * the same cycles get the same verdict, however their times are rounded. */
enum {
    EXACT_CLOCKS_DIVIDE_HZ = 400000000
};

bool avr_idle_init(avr_mcu *self) {
    self->search_interval = SHORTEST_INTERVAL;
    self->loop_start.data = malloc(self->avr->ramend + 1U);
    self->last_poll.data = calloc(self->avr->ramend + 1U, 1);
    return self->loop_start.data != NULL && self->last_poll.data != NULL;
}

static void save_state(const avr_mcu *self, avr_saved_state *saved) {
    const avr_t *avr = self->avr;
    saved->cycle = avr->cycle;
    saved->counter_accesses = self->counter_accesses;
    saved->pc = avr->pc;
    saved->interrupt_state = avr->interrupt_state;
    memcpy(saved->sreg, avr->sreg, sizeof saved->sreg);
    memcpy(saved->data, avr->data, avr->ramend + 1U);
    saved->timers = avr->cycle_timers;
}

/* A counter moves between events, so a loop that reads one does not recur. */
static bool state_recurs(const avr_mcu *self, const avr_saved_state *saved) {
    const avr_t *avr = self->avr;
    return avr->pc == saved->pc && avr->cycle != saved->cycle && self->counter_accesses == saved->counter_accesses &&
           avr->interrupt_state == saved->interrupt_state && memcmp(saved->sreg, avr->sreg, sizeof saved->sreg) == 0 &&
           memcmp(saved->data, avr->data, avr->ramend + 1U) == 0 &&
           memcmp(&saved->timers, &avr->cycle_timers, sizeof saved->timers) == 0;
}

/* Runs on until the state recurs, and returns the cycles that this took; 0 if it does not. */
static uint64_t measure_loop(avr_mcu *self, uint64_t until_cycle) {
    avr_t *avr = self->avr;
    const uint64_t start = avr->cycle, activity = self->board->activity;
    const uint64_t limit = avr_next_event(avr, start + LONGEST_LOOP < until_cycle ? start + LONGEST_LOOP : until_cycle);
    save_state(self, &self->loop_start);
    while (avr->cycle < avr_next_event(avr, limit) && avr->state == cpu_Running && self->board->activity == activity &&
           self->counter_accesses == self->loop_start.counter_accesses && !avr_delay_outlasts(self, LONGEST_LOOP)) {
        if (state_recurs(self, &self->loop_start)) {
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

void avr_skip_polls(avr_mcu *self, uint64_t until_cycle) {
    const avr_t *avr = self->avr;
    circuit *board = self->board;
    board->may_skip_polls = false;
    if (EXACT_CLOCKS_DIVIDE_HZ % self->setup->clock_hz != 0) {
        return;
    }
    if (state_recurs(self, &self->last_poll) && self->interrupt_cycle <= self->last_poll.cycle) {
        /* One whole poll must follow before anything can interrupt. */
        const uint64_t period = avr->cycle - self->last_poll.cycle, event = avr_next_event(avr, until_cycle);
        const uint64_t room = event > avr->cycle + period ? (event - 1 - avr->cycle) / period - 1 : 0;
        const uint64_t period_ps = period * (1000 * LCDEMU_S / self->setup->clock_hz);
        const unsigned turns = transcript_skip_polls(board->transcript, board->lcd, room, period_ps);
        avr_skip_turns(self, period, turns * period);
    }
    save_state(self, &self->last_poll);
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
