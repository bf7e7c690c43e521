/* The kinds of AVR instruction, and their operands. */
#ifndef LCDEMU_INPUTS_FIRMWARE_AVR_OPCODES_H
#define LCDEMU_INPUTS_FIRMWARE_AVR_OPCODES_H

#include <stdbool.h>
#include <stdint.h>

enum {
    OPCODE_JUMP_TO_ITSELF = 0xCFFF
};

static inline bool is_call(uint16_t opcode) {
    return (opcode & 0xFE0E) == 0x940E;
}

static inline bool is_jmp(uint16_t opcode) {
    return (opcode & 0xFE0E) == 0x940C;
}

static inline bool is_rjmp(uint16_t opcode) {
    return (opcode & 0xF000) == 0xC000;
}

static inline bool is_branch(uint16_t opcode) {
    return (opcode & 0xF800) == 0xF000;
}

/* CPSE, SBRC, SBRS, SBIC and SBIS */
static inline bool is_skip(uint16_t opcode) {
    return (opcode & 0xFC00) == 0x1000 || (opcode & 0xFC08) == 0xFC00 || (opcode & 0xFD00) == 0x9900;
}

static inline bool is_lds(uint16_t opcode) {
    return (opcode & 0xFE0F) == 0x9000;
}

static inline bool is_sts(uint16_t opcode) {
    return (opcode & 0xFE0F) == 0x9200;
}

static inline bool is_ldi(uint16_t opcode) {
    return (opcode & 0xF000) == 0xE000;
}

static inline bool is_and(uint16_t opcode) {
    return (opcode & 0xFC00) == 0x2000;
}

static inline bool is_andi(uint16_t opcode) {
    return (opcode & 0xF000) == 0x7000;
}

static inline bool is_out(uint16_t opcode) {
    return (opcode & 0xF800) == 0xB800;
}

/* In bytes. */
static inline unsigned instruction_size(uint16_t opcode) {
    return is_call(opcode) || is_jmp(opcode) || is_lds(opcode) || is_sts(opcode) ? 4 : 2;
}

static inline unsigned register_d(uint16_t opcode) {
    return opcode >> 4 & 31U;
}

static inline unsigned register_r(uint16_t opcode) {
    return (opcode >> 5 & 16U) | (opcode & 15U);
}

/* Of LDI and the other instructions with a constant. */
static inline unsigned upper_register(uint16_t opcode) {
    return 16 + (opcode >> 4 & 15U);
}

static inline uint8_t immediate(uint16_t opcode) {
    return (uint8_t)((opcode >> 4 & 0xF0) | (opcode & 15));
}

/* From the next instruction, in bytes, for RJMP and RCALL or for a branch. */
static inline int32_t jump_distance(uint16_t opcode) {
    return is_branch(opcode) ? 2 * ((opcode >> 3 & 0x3F) - (opcode >> 3 & 0x40))
                             : 2 * ((opcode & 0x7FF) - (opcode & 0x800));
}

static inline bool is_rcall(uint16_t opcode) {
    return (opcode & 0xF000) == 0xD000;
}

/* ICALL and EICALL */
static inline bool is_icall(uint16_t opcode) {
    return (opcode & 0xFFEF) == 0x9509;
}

/* IJMP and EIJMP */
static inline bool is_ijmp(uint16_t opcode) {
    return (opcode & 0xFFEF) == 0x9409;
}

/* LD, ST and LPM in all their forms, PUSH and POP */
static inline bool is_load_or_store(uint16_t opcode) {
    return (opcode & 0xD000) == 0x8000 || (opcode & 0xFC00) == 0x9000;
}

/* RET and RETI */
static inline bool is_return(uint16_t opcode) {
    return (opcode & 0xFFEF) == 0x9508;
}

static inline bool is_in_or_out(uint16_t opcode) {
    return (opcode & 0xF000) == 0xB000;
}

static inline bool is_sbi(uint16_t opcode) {
    return (opcode & 0xFF00) == 0x9A00;
}

static inline bool is_sbi_or_cbi(uint16_t opcode) {
    return (opcode & 0xFD00) == 0x9800;
}

static inline bool is_sbis_or_sbic(uint16_t opcode) {
    return (opcode & 0xFD00) == 0x9900;
}

/* Such as SEI, CLI and SEC */
static inline bool is_bset_or_bclr(uint16_t opcode) {
    return (opcode & 0xFF0F) == 0x9408;
}

static inline bool is_bst_or_bld(uint16_t opcode) {
    return (opcode & 0xFC08) == 0xF800;
}

/* In data space, for IN and OUT or for an instruction on one bit. */
static inline unsigned io_address(uint16_t opcode) {
    return 32 + (is_in_or_out(opcode) ? (opcode >> 5 & 0x30U) | (opcode & 15U) : opcode >> 3 & 31U);
}

/* Of SBI, CBI, SBIS and SBIC, or of an instruction on one bit of a register. */
static inline uint8_t io_bit_mask(uint16_t opcode) {
    return (uint8_t)(1U << (opcode & 7));
}

#endif
