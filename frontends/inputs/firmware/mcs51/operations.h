/* The steps that the 8051's instructions are made of. They are inline because cpu.c folds them into one case an
 * opcode. */
#ifndef LCDEMU_INPUTS_FIRMWARE_MCS51_OPERATIONS_H
#define LCDEMU_INPUTS_FIRMWARE_MCS51_OPERATIONS_H

#include "inputs/firmware/mcs51/peripherals.h"

enum {
    PSW_CY = 0x80,
    PSW_AC = 0x40,
    PSW_BANK = 0x18,
    PSW_OV = 0x04,
    AUXR_EXTRAM = 0x02,
    LATCH = 0x00,
    ALL_PINS = 0xFF,
    ERASED = 0xFF
};

static inline unsigned cycles_of(const mcs51 *cpu, uint8_t opcode) {
    return (unsigned)(cpu->model->cycles[opcode] - '0');
}

static inline uint8_t fetch(mcs51 *cpu) {
    return cpu->code[cpu->pc++];
}

static inline uint16_t fetch_word(mcs51 *cpu) {
    const uint8_t high = fetch(cpu);
    return (uint16_t)(high << 8 | fetch(cpu));
}

static inline unsigned fetch_direct(mcs51 *cpu) {
    const unsigned address = fetch(cpu);
    return address < 0x80 ? address : SFR + address;
}

static inline unsigned register_location(const mcs51 *cpu, unsigned number) {
    return (cpu->memory[SFR_PSW] & PSW_BANK) + number;
}

/* P0 to P3, which a driver of a module writes more than any other register. */
static inline bool is_usual_port(unsigned location) {
    return (location & ~0x30U) == SFR_P0;
}

static inline uint8_t load(mcs51 *cpu, unsigned location, uint8_t wanted) {
    return location < SFR || (wanted == LATCH && is_usual_port(location)) ? cpu->memory[location]
                                                                          : mcs51_read_register(cpu, location, wanted);
}

static inline void store(mcs51 *cpu, unsigned location, unsigned value) {
    if (location < SFR) {
        cpu->memory[location] = (uint8_t)value;
    } else if (is_usual_port(location)) {
        mcs51_write_port(cpu, location, (uint8_t)value);
    } else {
        mcs51_write_register(cpu, location, (uint8_t)value);
    }
}

static inline unsigned carry(const mcs51 *cpu) {
    return cpu->memory[SFR_PSW] >> 7;
}

static inline void set_flags(mcs51 *cpu, unsigned affected, unsigned flags) {
    cpu->memory[SFR_PSW] = (uint8_t)((cpu->memory[SFR_PSW] & ~affected) | flags);
}

static inline void set_carry(mcs51 *cpu, bool level) {
    set_flags(cpu, PSW_CY, level ? PSW_CY : 0);
}

static inline uint16_t dptr(const mcs51 *cpu) {
    return (uint16_t)(cpu->memory[SFR_DPH] << 8 | cpu->memory[SFR_DPL]);
}

static inline void set_dptr(mcs51 *cpu, unsigned value) {
    cpu->memory[SFR_DPH] = (uint8_t)(value >> 8);
    cpu->memory[SFR_DPL] = (uint8_t)value;
}

static inline void stop(mcs51 *cpu, mcs51_fault fault) {
    cpu->fault = fault;
    cpu->deadline = 0;
}

static inline uint8_t *grow_stack(mcs51 *cpu) {
    if (++cpu->memory[SFR_SP] == 0) {
        stop(cpu, MCS51_STACK_OVERFLOW);
    }
    return &cpu->memory[cpu->memory[SFR_SP]];
}

static inline uint8_t pop(mcs51 *cpu) {
    return cpu->memory[cpu->memory[SFR_SP]--];
}

static inline void call(mcs51 *cpu, uint16_t target) {
    *grow_stack(cpu) = (uint8_t)cpu->pc;
    *grow_stack(cpu) = (uint8_t)(cpu->pc >> 8);
    cpu->pc = target;
}

static inline void return_from_call(mcs51 *cpu) {
    const uint8_t high = pop(cpu);
    cpu->pc = (uint16_t)(high << 8 | pop(cpu));
    if (cpu->pc > cpu->code_end) {
        stop(cpu, MCS51_BAD_RETURN);
    }
}

/* A jump to itself takes all its turns up to the deadline at once. */
static inline void jump(mcs51 *cpu, uint16_t target) {
    cpu->pc = target;
    if (target == cpu->instruction_pc) {
        const unsigned turn = cycles_of(cpu, cpu->code[target]);
        cpu->cycle += cpu->cycle < cpu->deadline ? (cpu->deadline - cpu->cycle + turn - 1) / turn * turn : 0;
        cpu->looping_cycle = cpu->cycle;
    }
}

static inline uint16_t fetch_relative(mcs51 *cpu) {
    const int8_t offset = (int8_t)fetch(cpu);
    return (uint16_t)(cpu->pc + offset);
}

