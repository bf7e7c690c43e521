/* The flags and the cycles are those of the AVR Instruction Set Manual. */
#include "inputs/firmware/threaded_dispatch.h"

#include "inputs/firmware/avr/plain_execute.h"

#include <sim_core.h>

/* What the loop needs, apart from the library's struct, which any store to `data` might be taken to change. */
typedef struct {
    avr_mcu *chip;
    avr_t *avr;
    uint8_t *data, *flags;
    unsigned ram_start, ram_size;
    avr_op *last, *present, *next;
    uint64_t limit;
    int64_t cycles_left; /* to the limit */
} processor;

FOLDED unsigned pair_at(const uint8_t *low) {
    return low[0] | (unsigned)low[1] << 8;
}

FOLDED void set_pair(uint8_t *low, unsigned value) {
    low[0] = (uint8_t)value;
    low[1] = (uint8_t)(value >> 8);
}

FOLDED void set_sign_flags(uint8_t *flags, bool zero, bool negative, bool overflow) {
    flags[S_Z] = zero;
    flags[S_N] = negative;
    flags[S_V] = overflow;
    flags[S_S] = negative != overflow;
}

FOLDED uint8_t with_flags(uint8_t *flags, unsigned result, bool overflow) {
    set_sign_flags(flags, (uint8_t)result == 0, result & 0x80, overflow);
    return (uint8_t)result;
}

/* Each bit of `carries` is the carry or the borrow into that bit of the result. */
FOLDED uint8_t with_carries(uint8_t *flags, unsigned result, unsigned carries) {
    flags[S_C] = carries >> 8 & 1;
    flags[S_H] = carries >> 4 & 1;
    return with_flags(flags, result, (carries ^ carries >> 1) & 0x80);
}

FOLDED uint8_t add(uint8_t *flags, unsigned a, unsigned b, unsigned carry) {
    return with_carries(flags, a + b + carry, a ^ b ^ (a + b + carry));
}

FOLDED uint8_t subtract(uint8_t *flags, unsigned a, unsigned b, unsigned borrow) {
    return with_carries(flags, a - b - borrow, a ^ b ^ (a - b - borrow));
}

/* Z stays set only if the bytes before were 0 too. */
FOLDED uint8_t subtract_further(uint8_t *flags, unsigned a, unsigned b) {
    const uint8_t was_zero = flags[S_Z], result = subtract(flags, a, b, flags[S_C]);
    flags[S_Z] = was_zero && result == 0;
    return result;
}

FOLDED uint8_t shift_right(uint8_t *flags, unsigned value, unsigned top_bit) {
    flags[S_C] = value & 1;
    return with_flags(flags, value >> 1 | top_bit << 7, top_bit != (value & 1));
}

FOLDED unsigned add_to_pair(uint8_t *flags, uint8_t *low, int amount) {
    const unsigned before = pair_at(low), result = before + (unsigned)amount;
    const unsigned carries = before ^ (unsigned)(amount < 0 ? -amount : amount) ^ result;
    set_pair(low, result);
    flags[S_C] = carries >> 16 & 1;
    set_sign_flags(flags, (uint16_t)result == 0, result & 0x8000, (carries ^ carries >> 1) & 0x8000);
    return 2;
}

FOLDED unsigned multiply(const processor *cpu, unsigned product) {
    set_pair(cpu->data, product);
    cpu->flags[S_C] = (uint8_t)(product >> 15);
    cpu->flags[S_Z] = product == 0;
    return 2;
}

FOLDED bool is_in_ram(const processor *cpu, unsigned address) {
    return address - cpu->ram_start < cpu->ram_size;
}

static uint32_t address_of(const avr_mcu *self, const avr_op *op) {
    return 2 * (uint32_t)(op - self->ops);
}

FOLDED uint64_t present_cycle(const processor *cpu) {
    return cpu->limit - (uint64_t)cpu->cycles_left;
}

/* A peripheral finds the time, and the instruction that reaches it, in the library's struct. */
FOLDED void before_peripheral(const processor *cpu) {
    cpu->avr->cycle = present_cycle(cpu);
    cpu->avr->pc = address_of(cpu->chip, cpu->present);
}

/* Makes this instruction the last if the peripheral has left something to see to, or has halted the core as the
 * EEPROM does. */
FOLDED void after_peripheral(processor *cpu) {
    const avr_mcu *chip = cpu->chip;
    if (__builtin_expect(avr_interrupt_is_due(chip) || avr_next_event(cpu->avr, cpu->limit) != cpu->limit ||
                             chip->board->may_skip_polls || cpu->avr->cycle != present_cycle(cpu),
                         0)) {
        cpu->limit = cpu->avr->cycle;
        cpu->cycles_left = 0;
    }
}

