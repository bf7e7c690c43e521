#include "inputs/firmware/avr/delay_loops.h"

#include "inputs/firmware/avr/code_reader.h"

static uint64_t turns_left(const avr_t *avr, const delay_loop *loop) {
    uint64_t count = 0;
    for (unsigned i = 0; i < loop->bytes; i++) {
        count |= (uint64_t)avr->data[loop->registers[i]] << 8 * i;
    }
    return count != 0 ? count : UINT64_C(1) << 8 * loop->bytes;
}

bool avr_delay_outlasts(const avr_mcu *self, uint64_t cycles) {
    const avr_t *avr = self->avr;
    if (avr->pc >= self->image->code_end || self->ops[avr->pc / 2].kind != AVR_DELAY_LOOP) {
        return false;
    }
    const delay_loop loop = delay_loop_at(self->image, avr->pc);
    return turns_left(avr, &loop) * loop.cycles > cycles;
}

/* The last turn is left to run, which sets the flags. */
void avr_skip_delay(avr_mcu *self, uint64_t limit) {
    avr_t *avr = self->avr;
    const delay_loop loop = delay_loop_at(self->image, avr->pc);
    const uint64_t count = turns_left(avr, &loop);
    const uint64_t room = (limit - 1 - avr->cycle) / loop.cycles;
    /* One whole turn must follow before anything can interrupt, so that the flags are those of this loop. */
    const uint64_t turns = count - 1 < room ? count - 1 : room - (room > 0);
    for (unsigned i = 0; i < loop.bytes; i++) {
        avr->data[loop.registers[i]] = (uint8_t)((count - turns) >> 8 * i);
    }
    avr->cycle += turns * loop.cycles;
}
