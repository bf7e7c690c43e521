#include "inputs/firmware/avr/peripherals/interrupts.h"
#include "inputs/firmware/avr/peripherals/units.h"

enum {
    EERE = 0x01,
    EEPE = 0x02,
    EEMPE = 0x04,
    EERIE = 0x08,
    ERASE_ONLY = 0x10,
    WRITE_ONLY = 0x20,
    UNLOCKED_CYCLES = 4 + 2, /* from the start of the SBI that unlocks */
    EARLY_WRITE_US = 8448,
    WRITE_US = 3296,
    HALF_WRITE_US = 1800,
    CYCLES_HALTED_BY_READ = 4,
    CYCLES_HALTED_BY_WRITE = 2
};

static avr_cycle_count_t finish_writing(avr_t *avr, avr_cycle_count_t cycle, void *param) {
    (void)cycle;
    avr_mcu *self = param;
    avr->data[self->layout->eecr] &= (uint8_t)~EEPE;
    avr_set_level(self, SOURCE_EEPROM, true);
    return 0;
}

static void begin_writing(avr_mcu *self, uint8_t *cell) {
    avr_t *avr = self->avr;
    uint8_t *control = &avr->data[self->layout->eecr];
    const uint8_t byte = control[1];
    const unsigned mode = *control & (ERASE_ONLY | WRITE_ONLY);
    *cell = mode == ERASE_ONLY ? IMAGE_ERASED : mode == WRITE_ONLY ? *cell & byte : byte;
    *control |= EEPE;
    self->units.eeprom_unlocked_until = 0;
    const uint64_t time_us = self->layout->is_early ? EARLY_WRITE_US : mode != 0 ? HALF_WRITE_US : WRITE_US;
    avr_schedule(avr, avr->cycle + avr_cycles_in(self, time_us), finish_writing, self);
    avr->cycle += CYCLES_HALTED_BY_WRITE;
}

/* EEDR, EEARL and EEARH follow EECR. */
static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param) {
    avr_mcu *self = param;
    uint8_t *control = &avr->data[address];
    uint8_t *cell = &self->eeprom[(control[2] | control[3] << 8) & avr->e2end];
    const unsigned writable = self->layout->is_early || (*control & EEPE) ? EERIE : EERIE | ERASE_ONLY | WRITE_ONLY;
    *control = (uint8_t)((*control & ~writable & ~(unsigned)EEMPE) | (value & writable));
    if (!(*control & EEPE)) {
        if ((value & EEPE) && avr->cycle < self->units.eeprom_unlocked_until) {
            begin_writing(self, cell);
        } else if (value & EERE) {
            control[1] = *cell;
            avr->cycle += CYCLES_HALTED_BY_READ;
        } else if ((value & (EEMPE | EEPE)) == EEMPE) {
            self->units.eeprom_unlocked_until = avr->cycle + UNLOCKED_CYCLES;
        }
    }
    avr_set_level(self, SOURCE_EEPROM, !(*control & EEPE));
}

void avr_reset_eeprom(avr_mcu *self) {
    avr_add_source(self, SOURCE_EEPROM, (register_bit){self->layout->eecr, EERIE}, (register_bit){0});
    avr_on_write(self->avr, self->layout->eecr, write_control, self);
}