/* An I/O register without a function is plain memory. */
FOLDED uint8_t read_io(processor *cpu, unsigned address) {
    avr_t *avr = cpu->avr;
    const size_t io = AVR_DATA_TO_IO((size_t)address);
    if (avr->io[io].r.c != NULL) {
        before_peripheral(cpu);
        cpu->data[address] = avr->io[io].r.c(avr, (avr_io_addr_t)address, avr->io[io].r.param);
        after_peripheral(cpu);
    }
    return cpu->data[address];
}

FOLDED void write_io(processor *cpu, unsigned address, unsigned value) {
    avr_t *avr = cpu->avr;
    const size_t io = AVR_DATA_TO_IO((size_t)address);
    if (avr->io[io].w.c != NULL) {
        before_peripheral(cpu);
        avr->io[io].w.c(avr, (avr_io_addr_t)address, (uint8_t)value, avr->io[io].w.param);
        after_peripheral(cpu);
    } else {
        cpu->data[address] = (uint8_t)value;
    }
}

/* The library keeps the flags outside SREG. */
FOLDED bool transfer(processor *cpu, const avr_op *op, unsigned address, bool stores) {
    if (__builtin_expect(is_in_ram(cpu, address), 1)) {
        cpu->data[stores ? address : op->d] = cpu->data[stores ? op->d : address];
    } else if (address >= cpu->ram_start || AVR_DATA_TO_IO(address) >= MAX_IOs || address == R_SREG) {
        return false;
    } else if (stores) {
        write_io(cpu, address, cpu->data[op->d]);
    } else {
        cpu->data[op->d] = read_io(cpu, address);
    }
    return true;
}

FOLDED unsigned transfer_direct(processor *cpu, const avr_op *op, bool stores) {
    cpu->next += op->words - 1U;
    return transfer(cpu, op, (unsigned)op->number, stores) ? op->words : 0;
}

FOLDED unsigned transfer_indirect(processor *cpu, const avr_op *op, bool stores) {
    return transfer(cpu, op, pair_at(cpu->data + op->r) + (unsigned)op->number, stores) ? 2 : 0;
}

FOLDED unsigned transfer_and_step(const processor *cpu, const avr_op *op, bool stores) {
    const unsigned pointer = pair_at(cpu->data + op->r), address = pointer + (unsigned)op->number;
    if (!is_in_ram(cpu, address)) {
        return 0;
    }
    set_pair(cpu->data + op->r, pointer + (unsigned)op->step);
    cpu->data[stores ? address : op->d] = cpu->data[stores ? op->d : address];
    return 2;
}

FOLDED unsigned load_from_flash(const processor *cpu, const avr_op *op) {
    const unsigned pointer = pair_at(cpu->data + op->r);
    set_pair(cpu->data + op->r, pointer + (unsigned)op->step);
    cpu->data[op->d] = cpu->avr->flash[pointer];
    return 3;
}

/* After interrupts are enabled, one more instruction runs before any is taken. The library keeps track of that, so it
 * gets the instruction if an interrupt waits, or if an event may bring one before the next. */
FOLDED bool may_set_i(const processor *cpu, bool set) {
    return !set || (cpu->chip->units.requests == 0 && cpu->cycles_left > 1);
}

FOLDED unsigned set_flag(const processor *cpu, const avr_op *op) {
    if (op->d == S_I && !may_set_i(cpu, op->r)) {
        return 0;
    }
    cpu->flags[op->d] = op->r;
    return 1;
}

FOLDED unsigned load_sreg(const processor *cpu, const avr_op *op) {
    unsigned sreg = 0;
    for (unsigned i = 0; i < 8; i++) {
        sreg |= (unsigned)cpu->flags[i] << i;
    }
    cpu->data[op->d] = cpu->data[R_SREG] = (uint8_t)sreg;
    return 1;
}

FOLDED unsigned store_sreg(const processor *cpu, uint8_t sreg) {
    if (!may_set_i(cpu, sreg >> S_I)) {
        return 0;
    }
    cpu->data[R_SREG] = sreg;
    for (unsigned i = 0; i < 8; i++) {
        cpu->flags[i] = sreg >> i & 1;
    }
    return 1;
}

FOLDED unsigned jump(processor *cpu, const avr_op *op, unsigned cycles) {
    cpu->next += op->number;
    return cycles;
}

