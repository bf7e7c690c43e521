#include "inputs/firmware/avr/waits/tight_loop.h"

#include "inputs/firmware/avr/execute.h"
#include "inputs/firmware/avr/idle_loops.h"
#include "inputs/firmware/avr/opcodes.h"

#include <string.h>

enum {
    REGISTERS = 32,
    X = 26,
    Y = 28,
    Z = 30,
    LONGEST_HANDLER = 65536 /* instructions */
};

static void step(avr_mcu *self) {
    avr_execute(self, self->avr->cycle + 1);
}

static unsigned pointer(const avr_t *avr, unsigned low) {
    return avr->data[low] | (unsigned)avr->data[low + 1] << 8;
}

/* The address that the next instruction reads, or 0. A load that moves its pointer is no poll. */
static unsigned address_read(const avr_t *avr) {
    const uint16_t opcode = avr_word_at(avr, avr->pc);
    if (is_sbis_or_sbic(opcode) || (is_in_or_out(opcode) && !is_out(opcode))) {
        return io_address(opcode);
    }
    if ((opcode & 0xD200) == 0x8000) { /* LDD */
        return pointer(avr, opcode & 8 ? Y : Z) + ((opcode >> 8 & 0x20U) | (opcode >> 7 & 0x18U) | (opcode & 7U));
    }
    return is_lds(opcode) ? avr_word_at(avr, avr->pc + 2) : (opcode & 0xFE0F) == 0x900C ? pointer(avr, X) : 0;
}

/* By SBIS or SBIC itself, or by an SBRS, SBRC or ANDI soon after. */
static uint8_t bits_tested(const avr_t *avr) {
    uint32_t at = avr->pc;
    for (unsigned count = 0; count < 5; count++, at += instruction_size(avr_word_at(avr, at))) {
        const uint16_t opcode = avr_word_at(avr, at);
        if ((count == 0 && is_sbis_or_sbic(opcode)) || (opcode & 0xFC08) == 0xFC00) {
            return io_bit_mask(opcode);
        }
        if (is_andi(opcode)) {
            return immediate(opcode);
        }
    }
    return 0xFF;
}

static void note_instruction(const avr_t *avr, tight_loop *loop) {
    const unsigned address = avr->state == cpu_Running ? address_read(avr) : 0;
    loop->addresses[loop->length++] = avr->pc;
    if (address >= REGISTERS && (address < R_SPL || address > R_SREG) && address <= avr_stack_pointer(avr) &&
        loop->read_count < MOST_LOOP_READS) {
        loop->reads[loop->read_count++] = (loop_read){avr->pc, (uint16_t)address, bits_tested(avr), avr->data[address]};
    }
}

/* Peripherals may set flags meanwhile, so their registers are left out. */
static bool is_as_saved(const avr_mcu *self) {
    const avr_t *avr = self->avr;
    const unsigned ram_start = avr->ioend + 1U;
    return memcmp(avr->data, self->loop_start.data, REGISTERS) == 0 &&
           memcmp(avr->data + ram_start, self->loop_start.data + ram_start, avr->ramend + 1U - ram_start) == 0;
}

bool find_tight_loop(look_ahead *ahead, tight_loop *loop) {
    avr_mcu *self = ahead->chip;
    const avr_t *avr = self->avr;
    self->holds_interrupts = true;
    for (unsigned i = 0; i < LONGEST_HANDLER && (i < LONGEST_TIGHT_LOOP || avr_is_in_handler(self)); i++) {
        step(self);
    }
    const uint64_t start = avr->cycle, counter_accesses = self->counter_accesses;
    *loop = (tight_loop){.is_in_handler = avr_is_in_handler(self)};
    memcpy(self->loop_start.data, avr->data, avr->ramend + 1U);
    while (loop->period == 0 && loop->length < LONGEST_TIGHT_LOOP) {
        note_instruction(avr, loop);
        step(self);
        loop->period = avr->pc == loop->addresses[0] && is_as_saved(self) ? avr->cycle - start : 0;
    }
    self->holds_interrupts = false;
    return loop->period != 0 && self->counter_accesses == counter_accesses;
}

static bool contains(const tight_loop *loop, uint32_t pc) {
    for (unsigned i = 0; i < loop->length; i++) {
        if (loop->addresses[i] == pc) {
            return true;
        }
    }
    return false;
}

static bool variables_are_unchanged(const avr_t *avr, const tight_loop *loop) {
    for (const loop_read *read = loop->reads; read < loop->reads + loop->read_count; read++) {
        if (read->address > avr->ioend && avr->data[read->address] != read->value) {
            return false;
        }
    }
    return true;
}

/* Two whole turns in which nothing happened stand for all those up to the next event. */
bool stays_in_tight_loop(look_ahead *ahead, const tight_loop *loop, uint64_t cycles) {
    avr_mcu *self = ahead->chip;
    const avr_t *avr = self->avr;
    const uint64_t end = avr->cycle + cycles;
    for (unsigned quiet_steps = 0; avr->cycle < end; step(self)) {
        const bool is_interrupted = avr_is_in_handler(self) && !loop->is_in_handler;
        if (look_ahead_has_moved_on(ahead) || (!is_interrupted && !contains(loop, avr->pc))) {
            return false;
        }
        quiet_steps = is_interrupted || avr_next_event(avr, end) <= avr->cycle ? 0 : quiet_steps + 1;
        if (quiet_steps > 2 * loop->length) {
            if (!variables_are_unchanged(avr, loop)) {
                return false;
            }
            avr_skip_turns(self, loop->period, avr_next_event(avr, end) - avr->cycle);
            quiet_steps = 0;
        }
    }
    return variables_are_unchanged(avr, loop);
}
