/* The opcode map has 16 rows of 16. From column 5 on, the row is the operation and the column its operand: a direct
 * address, @R0, @R1, then R0 to R7. Column 1 is AJMP and ACALL; the other four are irregular. */
#include "inputs/firmware/threaded_dispatch.h"

#include "inputs/firmware/mcs51/cpu.h"
#include "inputs/firmware/mcs51/operations.h"

FOLDED void column_0(mcs51 *cpu, uint8_t opcode) {
    switch (opcode >> 4) {
    case 0x0: /* NOP */
        break;
    case 0x1: /* JBC */
        branch(cpu, change_bit(cpu, false, false));
        break;
    case 0x2: /* JB */
    case 0x3: /* JNB */
        branch(cpu, test_bit(cpu) == (opcode == 0x20));
        break;
    case 0x4: /* JC */
    case 0x5: /* JNC */
        branch(cpu, carry(cpu) == (opcode == 0x40));
        break;
    case 0x6: /* JZ */
    case 0x7: /* JNZ */
        branch(cpu, (cpu->memory[SFR_ACC] == 0) == (opcode == 0x60));
        break;
    case 0x8: /* SJMP */
        jump(cpu, fetch_relative(cpu));
        break;
    case 0x9: /* MOV DPTR,# */
        set_dptr(cpu, fetch_word(cpu));
        break;
    case 0xA: /* ORL C,/bit */
        set_carry(cpu, !test_bit(cpu) || carry(cpu));
        break;
    case 0xB: /* ANL C,/bit */
        set_carry(cpu, !test_bit(cpu) && carry(cpu));
        break;
    case 0xC: { /* PUSH: SP moves before the operand is read */
        uint8_t *top = grow_stack(cpu);
        *top = load(cpu, fetch_direct(cpu), ALL_PINS);
        break;
    }
    case 0xD: { /* POP */
        const uint8_t value = pop(cpu);
        store(cpu, fetch_direct(cpu), value);
        break;
    }
    default:
        move_external(cpu, opcode);
        break;
    }
}

FOLDED void column_1(mcs51 *cpu, uint8_t opcode) {
    const uint8_t low = fetch(cpu);
    const uint16_t target = (uint16_t)((cpu->pc & 0xF800) | (opcode & 0xE0) << 3 | low);
    if (opcode & 0x10) {
        call(cpu, target);
    } else {
        jump(cpu, target);
    }
}

FOLDED void column_2(mcs51 *cpu, uint8_t opcode) {
    switch (opcode >> 4) {
    case 0x0: /* LJMP */
        jump(cpu, fetch_word(cpu));
        break;
    case 0x1: /* LCALL */
        call(cpu, fetch_word(cpu));
        break;
    case 0x2: /* RET */
        return_from_call(cpu);
        break;
    case 0x3: /* RETI */
        return_from_call(cpu);
        mcs51_leave_interrupt(cpu);
        break;
    case 0x4:
    case 0x5:
    case 0x6: { /* ORL, ANL, XRL direct,A */
        const unsigned location = fetch_direct(cpu);
        store(cpu, location, logic(opcode >> 4, load(cpu, location, LATCH), cpu->memory[SFR_ACC]));
        break;
    }
    case 0x7: /* ORL C,bit */
        set_carry(cpu, test_bit(cpu) || carry(cpu));
        break;
    case 0x8: /* ANL C,bit */
        set_carry(cpu, test_bit(cpu) && carry(cpu));
        break;
    case 0x9: /* MOV bit,C */
        change_bit(cpu, false, carry(cpu));
        break;
    case 0xA: /* MOV C,bit */
        set_carry(cpu, test_bit(cpu));
        break;
    case 0xB: /* CPL bit */
        change_bit(cpu, true, true);
        break;
    case 0xC: /* CLR bit */
    case 0xD: /* SETB bit */
        change_bit(cpu, false, opcode == 0xD2);
        break;
    default:
        move_external(cpu, opcode);
        break;
    }
}

