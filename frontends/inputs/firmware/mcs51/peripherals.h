/* The 8052's ports, timers, serial port and interrupt logic, as its core sees them. */
#ifndef LCDEMU_INPUTS_FIRMWARE_MCS51_PERIPHERALS_H
#define LCDEMU_INPUTS_FIRMWARE_MCS51_PERIPHERALS_H

#include "inputs/firmware/mcs51/cpu.h"

void mcs51_reset_peripherals(mcs51 *cpu);

/* The number of the port whose register this is, or MCS51_PORTS. */
unsigned mcs51_port_at(const mcs51 *cpu, unsigned location);

/* A pin with neither bit is quasi-bidirectional; with M0, push-pull; with M1, an input; with both, open-drain. */
typedef struct {
    uint8_t m1, m0;
} port_mode;
port_mode mcs51_port_mode(const mcs51 *cpu, unsigned port);

/* Queues a byte for the first serial port. Returns false if there is no room. */
bool mcs51_receive(mcs51 *cpu, uint8_t byte);

/* A port gives its pins, of which the instruction uses the `wanted` ones. With none wanted it gives its latch, as it
 * does to an instruction that reads, modifies and writes. */
uint8_t mcs51_read_register(mcs51 *cpu, unsigned location, uint8_t wanted);

/* The first is for P0 to P3, and the second for every other register. */
void mcs51_write_port(mcs51 *cpu, unsigned location, uint8_t latch);
void mcs51_write_register(mcs51 *cpu, unsigned location, uint8_t value);

/* Between instructions: the vector of an interrupt that is taken now, or 0. */
uint16_t mcs51_take_interrupt(mcs51 *cpu);
void mcs51_leave_interrupt(mcs51 *cpu);

/* The earliest cycle at which mcs51_take_interrupt() needs asking again, unless a register is written. */
uint64_t mcs51_next_interrupt(const mcs51 *cpu);

/* Sets what the outside does to INT0, INT1, T0 and T1: a 0 holds that pin of P3 low. */
void mcs51_hold_p3(mcs51 *cpu, uint8_t levels);

#endif
