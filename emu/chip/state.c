/* A controller's state, as the caller sees it. */
#include "core.h"

unsigned lcdemu_controller_count(const lcdemu *lcd) {
    return lcd->controllers;
}

bool lcdemu_ddram_exists(const lcdemu *lcd, unsigned controller, unsigned address) {
    if (controller >= lcd->controllers) {
        return false;
    }
    const chip *self = &lcd->chips[controller];
    if (self->set == SET_ST7920) {
        return address < ST7920_WORDS;
    }
    if (!self->reg.two_lines) {
        return address < CHARACTER_CELLS;
    }
    return address < LCDEMU_DDRAM_SIZE && address % SECOND_LINE < LINE_CELLS;
}

void lcdemu_get_state(const lcdemu *lcd, unsigned controller, uint64_t time_ns, lcdemu_state *state) {
    if (controller >= lcd->controllers) {
        *state = (lcdemu_state){0};
        return;
    }
    const chip *self = &lcd->chips[controller];
    const uint8_t status = chip_status(self, time_ns);
    *state = self->reg;
    state->busy = (status & BUSY_FLAG) != 0;
    state->ac = status & 0x7F;
    for (unsigned address = 0; address < LCDEMU_DDRAM_SIZE; address++) {
        state->ddram[address] =
            lcdemu_ddram_exists(lcd, controller, address) ? self->reg.ddram[chip_cell(self, address)] : 0;
    }
}
