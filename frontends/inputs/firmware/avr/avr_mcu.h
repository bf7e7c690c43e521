/* An AVR in the circuit. libsimavr keeps its state and the queue of events, and runs every instruction that the
 * short path does not. The peripherals are ours, because its own depart from the datasheets in ways that real programs
 * meet. */
#ifndef LCDEMU_INPUTS_FIRMWARE_AVR_AVR_MCU_H
#define LCDEMU_INPUTS_FIRMWARE_AVR_AVR_MCU_H

#include "inputs/firmware/avr/avr_family.h"
#include "inputs/firmware/avr/peripherals/unit_state.h"
#include "inputs/firmware/avr/plain_decode.h"
#include "inputs/firmware/circuit.h"

#include <sim_avr.h>
#include <sim_io.h>

enum {
    AVR_TICKS_PER_CYCLE = 2 /* pins are sampled in the middle of one */
};

/* What the program has looked at since this was last cleared. */
typedef struct {
    uint8_t pins[MCU_PORTS];
    uint32_t adc_channels;
    unsigned refused_addresses; /* on I2C */
} avr_inputs_used;

/* All that decides what a program does next, apart from its inputs. */
typedef struct {
    uint64_t cycle, counter_accesses;
    uint32_t pc;
    int8_t interrupt_state;
    uint8_t sreg[8];
    uint8_t *data;
    avr_cycle_timer_pool_t timers;
} avr_saved_state;

struct avr_mcu {
    mcu base;
    avr_t *avr;
    avr_io_t library_unit; /* through which the library tells of a WDR */
    const mcu_setup *setup;
    const avr_series *series;
    const avr_layout *layout;
    timebase clock;
    const firmware_image *image;
    circuit *board;

    avr_units units;
    uint8_t eeprom[AVR_LARGEST_EEPROM];
    avr_uart_queue uart_queue;
    avr_inputs_used inputs_used;

    /* Execution. */
    avr_op *ops;              /* for each word of the code, decoded when it first runs */
    uint32_t last_pc;         /* of the instruction that ran last */
    uint64_t reset_cycle;     /* of the latest reset */
    uint64_t interrupt_cycle; /* when the latest interrupt was taken */
    uint32_t interrupted_pc;
    uint8_t interrupt_vector;
    uint16_t handler_sp; /* the stack pointer is above this once the outermost handler has returned */
    bool holds_interrupts, stopped;

    /* The caller is looked up again only after a return or an interrupt, or with another stack pointer. */
    uint64_t returns, returns_at_lookup;
    uint16_t sp_at_lookup;
    const function *caller;

    /* The search for idle loops. */
    uint64_t counter_accesses;
    uint64_t next_search_cycle, search_interval;
    avr_saved_state loop_start, last_poll;
};

static inline uint16_t avr_word_at(const avr_t *avr, uint32_t address) {
    const uint8_t *low = avr->flash + address;
    return (uint16_t)(low[0] | low[1] << 8);
}

static inline uint16_t avr_stack_pointer(const avr_t *avr) {
    return (uint16_t)(avr->data[R_SPL] | avr->data[R_SPH] << 8);
}

static inline bool avr_is_in_handler(const avr_mcu *self) {
    return avr_stack_pointer(self->avr) <= self->handler_sp;
}

static inline bool avr_interrupt_is_due(const avr_mcu *self) {
    return self->units.requests != 0 && self->avr->sreg[S_I] && !self->holds_interrupts;
}

static inline void avr_note_return(avr_mcu *self) {
    self->returns++;
    self->handler_sp = avr_is_in_handler(self) ? self->handler_sp : 0;
}

static inline uint64_t avr_cycle_time(avr_mcu *self, uint64_t cycle) {
    return tick_time(&self->clock, AVR_TICKS_PER_CYCLE * cycle);
}

static inline uint64_t avr_cycles_in(const avr_mcu *self, uint64_t microseconds) {
    return microseconds * self->setup->clock_hz / 1000000;
}

/* When a peripheral next does something, or `latest`. */
static inline uint64_t avr_next_event(const avr_t *avr, uint64_t latest) {
    const avr_cycle_timer_slot_t *next = avr->cycle_timers.timer;
    return next != NULL && next->when < latest ? next->when : latest;
}

/* Replaces any earlier event with the same function and parameter. */
static inline void avr_schedule(avr_t *avr, uint64_t cycle, avr_cycle_timer_t event, void *param) {
    avr_cycle_timer_register(avr, cycle > avr->cycle ? cycle - avr->cycle : 0, event, param);
}

/* A register's value, moved down to bit 0; 0 for a field that the part lacks. */
static inline unsigned avr_field(const avr_t *avr, register_bit field) {
    return field.mask != 0 ? (unsigned)(avr->data[field.address] & field.mask) >> __builtin_ctz(field.mask) : 0;
}

/* A register without these is plain memory. A function for writes stores the value itself. */
static inline void avr_on_write(avr_t *avr, unsigned address, avr_io_write_t write, void *param) {
    avr->io[AVR_DATA_TO_IO(address)].w.c = write;
    avr->io[AVR_DATA_TO_IO(address)].w.param = param;
}

static inline void avr_on_read(avr_t *avr, unsigned address, avr_io_read_t read, void *param) {
    avr->io[AVR_DATA_TO_IO(address)].r.c = read;
    avr->io[AVR_DATA_TO_IO(address)].r.param = param;
}

#endif
