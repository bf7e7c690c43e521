#include "inputs/firmware/circuit.h"

#include "player/transcript.h"

#include <stdio.h>

enum {
    READS_OF_A_WAIT = 3
};

/* A backlight's transistor usually has a pull-up too. */
static const lcdemu_pins high_when_floating = LCDEMU_PULLED_UP | LCDEMU_BACKLIGHT;

static lcdemu_pins signals_of(const circuit_port *port, unsigned bits) {
    return port->signals[0][bits & 0xFF] | port->signals[1][bits >> 8 & 0xFF];
}

static lcdemu_pins with_port(lcdemu_pins pins, const circuit_port *port) {
    const port_drive drive = port->drive;
    const lcdemu_pins all = port->all_signals, low = signals_of(port, drive.low);
    const lcdemu_pins high = signals_of(port, drive.high | drive.pulled_up) | (all & high_when_floating);
    return (pins & ~(all | LCDEMU_DRIVEN(all))) | (high & ~low) | LCDEMU_DRIVEN(low | signals_of(port, drive.high));
}

void circuit_init(circuit *board, const pin_map *map, const mcu_setup *setup) {
    const mcu_family *family = family_of(setup);
    *board = (circuit){.around = setup->around,
                       .map = *map,
                       .port_width = family->port_width,
                       .pins = map->tied_high,
                       .answered_pin = NO_PIN};
    for (unsigned pin = 0; pin < MCU_PORTS * family->port_width; pin++) {
        circuit_port *port = &board->ports[pin / family->port_width];
        const unsigned bit = pin % family->port_width;
        const lcdemu_pins signal = pin_map_signal(map, (mcu_pin)pin);
        port->wired |= (port_bits)((signal != 0) << bit);
        port->all_signals |= signal;
        port->drive.pulled_up |= (port_bits)(family->pulled_up_at_reset << bit);
        for (unsigned byte = 0; signal != 0 && byte < 256; byte++) {
            port->signals[bit / 8][byte] |= byte >> bit % 8 & 1 ? signal : 0;
        }
    }
    for (circuit_port *port = board->ports; port < board->ports + MCU_PORTS; port++) {
        port->idle_low = setup->around.idle_low[port - board->ports];
        port->idle_high = family->floating_reads_high ? UINT16_MAX : setup->around.idle_high[port - board->ports];
        board->pins = with_port(board->pins, port);
    }
    poll_monitor_init(&board->polling, map);
}

void circuit_ground_rw(circuit *board) {
    const mcu_pin pin = pin_map_pin(&board->map, LCDEMU_RW);
    circuit_port *port = &board->ports[pin / board->port_width];
    port->wired &= (port_bits) ~(1U << pin % board->port_width);
    port->all_signals &= ~(lcdemu_pins)LCDEMU_RW;
    for (unsigned byte = 0; byte < 256; byte++) {
        port->signals[pin % board->port_width / 8][byte] &= ~(lcdemu_pins)LCDEMU_RW;
    }
    board->map.wired &= ~(lcdemu_pins)LCDEMU_RW;
    board->map.tied_low |= LCDEMU_RW;
    board->pins &= ~(lcdemu_pins)LCDEMU_RW;
    board->rw_is_grounded = true;
    poll_monitor_init(&board->polling, &board->map);
}

static void note_transfer(void *user, const lcdemu_transfer *transfer) {
    circuit *board = user;
    board->has_text |= transfer->kind == LCDEMU_WRITE_DATA && transfer->ram != LCDEMU_CGRAM && transfer->byte > ' ';
    board->may_skip_polls =
        board->transcript != NULL && transfer->kind == LCDEMU_READ_STATUS && (transfer->byte & LCDEMU_DB7);
    if (poll_monitor_transfer(&board->polling, transfer)) {
        board->polling.context = board->chip->type->context(board->chip);
    }
}

void circuit_attach(circuit *board, lcdemu *lcd) {
    board->lcd = lcd;
    board->polling.missed_transfers |=
        !lcdemu_observe(lcd, &(lcdemu_observer){.user = board, .on_transfer = note_transfer});
    if (!board->started) {
        board->started = true;
        transcript_set_pins(board->transcript, lcd, 0, board->pins);
        if (board->rw_is_grounded) {
            lcdemu_add_finding(
                lcd, LCDEMU_RULE_UNDRIVEN_PIN, 0,
                "The firmware never drives the pin that --map gives for RW, so RW is taken as tied to GND",
                "If RW really is on that pin, it stays high, and every write is a read.",
                "If your board has RW on GND, leave it out of --map. If not, clear the pin before you write.");
        }
    }
}

void circuit_detach(circuit *board) {
    lcdemu_unobserve(board->lcd, board);
    board->lcd = NULL;
}

static void send_to_module(circuit *board, uint64_t time_ns, lcdemu_pins pins) {
    if (pins != board->pins) {
        board->pins = pins;
        board->activity++;
        lcdemu_set_context(board->lcd, board->chip->type->context(board->chip));
        transcript_set_pins(board->transcript, board->lcd, time_ns, pins);
    }
}

/* Setting up a port switches a pull-up once or twice; a driver that means to write does it again and again. A pin that
 * has ever been an output may be released to read, and I2C is open-drain. */