static inline void branch(mcs51 *cpu, bool taken) {
    const uint16_t target = fetch_relative(cpu);
    if (taken) {
        cpu->pc = target;
    }
}

static inline void compare_and_branch(mcs51 *cpu, uint8_t left, uint8_t right) {
    set_carry(cpu, left < right);
    branch(cpu, left != right);
}

/* Takes the sum or difference of A and an operand. Where the three differ, a carry or a borrow came in. */
static inline void accumulate(mcs51 *cpu, unsigned operand, unsigned result) {
    const unsigned carries = cpu->memory[SFR_ACC] ^ operand ^ result;
    set_flags(cpu, PSW_CY | PSW_AC | PSW_OV,
              (carries >> 1 & PSW_CY) | (carries << 2 & PSW_AC) | ((carries >> 5 ^ carries >> 6) & PSW_OV));
    cpu->memory[SFR_ACC] = (uint8_t)result;
}

static inline uint8_t logic(unsigned row, uint8_t left, uint8_t right) {
    return row == 0x4 ? left | right : row == 0x5 ? left & right : left ^ right;
}

/* ADD, ADDC, ORL, ANL, XRL and SUBB into A. */
static inline void calculate(mcs51 *cpu, unsigned row, uint8_t operand) {
    const unsigned a = cpu->memory[SFR_ACC];
    if (row == 0x2 || row == 0x3) {
        accumulate(cpu, operand, a + operand + (row == 0x3 ? carry(cpu) : 0));
    } else if (row == 0x9) {
        accumulate(cpu, operand, a - operand - carry(cpu));
    } else {
        cpu->memory[SFR_ACC] = logic(row, (uint8_t)a, operand);
    }
}

static inline void multiply(mcs51 *cpu) {
    const unsigned product = (unsigned)cpu->memory[SFR_ACC] * cpu->memory[SFR_B];
    cpu->memory[SFR_ACC] = (uint8_t)product;
    cpu->memory[SFR_B] = (uint8_t)(product >> 8);
    set_flags(cpu, PSW_CY | PSW_OV, product > 0xFF ? PSW_OV : 0);
}

static inline void divide(mcs51 *cpu) {
    const uint8_t a = cpu->memory[SFR_ACC], b = cpu->memory[SFR_B];
    if (b != 0) {
        cpu->memory[SFR_ACC] = a / b;
        cpu->memory[SFR_B] = a % b;
    }
    set_flags(cpu, PSW_CY | PSW_OV, b == 0 ? PSW_OV : 0);
}

static inline void adjust_decimal(mcs51 *cpu) {
    unsigned a = cpu->memory[SFR_ACC];
    if ((a & 0x0F) > 9 || (cpu->memory[SFR_PSW] & PSW_AC)) {
        a += 0x06;
    }
    if (a > 0x9F || carry(cpu)) {
        a += 0x60;
    }
    set_carry(cpu, a > 0xFF || carry(cpu));
    cpu->memory[SFR_ACC] = (uint8_t)a;
}

typedef struct {
    unsigned location;
    uint8_t mask;
} bit_location;

static inline bit_location fetch_bit(mcs51 *cpu) {
    const unsigned address = fetch(cpu);
    return (bit_location){address < 0x80 ? 0x20 + address / 8 : SFR + (address & 0xF8), (uint8_t)(1U << (address & 7))};
}

static inline bool test_bit(mcs51 *cpu) {
    const bit_location bit = fetch_bit(cpu);
    return load(cpu, bit.location, bit.mask) & bit.mask;
}

/* The bit becomes (bit AND keep) XOR flip. Returns what it was. */
static inline bool change_bit(mcs51 *cpu, bool keep, bool flip) {
    const bit_location bit = fetch_bit(cpu);
    const unsigned before = load(cpu, bit.location, LATCH);
    store(cpu, bit.location, (keep ? before : before & ~(unsigned)bit.mask) ^ (flip ? bit.mask : 0U));
    return before & bit.mask;
}

/* @DPTR in column 0; else @R0 or @R1, in the page that P2 names, or in the first of the chip's own RAM. */
static inline uint16_t external_address(const mcs51 *cpu, uint8_t opcode) {
    const bool on_chip = cpu->model->has_own_xram && !(cpu->memory[SFR_AUXR] & AUXR_EXTRAM);
    const unsigned paged =
        (on_chip ? 0 : (unsigned)cpu->memory[SFR_P2] << 8) | cpu->memory[register_location(cpu, opcode & 1U)];
    return (uint16_t)(opcode & 2 ? paged : dptr(cpu));
}

static inline void move_external(mcs51 *cpu, uint8_t opcode) {
    if (opcode & 0x10) {
        cpu->wires.write_external(cpu->wires.user, external_address(cpu, opcode), cpu->memory[SFR_ACC]);
    } else {
        cpu->memory[SFR_ACC] = cpu->wires.read_external(cpu->wires.user, external_address(cpu, opcode));
    }
}

#endif
