/* A controller's state, as the caller sees it. */
#include "compatibility/struct_size.h"
#include "core.h"

#include <string.h>

unsigned lcdemu_controller_count(const lcdemu *lcd) {
    return lcd != NULL ? lcd->controllers : 0;
}

/* How many addresses exist from 0 on, and from SECOND_LINE on if there are two lines. */
static unsigned line_length(const chip *self) {
    return self->set == SET_ST7920 ? ST7920_WORDS : cells_in_line(&self->reg);
}

bool lcdemu_ddram_exists(const lcdemu *lcd, unsigned controller, unsigned address) {
    if (controller >= lcdemu_controller_count(lcd) || address >= LCDEMU_DDRAM_SIZE) {
        return false;
    }
    const unsigned length = line_length(&lcd->chips[controller]);
    return (length == LINE_CELLS ? address % SECOND_LINE : address) < length;
}

static void fill_state(const lcdemu *lcd, unsigned controller, uint64_t time_ns, lcdemu_state *state) {
    const chip *self = &lcd->chips[controller];
    const uint8_t status = chip_status(self, time_ns);
    *state = self->reg;
    state->busy = (status & BUSY_FLAG) != 0;
    state->ac = status & 0x7F;
    const unsigned length = line_length(self);
    memset(&state->ddram[length], 0, (LCDEMU_DDRAM_SIZE - length) * sizeof state->ddram[0]);
    if (length == LINE_CELLS) {
        memcpy(&state->ddram[SECOND_LINE], &self->reg.ddram[LINE_CELLS], LINE_CELLS * sizeof state->ddram[0]);
    }
}

void lcdemu_get_state_sized(const lcdemu *lcd, unsigned controller, uint64_t time_ns, lcdemu_state *state,
                            size_t size) {
    if (state == NULL || controller >= lcdemu_controller_count(lcd)) {
        copy_struct(state, size, NULL, 0);
    } else if (size == sizeof *state) {
        fill_state(lcd, controller, time_ns, state);
    } else {
        lcdemu_state whole;
        fill_state(lcd, controller, time_ns, &whole);
        copy_struct(state, size, &whole, sizeof whole);
    }
}