static void note_pull_up_changes(circuit *board, uint64_t time_ns, lcdemu_pins changed) {
    enum {
        MEANT_AS_WRITES = 4
    };
    for (lcdemu_pins rest = changed & ~(lcdemu_pins)(LCDEMU_SCL | LCDEMU_SDA); rest != 0; rest &= rest - 1) {
        if (!board->undriven_reported && ++board->pull_up_changes[__builtin_ctz(rest)] == MEANT_AS_WRITES) {
            char message[LCDEMU_FINDING_TEXT_SIZE];
            snprintf(message, sizeof message, "The firmware writes to %s, but has never made that pin an output",
                     lcdemu_pin_name(rest & -rest));
            board->undriven_reported = true;
            lcdemu_set_context(board->lcd, board->chip->type->context(board->chip));
            lcdemu_add_finding(board->lcd, LCDEMU_RULE_UNDRIVEN_PIN, time_ns, message,
                               "A write to an input only switches the MCU's pull-up, which cannot pull the pin low.",
                               NULL);
        }
    }
}

void circuit_drive_wired_pins(circuit *board, uint64_t time_ns, circuit_port *own, port_drive drive) {
    const unsigned switched = (own->drive.pulled_up ^ drive.pulled_up) & own->wired & ~(unsigned)own->ever_driven;
    own->drive = drive;
    send_to_module(board, time_ns, with_port(board->pins, own));
    if (switched != 0) {
        note_pull_up_changes(board, time_ns, signals_of(own, switched));
    }
}

void circuit_set_pins(circuit *board, uint64_t time_ns, lcdemu_pins affected, lcdemu_pins levels) {
    send_to_module(board, time_ns, (board->pins & ~affected) | (levels & affected));
}

/* Among the pins that the port does not drive. */
static port_bits bits_of(const circuit_port *port, lcdemu_pins signals) {
    unsigned bits = 0;
    for (unsigned rest = port->wired & ~(unsigned)(port->drive.low | port->drive.high); rest != 0; rest &= rest - 1) {
        const unsigned bit = rest & -rest;
        bits |= signals_of(port, bit) & signals ? bit : 0;
    }
    return (port_bits)bits;
}

static inline port_bits levels_with(const circuit_port *port, lcdemu_pins wires) {
    const port_drive drive = port->drive;
    const unsigned idle = (drive.pulled_up | port->idle_high) & ~(unsigned)port->idle_low;
    const unsigned unwired = (idle | port->held_high) & ~(unsigned)(port->held_low | port->wired);
    return (port_bits)(((unwired | bits_of(port, wires)) & ~(unsigned)drive.low) | drive.high);
}

port_bits circuit_port_levels(const circuit *board, unsigned port) {
    return levels_with(&board->ports[port], board->pins);
}

lcdemu_pins circuit_read_pins(circuit *board, uint64_t time_ns, lcdemu_pins wanted) {
    lcdemu_pins wires = board->pins;
    const bool reading = (wires & (LCDEMU_E | LCDEMU_E2)) && (wires & LCDEMU_RW);
    if (wanted & (reading ? LCDEMU_DB : LCDEMU_SDA)) {
        board->activity += reading; /* SDA changes only with the program's own edges */
        lcdemu_set_context(board->lcd, board->chip->type->context(board->chip));
        wires &=
            transcript_sample_pins(board->transcript, board->lcd, time_ns) | ~(lcdemu_pins)(LCDEMU_DB | LCDEMU_SDA);
    }
    if (poll_monitor_is_poll(&board->polling, board->pins, wanted)) {
        board->activity++;
        if (poll_monitor_poll(&board->polling, time_ns, wires)) {
            board->polling.context = board->chip->type->context(board->chip);
        }
    }
    return wires;
}

/* A program that lets go of a pin and waits for it to rise, as I2C does with SCL, counts on a pull-up. */
static void assume_pull_up(circuit *board, circuit_port *port, port_bits pin) {
    const unsigned settled = port->drive.low | port->drive.high | port->wired | port->idle_low | port->idle_high;
    if ((pin & port->ever_driven & ~settled) != 0 && ++board->reads_of_released_pin == READS_OF_A_WAIT) {
        port->idle_high |= pin;
    }
}

/* Kept apart, so that the read of a button needs no stack frame. */
__attribute__((noinline)) static port_bits read_wired_port(circuit *board, uint64_t time_ns, const circuit_port *port,
                                                           port_bits wanted) {
    return levels_with(port, circuit_read_pins(board, time_ns, signals_of(port, wanted)));
}

port_bits circuit_read_port(circuit *board, uint64_t time_ns, unsigned number, port_bits wanted) {
    circuit_port *port = &board->ports[number];
    if ((wanted & (wanted - 1)) == 0) {
        port->tested |= wanted;
        assume_pull_up(board, port, wanted);
    }
    return (wanted & port->wired) == 0 ? levels_with(port, board->pins) : read_wired_port(board, time_ns, port, wanted);
}

void circuit_note_i2c_bus(circuit *board, mcu_pin scl, mcu_pin sda) {
    for (unsigned i = 0; i < board->i2c_bus_count; i++) {
        if (board->i2c_pins[i][0] == scl && board->i2c_pins[i][1] == sda) {
            return;
        }
    }
    if (board->i2c_bus_count < MOST_I2C_BUSES) {
        board->i2c_pins[board->i2c_bus_count][0] = scl;
        board->i2c_pins[board->i2c_bus_count++][1] = sda;
    }
}

void circuit_hold(circuit *board, mcu_pin pin, int level) {
    circuit_port *port = &board->ports[pin / board->port_width];
    const port_bits bit = (port_bits)(1U << pin % board->port_width);
    port->held_low = (port_bits)(level == 0 ? port->held_low | bit : port->held_low & ~bit);
    port->held_high = (port_bits)(level > 0 ? port->held_high | bit : port->held_high & ~bit);
}

void circuit_report_crash(circuit *board, uint64_t time_ns, uint32_t context, const char *message, const char *detail,
                          const char *cure) {
    lcdemu_set_context(board->lcd, context);
    lcdemu_add_finding(board->lcd, LCDEMU_RULE_FIRMWARE_CRASH, time_ns, message, detail, cure);
}
