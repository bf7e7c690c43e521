/* The wires between the microcontroller's ports, the module and the buttons. */
#ifndef LCDEMU_INPUTS_FIRMWARE_CIRCUIT_H
#define LCDEMU_INPUTS_FIRMWARE_CIRCUIT_H

#include "inputs/firmware/mcu_family.h"
#include "inputs/firmware/pin_map.h"
#include "inputs/firmware/poll_monitor.h"

/* What a port does to its pins; one that is in none of the masks floats. */
typedef struct {
    _Alignas(uint64_t) port_bits low; /* so that the three are passed as one word */
    port_bits high, pulled_up;
} port_drive;

typedef struct {
    port_drive drive;
    port_bits held_low, held_high; /* by buttons */
    port_bits idle_low, idle_high; /* by resistors on the board */
    port_bits ever_driven;
    port_bits tested;                              /* the likely buttons: read on their own, or pulled up and read */
    port_bits wired;                               /* to the module */
    port_bits tested_while_floating;               /* where the family can tell which bits a program looks at */
    lcdemu_pins all_signals;                       /* the module's pins on this port */
    lcdemu_pins signals[MCU_WIDEST_PORT / 8][256]; /* those behind each value of its low and its high byte */
} circuit_port;

/* Told of a change to a port before it is made, and of a write to external RAM. */
typedef struct {
    void *user; /* NULL for no probe */
    void (*on_port)(void *user, uint64_t time_ns, unsigned port, port_drive drive);
    void (*on_xdata)(void *user, uint16_t address, uint8_t byte);
} circuit_probe;

enum {
    MOST_I2C_BUSES = 3
};

struct circuit {
    pin_map map;
    unsigned port_width;
    mcu *chip;
    lcdemu *lcd;            /* while attached */
    transcript *transcript; /* or NULL */
    lcdemu_pins pins;       /* as last sent to the module */
    bool started;           /* the first levels have been sent */
    uint64_t activity;      /* counts whatever reaches the module */
    bool may_skip_polls;    /* a poll in a shared run has found the flag high; the family clears this */
    bool has_text;          /* a character has been written to the module */
    uint8_t pull_up_changes[LCDEMU_PIN_COUNT]; /* of each pin that has never been an output */
    mcu_pin answered_pin;                      /* the last on which an absent chip was taken to answer, or NO_PIN */
    mcu_pin i2c_pins[MOST_I2C_BUSES]
                    [2]; /* SCL and SDA of each bus that was used, where a family lets its units choose */
    unsigned i2c_bus_count;
    bool undriven_reported;
    bool rw_is_grounded;            /* although the map has a pin for it */
    unsigned reads_of_released_pin; /* since the program last changed a port */
    poll_monitor polling;
    circuit_probe probe;
    surroundings around;
    circuit_port ports[MCU_PORTS];
};

void circuit_init(circuit *board, const pin_map *map, const mcu_setup *setup);

/* Before the run, for a program that leaves the mapped RW alone: takes RW as tied low, and warns of that. */
void circuit_ground_rw(circuit *board);

/* Around each slice of a run, because the player owns the module. */
void circuit_attach(circuit *board, lcdemu *lcd);
void circuit_detach(circuit *board);

/* The part of circuit_drive_port() that reaches the module. */
void circuit_drive_wired_pins(circuit *board, uint64_t time_ns, circuit_port *own, port_drive drive);

/* Returns the pins that have changed. Inline, since a program may do little but switch pins that lead elsewhere. */
static inline port_bits circuit_drive_port(circuit *board, uint64_t time_ns, unsigned port, port_drive drive) {
    if (board->probe.user != NULL) {
        board->probe.on_port(board->probe.user, time_ns, port, drive);
    }
    circuit_port *own = &board->ports[port];
    const port_bits changed =
        (drive.low ^ own->drive.low) | (drive.high ^ own->drive.high) | (drive.pulled_up ^ own->drive.pulled_up);
    own->ever_driven |= drive.low | drive.high;
    board->reads_of_released_pin = 0;
    if ((changed & own->wired) != 0) {
        circuit_drive_wired_pins(board, time_ns, own, drive);
    } else {
        own->drive = drive;
    }
    return changed;
}

/* The levels of a port's pins, leaving the module's outputs aside. */
port_bits circuit_port_levels(const circuit *board, unsigned port);

/* The program reads a port, and goes on to use the `wanted` bits. */
port_bits circuit_read_port(circuit *board, uint64_t time_ns, unsigned number, port_bits wanted);

/* For a bus that is not made of port pins. `affected` may include LCDEMU_DRIVEN bits. */
void circuit_set_pins(circuit *board, uint64_t time_ns, lcdemu_pins affected, lcdemu_pins levels);
lcdemu_pins circuit_read_pins(circuit *board, uint64_t time_ns, lcdemu_pins wanted);

void circuit_note_i2c_bus(circuit *board, mcu_pin scl, mcu_pin sda);

/* Holds a pin at 0 or 1; a negative level lets go. */
void circuit_hold(circuit *board, mcu_pin pin, int level);

void circuit_report_crash(circuit *board, uint64_t time_ns, uint32_t context, const char *message, const char *detail,
                          const char *cure);

#endif
