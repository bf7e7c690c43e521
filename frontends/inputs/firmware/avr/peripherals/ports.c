#include "inputs/firmware/avr/peripherals/ports.h"

#include "inputs/firmware/avr/opcodes.h"
#include "inputs/firmware/avr/peripherals/interrupts.h"
#include "inputs/firmware/avr/peripherals/units.h"

uint64_t avr_write_cycle(const avr_mcu *self) {
    return self->avr->cycle + (is_in_or_out(avr_word_at(self->avr, self->avr->pc)) ? 1 : 2);
}

static port_drive drive_of(const avr_port *port) {
    const uint8_t *ddr = &port->chip->avr->data[port->ddr];
    const unsigned latch = ddr[1];
    unsigned level = latch, output = ddr[0], pulled_up = latch;
    if (port->taken != 0) {
        level = (latch & ~(unsigned)port->taken) | port->taken_levels;
        output = (output & ~(unsigned)(port->open_drain | port->inputs)) | port->outputs | (port->open_drain & ~level);
        pulled_up |= port->open_drain; /* whatever else is on an I2C bus has the resistors */
    }
    return (port_drive){(port_bits)(output & ~level), (port_bits)(output & level), (port_bits)(~output & pulled_up)};
}

void avr_port_update(avr_port *port, uint64_t cycle) {
    avr_mcu *self = port->chip;
    const port_drive drive = drive_of(port);
    if (circuit_drive_port(self->board, avr_cycle_time(self, cycle), port->number, drive) & port->watched) {
        avr_pin_interrupts_look(port);
    }
}

static void set_bit(uint8_t *bits, unsigned bit, bool set) {
    *bits = (uint8_t)(set ? *bits | bit : *bits & ~bit);
}

void avr_take_pin(avr_mcu *self, mcu_pin pin, pin_use use, bool level) {
    avr_port *port = &self->units.ports[pin / 8];
    const unsigned bit = 1U << pin % 8;
    set_bit(&port->taken, bit, use != PIN_RELEASED);
    set_bit(&port->taken_levels, bit, use != PIN_RELEASED && level);
    set_bit(&port->outputs, bit, use == PIN_OUTPUT);
    set_bit(&port->inputs, bit, use == PIN_INPUT);
    set_bit(&port->open_drain, bit, use == PIN_OPEN_DRAIN);
}

static void write_port_or_ddr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param) {
    avr_port *port = param;
    if (avr->data[address] == value) {
        return;
    }
    avr->data[address] = value;
    if (port == port->chip->units.usi.port) {
        avr_usi_update_port(port->chip, avr_write_cycle(port->chip));
    } else {
        avr_port_update(port, avr_write_cycle(port->chip));
    }
}

/* A 1 written to PIN toggles PORT, except on early parts. */
static void write_pin(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param) {
    (void)address;
    const avr_port *port = param;
    if (!port->chip->layout->is_early) {
        write_port_or_ddr(avr, port->ddr + 1, avr->data[port->ddr + 1] ^ avr_ones_written(port->chip, value), param);
    }
}

/* Of a whole port that has been read, going by the next instruction. */
static uint8_t bits_kept(const avr_t *avr, uint16_t read) {
    const uint16_t next = avr_word_at(avr, avr->pc + instruction_size(read));
    const unsigned loaded = register_d(read), d = register_d(next), r = register_r(next);
    if (is_and(next) && (d == loaded) != (r == loaded)) {
        return avr->data[d == loaded ? r : d];
    }
    if (((next & 0xFC08) == 0xFC00 || (next & 0xFE08) == 0xFA00) && d == loaded) { /* SBRC, SBRS, BST */
        return io_bit_mask(next);
    }
    return is_andi(next) && upper_register(next) == loaded ? immediate(next) : 0xFF;
}

static void note_bits_used(avr_mcu *self, unsigned number, uint8_t bits) {
    circuit_port *wires = &self->board->ports[number];
    self->inputs_used.pins[number] |= bits;
    wires->tested |= bits != 0xFF ? bits : wires->drive.pulled_up;
    if (bits != 0xFF) {
        wires->tested_while_floating |= bits & (port_bits) ~(wires->ever_driven | wires->drive.pulled_up |
                                                             wires->wired | wires->idle_low | wires->idle_high);
    }
}

/* The synchroniser hands an instruction the levels of half a cycle before. LD and LDS read in their second cycle. */
static uint8_t read_pin(avr_t *avr, avr_io_addr_t address, void *param) {
    (void)address;
    const avr_port *port = param;
    avr_mcu *self = port->chip;
    const uint16_t opcode = avr_word_at(avr, avr->pc);
    const bool one_bit = is_sbis_or_sbic(opcode);
    const uint64_t cycle = avr->cycle + !(one_bit || is_in_or_out(opcode));
    const uint64_t time_ns = tick_time(&self->clock, AVR_TICKS_PER_CYCLE * cycle - (cycle > 0));
    const uint8_t wanted = one_bit ? io_bit_mask(opcode) : is_sbi_or_cbi(opcode) ? 0 : 0xFF;
    note_bits_used(self, port->number, wanted == 0xFF ? bits_kept(avr, opcode) : wanted);
    return (uint8_t)circuit_read_port(self->board, time_ns, port->number, wanted);
}

void avr_reset_ports(avr_mcu *self) {
    for (unsigned number = 0; number < MCU_PORTS; number++) {
        const unsigned pin = self->layout->pin_registers[number];
        if (self->setup->part->pinout->port_pins[number] == 0) {
            continue;
        }
        avr_port *port = &self->units.ports[number];
        const bool is_apart = number == PF / 8 && self->layout->ddrf != 0;
        *port = (avr_port){.chip = self, .number = number, .ddr = (uint16_t)(is_apart ? self->layout->ddrf : pin + 1)};
        avr_on_write(self->avr, pin, write_pin, port);
        avr_on_read(self->avr, pin, read_pin, port);
        avr_on_write(self->avr, port->ddr, write_port_or_ddr, port);
        avr_on_write(self->avr, port->ddr + 1U, write_port_or_ddr, port);
        if (self->avr->cycle > 0) {
            avr_port_update(port, self->avr->cycle);
        }
    }
}

/* A voltage that was given also decides what the pin reads as a digital input. */
static void take_levels_from_voltages(avr_mcu *self) {
    const mcu_adc *adc = self->setup->part->pinout->adc;
    const surroundings *around = &self->board->around;
    for (unsigned channel = 0; adc != NULL && channel < adc->channel_count; channel++) {
        if (around->has_millivolts[channel] && adc->pins[channel] != NO_PIN) {
            circuit_port *port = &self->board->ports[adc->pins[channel] / 8];
            const port_bits bit = (port_bits)(1U << adc->pins[channel] % 8);
            port->idle_high |= bit;
            port->idle_low = (port_bits)(around->millivolts[channel] < AVR_SUPPLY_MV / 2 ? port->idle_low | bit
                                                                                         : port->idle_low & ~bit);
        }
    }
}

void avr_ports_apply_inputs(avr_mcu *self) {
    take_levels_from_voltages(self);
    for (avr_port *port = self->units.ports; port < self->units.ports + MCU_PORTS; port++) {
        if (port->chip != NULL) {
            avr_pin_interrupts_look(port);
        }
    }
}