FOLDED void column_3(mcs51 *cpu, uint8_t opcode) {
    uint8_t *acc = &cpu->memory[SFR_ACC];
    const unsigned a = *acc;
    switch (opcode >> 4) {
    case 0x0: /* RR */
        *acc = (uint8_t)(a >> 1 | a << 7);
        break;
    case 0x1: /* RRC */
        *acc = (uint8_t)(a >> 1 | carry(cpu) << 7);
        set_carry(cpu, a & 1);
        break;
    case 0x2: /* RL */
        *acc = (uint8_t)(a << 1 | a >> 7);
        break;
    case 0x3: /* RLC */
        *acc = (uint8_t)(a << 1 | carry(cpu));
        set_carry(cpu, a >> 7);
        break;
    case 0x4:
    case 0x5:
    case 0x6: { /* ORL, ANL, XRL direct,# */
        const unsigned location = fetch_direct(cpu);
        const uint8_t operand = fetch(cpu);
        store(cpu, location, logic(opcode >> 4, load(cpu, location, LATCH), operand));
        break;
    }
    case 0x7: /* JMP @A+DPTR */
        cpu->pc = (uint16_t)(a + dptr(cpu));
        break;
    case 0x8: /* MOVC A,@A+PC */
    case 0x9: /* MOVC A,@A+DPTR */
        *acc = cpu->code[(uint16_t)(a + (opcode == 0x83 ? cpu->pc : dptr(cpu)))];
        break;
    case 0xA: /* INC DPTR */
        set_dptr(cpu, dptr(cpu) + 1U);
        break;
    case 0xB: /* CPL C */
        set_carry(cpu, !carry(cpu));
        break;
    case 0xC: /* CLR C */
    case 0xD: /* SETB C */
        set_carry(cpu, opcode == 0xD3);
        break;
    default:
        move_external(cpu, opcode);
        break;
    }
}

FOLDED void column_4(mcs51 *cpu, uint8_t opcode) {
    uint8_t *acc = &cpu->memory[SFR_ACC];
    switch (opcode >> 4) {
    case 0x0: /* INC A */
        ++*acc;
        break;
    case 0x1: /* DEC A */
        --*acc;
        break;
    case 0x7: /* MOV A,# */
        *acc = fetch(cpu);
        break;
    case 0x8:
        divide(cpu);
        break;
    case 0xA:
        multiply(cpu);
        break;
    case 0xB: /* CJNE A,# */
        compare_and_branch(cpu, *acc, fetch(cpu));
        break;
    case 0xC: /* SWAP */
        *acc = (uint8_t)(*acc << 4 | *acc >> 4);
        break;
    case 0xD:
        adjust_decimal(cpu);
        break;
    case 0xE: /* CLR A */
        *acc = 0;
        break;
    case 0xF: /* CPL A */
        *acc = (uint8_t) ~*acc;
        break;
    default:
        calculate(cpu, opcode >> 4, fetch(cpu));
        break;
    }
}

static inline void exchange(mcs51 *cpu, unsigned location, unsigned mask) {
    const unsigned other = load(cpu, location, ALL_PINS);
    const unsigned difference = (other ^ cpu->memory[SFR_ACC]) & mask;
    cpu->memory[SFR_ACC] ^= (uint8_t)difference;
    store(cpu, location, other ^ difference);
}

static inline void decrement_and_branch(mcs51 *cpu, unsigned location) {
    const uint8_t value = (uint8_t)(load(cpu, location, LATCH) - 1);
    store(cpu, location, value);
    branch(cpu, value != 0);
}

FOLDED void operand_columns(mcs51 *cpu, uint8_t opcode, unsigned location) {
    const unsigned column = opcode & 0x0F;
    switch (opcode >> 4) {
    case 0x0: /* INC */
        store(cpu, location, load(cpu, location, LATCH) + 1U);
        break;
    case 0x1: /* DEC */
        store(cpu, location, load(cpu, location, LATCH) - 1U);
        break;
    case 0x7: /* MOV operand,# */
        store(cpu, location, fetch(cpu));
        break;
    case 0x8: /* MOV direct,operand */
        store(cpu, fetch_direct(cpu), load(cpu, location, ALL_PINS));
        break;
    case 0xA: /* MOV operand,direct */
        if (column == 5) {
            stop(cpu, MCS51_RESERVED_OPCODE);
        } else {
            store(cpu, location, load(cpu, fetch_direct(cpu), ALL_PINS));
        }
        break;
    case 0xB: /* CJNE A,direct; CJNE operand,# */
        if (column == 5) {
            compare_and_branch(cpu, cpu->memory[SFR_ACC], load(cpu, location, ALL_PINS));
        } else {
            compare_and_branch(cpu, cpu->memory[location], fetch(cpu));
        }
        break;
    case 0xC: /* XCH */
        exchange(cpu, location, 0xFF);
        break;
    case 0xD: /* XCHD; DJNZ */
        if (column == 6 || column == 7) {
            exchange(cpu, location, 0x0F);
        } else {
            decrement_and_branch(cpu, location);
        }
        break;
    case 0xE: /* MOV A,operand */
        cpu->memory[SFR_ACC] = load(cpu, location, ALL_PINS);
        break;
    case 0xF: /* MOV operand,A */
        store(cpu, location, cpu->memory[SFR_ACC]);
        if (opcode == ERASED && cpu->instruction_pc >= cpu->code_end) {
            stop(cpu, MCS51_PAST_THE_END);
        }
        break;
    default:
        calculate(cpu, opcode >> 4, load(cpu, location, ALL_PINS));
        break;
    }
}