FOLDED unsigned skip_if(processor *cpu, const avr_op *op, bool skips) {
    return skips ? jump(cpu, op, 1 + (unsigned)op->number) : 1;
}

FOLDED unsigned call(processor *cpu, const avr_op *op) {
    const unsigned size = cpu->avr->address_size, top = pair_at(cpu->data + R_SPL);
    if (!is_in_ram(cpu, top) || !is_in_ram(cpu, top + 1 - size)) {
        return 0;
    }
    for (unsigned i = 0; i < size; i++) {
        cpu->data[top - i] = (uint8_t)((op + op->words - cpu->chip->ops) >> 8 * i);
    }
    set_pair(cpu->data + R_SPL, top - size);
    return jump(cpu, op, op->words + size);
}

FOLDED unsigned return_from_call(processor *cpu) {
    const unsigned size = cpu->avr->address_size, top = pair_at(cpu->data + R_SPL);
    if (!is_in_ram(cpu, top + 1) || !is_in_ram(cpu, top + size)) {
        return 0;
    }
    uint32_t word = 0;
    for (unsigned i = 1; i <= size; i++) {
        word = word << 8 | cpu->data[top + i];
    }
    if (2 * word >= cpu->chip->image->code_end) {
        return 0;
    }
    set_pair(cpu->data + R_SPL, top + size);
    avr_note_return(cpu->chip);
    cpu->next = cpu->chip->ops + word;
    return 2 + size;
}

/* Returns the cycles; or 0, with registers and memory as they were, if the instruction is not plain. */
FOLDED unsigned execute(processor *cpu, const avr_op *op, avr_op_kind kind) {
    uint8_t *const flags = cpu->flags, *const reg = cpu->data;
    /* clang-format off */
    switch (kind) {
    case AVR_ADD:  reg[op->d] = add(flags, reg[op->d], reg[op->r], 0); return 1;
    case AVR_ADC:  reg[op->d] = add(flags, reg[op->d], reg[op->r], flags[S_C]); return 1;
    case AVR_SUB:  reg[op->d] = subtract(flags, reg[op->d], reg[op->r], 0); return 1;
    case AVR_SUBI: reg[op->d] = subtract(flags, reg[op->d], op->r, 0); return 1;
    case AVR_SBC:  reg[op->d] = subtract_further(flags, reg[op->d], reg[op->r]); return 1;
    case AVR_SBCI: reg[op->d] = subtract_further(flags, reg[op->d], op->r); return 1;
    case AVR_CP:   subtract(flags, reg[op->d], reg[op->r], 0); return 1;
    case AVR_CPI:  subtract(flags, reg[op->d], op->r, 0); return 1;
    case AVR_CPC:  subtract_further(flags, reg[op->d], reg[op->r]); return 1;
    case AVR_AND:  reg[op->d] = with_flags(flags, reg[op->d] & reg[op->r], false); return 1;
    case AVR_ANDI: reg[op->d] = with_flags(flags, reg[op->d] & op->r, false); return 1;
    case AVR_OR:   reg[op->d] = with_flags(flags, reg[op->d] | reg[op->r], false); return 1;
    case AVR_ORI:  reg[op->d] = with_flags(flags, reg[op->d] | op->r, false); return 1;
    case AVR_EOR:  reg[op->d] = with_flags(flags, reg[op->d] ^ reg[op->r], false); return 1;
    case AVR_MOV:  reg[op->d] = reg[op->r]; return 1;
    case AVR_LDI:  reg[op->d] = op->r; return 1;
    case AVR_MOVW: set_pair(reg + op->d, pair_at(reg + op->r)); return 1;
    case AVR_ADIW: return add_to_pair(flags, reg + op->d, op->r);
    case AVR_SBIW: return add_to_pair(flags, reg + op->d, -op->r);
    case AVR_MUL:  return multiply(cpu, (unsigned)reg[op->d] * reg[op->r]);
    case AVR_COM:  reg[op->d] = with_flags(flags, reg[op->d] ^ 0xFFU, false); flags[S_C] = 1; return 1;
    case AVR_NEG:  reg[op->d] = subtract(flags, 0, reg[op->d], 0); return 1;
    case AVR_SWAP: reg[op->d] = (uint8_t)(reg[op->d] << 4 | reg[op->d] >> 4); return 1;
    case AVR_INC:  reg[op->d] = with_flags(flags, reg[op->d] + 1U, reg[op->d] == 0x7F); return 1;
    case AVR_DEC:  reg[op->d] = with_flags(flags, reg[op->d] - 1U, reg[op->d] == 0x80); return 1;
    case AVR_ASR:  reg[op->d] = shift_right(flags, reg[op->d], reg[op->d] >> 7); return 1;
    case AVR_LSR:  reg[op->d] = shift_right(flags, reg[op->d], 0); return 1;
    case AVR_ROR:  reg[op->d] = shift_right(flags, reg[op->d], flags[S_C]); return 1;
    case AVR_BST:  flags[S_T] = (reg[op->d] & op->r) != 0; return 1;
    case AVR_BLD:  reg[op->d] = (uint8_t)((reg[op->d] & ~op->r) | (flags[S_T] ? op->r : 0)); return 1;
    case AVR_SBI:  write_io(cpu, op->d, read_io(cpu, op->d) | op->r); return 2;
    case AVR_CBI:  write_io(cpu, op->d, read_io(cpu, op->d) & ~(unsigned)op->r); return 2;
    case AVR_LPM:  return load_from_flash(cpu, op);
    case AVR_SET_FLAG:       return set_flag(cpu, op);
    case AVR_LOAD_SREG:      return load_sreg(cpu, op);
    case AVR_STORE_SREG:     return store_sreg(cpu, reg[op->d]);
    case AVR_LOAD:           return transfer_direct(cpu, op, false);
    case AVR_STORE:          return transfer_direct(cpu, op, true);
    case AVR_LOAD_INDIRECT:  return transfer_indirect(cpu, op, false);
    case AVR_STORE_INDIRECT: return transfer_indirect(cpu, op, true);
    case AVR_LOAD_AND_STEP:  return transfer_and_step(cpu, op, false);
    case AVR_STORE_AND_STEP: return transfer_and_step(cpu, op, true);
    case AVR_JUMP:   return jump(cpu, op, 1U + op->words);
    case AVR_CALL:   return call(cpu, op);
    case AVR_BRANCH: return flags[op->d] == op->r ? jump(cpu, op, 2) : 1;
    case AVR_CPSE:   return skip_if(cpu, op, reg[op->d] == reg[op->r]);
    case AVR_SBRC:   return skip_if(cpu, op, !(reg[op->d] & op->r));
    case AVR_SBRS:   return skip_if(cpu, op, reg[op->d] & op->r);
    case AVR_SBIC:   return skip_if(cpu, op, !(read_io(cpu, op->d) & op->r));
    case AVR_SBIS:   return skip_if(cpu, op, read_io(cpu, op->d) & op->r);
    case AVR_RET:    return return_from_call(cpu);
    default:         return 0;
    }
    /* clang-format on */
}

