#include "inputs/firmware/avr/peripherals/interrupts.h"

#include "inputs/firmware/avr/opcodes.h"
#include "inputs/firmware/avr/peripherals/units.h"

#include <sim_core.h>

void avr_reset_interrupts(avr_mcu *self) {
    for (unsigned vector = 1; vector < AVR_MOST_VECTORS; vector++) {
        self->units.interrupts[self->series->vectors[vector - 1]].vector = (uint8_t)vector;
    }
    self->units.interrupts[SOURCE_NOT_EMULATED].vector = 0;
}

void avr_update_request(avr_mcu *self, avr_source source) {
    const avr_interrupt *line = &self->units.interrupts[source];
    const uint8_t *data = self->avr->data;
    const uint64_t bit = UINT64_C(1) << line->vector;
    if ((data[line->enable.address] & line->enable.mask) &&
        (line->level || (data[line->flag.address] & line->flag.mask))) {
        self->units.requests |= bit;
    } else {
        self->units.requests &= ~bit;
    }
}

void avr_set_flag(avr_mcu *self, avr_source source, bool set) {
    const avr_interrupt *line = &self->units.interrupts[source];
    if (line->flag.mask == 0 || set == avr_flag_is_set(self, source)) {
        return;
    }
    if (!set && line->on_clear != NULL) {
        line->on_clear(line->unit);
    }
    self->avr->data[line->flag.address] ^= line->flag.mask;
    avr_update_request(self, source);
    if (set) {
        avr_adc_see_flag(self, source);
    }
}

void avr_set_level(avr_mcu *self, avr_source source, bool level) {
    self->units.interrupts[source].level = level;
    avr_update_request(self, source);
}

uint8_t avr_ones_written(const avr_mcu *self, uint8_t value) {
    const uint16_t opcode = avr_word_at(self->avr, self->avr->pc);
    if (self->layout->is_early || !is_sbi_or_cbi(opcode)) {
        return value;
    }
    return is_sbi(opcode) ? io_bit_mask(opcode) : 0;
}

static void write_enables(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param) {
    avr_mcu *self = param;
    const unsigned changed = avr->data[address] ^ value;
    avr->data[address] = value;
    for (avr_source source = SOURCE_INT0; changed != 0 && source < SOURCE_UART0; source++) {
        if (self->units.interrupts[source].enable.address == address) {
            avr_update_request(self, source);
        }
    }
}

static void write_flags(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param) {
    avr_mcu *self = param;
    const unsigned cleared = avr_ones_written(self, value) & avr->data[address];
    for (avr_source source = SOURCE_INT0; cleared != 0 && source < SOURCE_UART0; source++) {
        const register_bit flag = self->units.interrupts[source].flag;
        if (flag.address == address && (cleared & flag.mask)) {
            avr_set_flag(self, source, false);
        }
    }
}

avr_interrupt *avr_add_source(avr_mcu *self, avr_source source, register_bit enable, register_bit flag) {
    avr_interrupt *line = &self->units.interrupts[source];
    line->enable = enable;
    line->flag = flag;
    return line;
}

avr_interrupt *avr_add_source_in_shared_registers(avr_mcu *self, avr_source source, interrupt_bits bits) {
    avr_on_write(self->avr, bits.enables, write_enables, self);
    avr_on_write(self->avr, bits.flags, write_flags, self);
    return avr_add_source(self, source, (register_bit){bits.enables, bits.mask}, (register_bit){bits.flags, bits.mask});
}

void avr_take_interrupt(avr_mcu *self) {
    avr_t *avr = self->avr;
    const unsigned vector = (unsigned)__builtin_ctzll(self->units.requests);
    const avr_source source = self->series->vectors[vector - 1];
    const bool is_nested = avr_is_in_handler(self);
    _avr_push_addr(avr, avr->pc);
    self->handler_sp = is_nested ? self->handler_sp : avr_stack_pointer(avr);
    self->interrupted_pc = avr->pc;
    self->interrupt_vector = (uint8_t)vector;
    self->returns++;
    avr->sreg[S_I] = 0;
    avr->pc = vector * avr->vector_size;
    if (!self->units.interrupts[source].stays_set) {
        avr_set_flag(self, source, false);
    }
    avr->cycle += 2U + avr->address_size;
    self->interrupt_cycle = avr->cycle;
}