FOLDED unsigned fetch_operand(mcs51 *cpu, uint8_t opcode) {
    if (opcode & 8) {
        return register_location(cpu, opcode & 7);
    }
    return opcode & 2 ? cpu->memory[register_location(cpu, opcode & 1)] : fetch_direct(cpu);
}

FOLDED void execute(mcs51 *cpu, uint8_t opcode) {
    cpu->cycle += cycles_of(cpu, opcode);
    switch (opcode & 0x0F) {
    case 0:
        column_0(cpu, opcode);
        break;
    case 1:
        column_1(cpu, opcode);
        break;
    case 2:
        column_2(cpu, opcode);
        break;
    case 3:
        column_3(cpu, opcode);
        break;
    case 4:
        column_4(cpu, opcode);
        break;
    default:
        operand_columns(cpu, opcode, fetch_operand(cpu, opcode));
        break;
    }
}

#define FOUR_ROWS(each, a, b, c, d) SIXTEEN(each, a) SIXTEEN(each, b) SIXTEEN(each, c) SIXTEEN(each, d)
#define ALL_OPCODES(each)                                                                                              \
    FOUR_ROWS(each, 0x0, 0x1, 0x2, 0x3)                                                                                \
    FOUR_ROWS(each, 0x4, 0x5, 0x6, 0x7) FOUR_ROWS(each, 0x8, 0x9, 0xA, 0xB) FOUR_ROWS(each, 0xC, 0xD, 0xE, 0xF)
#define GO_ON                                                                                                          \
    if (cpu->cycle >= cpu->deadline) {                                                                                 \
        return;                                                                                                        \
    }                                                                                                                  \
    cpu->instruction_pc = cpu->pc;                                                                                     \
    goto *starts[fetch(cpu)];
#define RUN(opcode)                                                                                                    \
    START(opcode) execute(cpu, opcode);                                                                                \
    GO_ON

/* NOLINTNEXTLINE(readability-function-size): it is one short step, 256 times. */
static void run_to_deadline(mcs51 *cpu) {
    static const void *const starts[] = {ALL_OPCODES(ADDRESS_OF_START)};
    GO_ON
    ALL_OPCODES(RUN)
}

void mcs51_reset(mcs51 *cpu, const mcs51_model *model, const uint8_t *code, uint32_t code_end,
                 const mcs51_wires *wires) {
    *cpu = (mcs51){.model = model, .code = code, .code_end = code_end, .wires = *wires, .looping_cycle = UINT64_MAX};
    cpu->memory[SFR_SP] = 7;
    mcs51_reset_peripherals(cpu);
}

static bool is_asleep(const mcs51 *cpu) {
    return cpu->memory[SFR_PCON] & (PCON_IDLE | PCON_POWER_DOWN);
}

bool mcs51_is_at_rest(const mcs51 *cpu) {
    const bool waiting = is_asleep(cpu) || cpu->looping_cycle == cpu->cycle;
    return cpu->fault != MCS51_NO_FAULT || (waiting && mcs51_next_interrupt(cpu) == UINT64_MAX);
}

void mcs51_run(mcs51 *cpu, uint64_t until_cycle) {
    while (cpu->cycle < until_cycle && cpu->fault == MCS51_NO_FAULT) {
        const uint16_t vector = mcs51_take_interrupt(cpu);
        if (vector != 0) {
            cpu->cycle += cycles_of(cpu, 0x12 /* LCALL */);
            call(cpu, vector);
            continue;
        }
        const uint64_t next = mcs51_next_interrupt(cpu);
        cpu->deadline = next < until_cycle ? next : until_cycle;
        if (is_asleep(cpu)) {
            cpu->cycle = cpu->deadline;
        }
        run_to_deadline(cpu);
    }
}