/* Returns whether to go on. */
FOLDED bool step(processor *cpu, avr_op_kind kind) {
    if (kind == AVR_NOT_DECODED) {
        *cpu->present = avr_decode(cpu->chip->image, address_of(cpu->chip, cpu->present));
        return true;
    }
    cpu->next = cpu->present + 1;
    const unsigned cycles = execute(cpu, cpu->present, kind);
    if (cycles == 0) {
        return false;
    }
    cpu->last = cpu->present;
    cpu->present = cpu->next;
    cpu->cycles_left -= cycles;
    return cpu->cycles_left > 0;
}

#define ALL_KINDS(each) SIXTEEN(each, 0x0) SIXTEEN(each, 0x1) SIXTEEN(each, 0x2) SIXTEEN(each, 0x3)
#define RUN(number)                                                                                                    \
    START(number) if (!step(&cpu, number)) {                                                                           \
        goto stop;                                                                                                     \
    }                                                                                                                  \
    goto *starts[cpu.present->kind];

bool avr_execute_plain(avr_mcu *self, uint64_t limit) {
    static const void *const starts[] = {ALL_KINDS(ADDRESS_OF_START)};
    _Static_assert(sizeof starts / sizeof *starts >= AVR_OP_KINDS, "each kind has a start");
    avr_t *const avr = self->avr;
    processor cpu = {.chip = self,
                     .avr = avr,
                     .data = avr->data,
                     .flags = avr->sreg,
                     .ram_start = avr->ioend + 1U,
                     .ram_size = (unsigned)(avr->ramend - avr->ioend),
                     .last = self->ops + self->last_pc / 2,
                     .present = self->ops + avr->pc / 2,
                     .limit = limit,
                     .cycles_left = (int64_t)(limit - avr->cycle)};
    goto *starts[cpu.present->kind];
    ALL_KINDS(RUN)
stop:
    avr->cycle = present_cycle(&cpu);
    avr->pc = address_of(self, cpu.present);
    self->last_pc = address_of(self, cpu.last);
    return cpu.cycles_left > 0;
}
