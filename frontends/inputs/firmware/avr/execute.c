#include "inputs/firmware/avr/execute.h"

#include "inputs/firmware/avr/crash.h"
#include "inputs/firmware/avr/delay_loops.h"
#include "inputs/firmware/avr/idle_loops.h"
#include "inputs/firmware/avr/opcodes.h"
#include "inputs/firmware/avr/peripherals/interrupts.h"
#include "inputs/firmware/avr/peripherals/units.h"
#include "inputs/firmware/avr/plain_execute.h"

#include <sim_core.h>

enum {
    WAKE_UP_CYCLES = 4
};

static void run_events(avr_mcu *self) {
    avr_cycle_timer_process(self->avr);
    if (self->units.watchdog.wants_reset && !self->stopped) {
        avr_crash_on_watchdog(self);
        avr_reset_chip(self, MCUSR_WDRF);
    }
}

/* The library sleeps at every SLEEP, whatever the registers say. */
static void begin_sleep(avr_mcu *self) {
    const unsigned bits = self->avr->data[self->layout->sleep.address];
    const unsigned mode = bits & (self->layout->sleep.sm0 | self->layout->sleep.sm1);
    if (!(bits & self->layout->sleep.enable)) {
        self->avr->state = cpu_Running;
    } else if (mode != 0 && mode == self->layout->sleep.sm0) {
        avr_timers_sleep(self, SLEEP_FOR_ADC);
        avr_adc_start(self);
    } else if (mode != 0) {
        avr_timers_sleep(self, mode == self->layout->sleep.sm1 ? SLEEP_POWER_DOWN : SLEEP_POWER_SAVE);
    }
}

static void sleep_on(avr_mcu *self, uint64_t limit) {
    if (!avr_interrupt_is_due(self)) {
        self->avr->cycle = limit;
        return;
    }
    self->avr->state = cpu_Running;
    self->avr->cycle += WAKE_UP_CYCLES;
    if (self->units.sleep != CLOCKS_RUN) {
        avr_timers_sleep(self, CLOCKS_RUN);
    }
}

static void look_before_running(avr_mcu *self, avr_op_kind kind, uint64_t limit) {
    const avr_t *avr = self->avr;
    const uint16_t opcode = avr_word_at(avr, avr->pc);
    if (avr->pc == 0 && avr->cycle != self->reset_cycle) {
        avr_crash_to_zero(self);
    } else if (kind == AVR_DELAY_LOOP) {
        avr_skip_delay(self, limit);
    }
    if (avr_stack_pointer(avr) <= avr->ioend && (is_call(opcode) || is_rcall(opcode) || is_icall(opcode))) {
        self->last_pc = avr->pc;
        avr_crash_on_stack(self);
    }
}

/* Plain instructions, and then one in the library. */
static void run_instructions(avr_mcu *self, uint64_t limit) {
    avr_t *avr = self->avr;
    if (avr->pc < self->image->code_end && self->ops[avr->pc / 2].kind != AVR_NOT_PLAIN &&
        !avr_execute_plain(self, limit)) {
        return;
    }
    if (avr->pc >= self->image->code_end) {
        avr_crash_outside_code(self);
        return;
    }
    const avr_op_kind kind = self->ops[avr->pc / 2].kind;
    look_before_running(self, kind, limit);
    avr->run_cycle_count = 0;
    uint32_t next = self->stopped ? avr->pc : avr_run_one(avr);
    self->last_pc = avr->pc;
    if (kind == AVR_MISJUDGED_SKIP && next == avr->pc + 6) {
        next -= 2;
        avr->cycle--;
    }
    avr->pc = next;
    if (is_return(avr_word_at(avr, self->last_pc))) {
        avr_note_return(self);
    }
    if (avr->state == cpu_Sleeping) {
        begin_sleep(self);
    } else if (avr->state == cpu_Crashed && !self->stopped) {
        avr->state = cpu_Running; /* it read outside RAM, which does a chip no harm */
    }
}

void avr_execute(avr_mcu *self, uint64_t until_cycle) {
    avr_t *const avr = self->avr;
    while (avr->cycle < until_cycle && !self->stopped) {
        const uint64_t limit = avr_next_event(avr, until_cycle);
        if (limit <= avr->cycle) {
            run_events(self);
        } else if (avr->state == cpu_Sleeping) {
            sleep_on(self, limit);
        } else if (avr_interrupt_is_due(self) && avr->interrupt_state == 0) {
            avr_take_interrupt(self);
        } else {
            /* The library sets this state when interrupts are enabled; one more instruction runs before any is taken.
             */
            avr->interrupt_state = 0;
            run_instructions(self, avr_interrupt_is_due(self) ? avr->cycle + 1 : limit);
            if (self->board->may_skip_polls) {
                avr_skip_polls(self, avr_interrupt_is_due(self) ? avr->cycle : until_cycle);
            }
        }
    }
}
