/* The encodings are those of the AVR Instruction Set Manual. */
#include "inputs/firmware/avr/plain_decode.h"

#include "inputs/firmware/avr/code_reader.h"

enum {
    POINTER_X = 26,
    POINTER_Y = 28,
    POINTER_Z = 30,
    STACK_POINTER = 0x5D,
    SREG = 0x5F,
    STORES = 0x0200, /* the bit that tells ST from LD */
    FEW_TURNS = 8,
    OPCODE_NOP = 0x0000,
    OPCODE_LPM_TO_R0 = 0x95C8,
    OPCODE_RET = 0x9508
};

static avr_op make(avr_op_kind kind, unsigned d, unsigned r) {
    return (avr_op){.kind = (uint8_t)kind, .d = (uint8_t)d, .r = (uint8_t)r};
}

static avr_op decode_arithmetic(uint16_t opcode) {
    static const uint8_t by_six_bits[64] = {
        [0x01] = AVR_CPC, [0x02] = AVR_SBC, [0x03] = AVR_ADD, [0x05] = AVR_CP,  [0x06] = AVR_SUB, [0x07] = AVR_ADC,
        [0x08] = AVR_AND, [0x09] = AVR_EOR, [0x0A] = AVR_OR,  [0x0B] = AVR_MOV, [0x27] = AVR_MUL};
    static const uint8_t by_first_nibble[16] = {
        [3] = AVR_CPI, [4] = AVR_SBCI, [5] = AVR_SUBI, [6] = AVR_ORI, [7] = AVR_ANDI, [14] = AVR_LDI};
    static const uint8_t by_last_nibble[16] = {[0] = AVR_COM, [1] = AVR_NEG, [2] = AVR_SWAP, [3] = AVR_INC,
                                               [5] = AVR_ASR, [6] = AVR_LSR, [7] = AVR_ROR,  [10] = AVR_DEC};
    if (by_six_bits[opcode >> 10] != 0) {
        return make(by_six_bits[opcode >> 10], register_d(opcode), register_r(opcode));
    }
    if (by_first_nibble[opcode >> 12] != 0) {
        return make(by_first_nibble[opcode >> 12], upper_register(opcode), immediate(opcode));
    }
    if ((opcode & 0xFE00) == 0x9400 && by_last_nibble[opcode & 15] != 0) {
        return make(by_last_nibble[opcode & 15], register_d(opcode), 0);
    }
    if ((opcode & 0xFE00) == 0x9600) {
        return make(opcode & 0x0100 ? AVR_SBIW : AVR_ADIW, 24 + 2 * (opcode >> 4 & 3U),
                    (opcode >> 2 & 0x30U) | (opcode & 15U));
    }
    if ((opcode & 0xFF00) == 0x0100) {
        return make(AVR_MOVW, 2 * (opcode >> 4 & 15U), 2 * (opcode & 15U));
    }
    return make(opcode == OPCODE_NOP ? AVR_MOV : AVR_NOT_PLAIN, 0, 0);
}

static avr_op decode_on_bit(uint16_t opcode) {
    if (is_sbi_or_cbi(opcode)) {
        return make(is_sbi(opcode) ? AVR_SBI : AVR_CBI, io_address(opcode), io_bit_mask(opcode));
    }
    if (is_bset_or_bclr(opcode)) {
        return make(AVR_SET_FLAG, opcode >> 4 & 7U, !(opcode & 0x0080));
    }
    return make(opcode & 0x0200 ? AVR_BST : AVR_BLD, register_d(opcode), io_bit_mask(opcode));
}

static avr_op decode_direct(uint16_t opcode, uint16_t next) {
    if (is_in_or_out(opcode) && io_address(opcode) == SREG) {
        return make(is_out(opcode) ? AVR_STORE_SREG : AVR_LOAD_SREG, register_d(opcode), 0);
    }
    avr_op op = make(is_out(opcode) || is_sts(opcode) ? AVR_STORE : AVR_LOAD, register_d(opcode), 0);
    op.words = (uint8_t)(instruction_size(opcode) / 2);
    op.number = is_in_or_out(opcode) ? (int32_t)io_address(opcode) : next;
    return op;
}

static avr_op decode_indirect(uint16_t opcode) {
    static const struct {
        uint8_t pointer;
        int8_t offset, step;
    } modes[16] = {
        [1] = {POINTER_Z, 0, 1},  [2] = {POINTER_Z, -1, -1}, [9] = {POINTER_Y, 0, 1},    [10] = {POINTER_Y, -1, -1},
        [12] = {POINTER_X, 0, 0}, [13] = {POINTER_X, 0, 1},  [14] = {POINTER_X, -1, -1}, [15] = {STACK_POINTER, 1, 1}};
    const bool stores = opcode & STORES;
    avr_op op = make(stores ? AVR_STORE_INDIRECT : AVR_LOAD_INDIRECT, register_d(opcode), 0);
    if ((opcode & 0xD000) == 0x8000) { /* LDD, STD */
        op.r = opcode & 8 ? POINTER_Y : POINTER_Z;
        op.number = (opcode >> 8 & 0x20) | (opcode >> 7 & 0x18) | (opcode & 7);
        return op;
    }
    op.r = modes[opcode & 15].pointer;
    const bool pushes = stores && op.r == STACK_POINTER;
    op.number = pushes ? 0 : modes[opcode & 15].offset;
    op.step = (int8_t)(pushes ? -1 : modes[opcode & 15].step);
    /* The manual leaves it undefined what becomes of a pointer that is both moved and loaded or stored. */
    if (op.r == 0 || (op.step != 0 && (op.d & ~1U) == op.r)) {
        op.kind = AVR_NOT_PLAIN;
    } else if (op.step != 0) {
        op.kind = stores ? AVR_STORE_AND_STEP : AVR_LOAD_AND_STEP;
    }
    return op;
}

static avr_op decode_lpm(uint16_t opcode) {
    avr_op op = make(AVR_LPM, opcode == OPCODE_LPM_TO_R0 ? 0 : register_d(opcode), POINTER_Z);
    op.step = (int8_t)(opcode & 1);
    op.kind = op.step != 0 && op.d >= POINTER_Z ? AVR_NOT_PLAIN : op.kind;
    return op;
}

static avr_op leading_to(const firmware_image *image, uint32_t address, avr_op op, uint32_t target) {
    op.kind = target < image->code_end ? op.kind : AVR_NOT_PLAIN;
    op.number = (int32_t)(target - address - 2) / 2;
    return op;
}

static avr_op decode_jump(const firmware_image *image, uint32_t address, uint16_t opcode) {
    avr_op op = is_branch(opcode) ? make(AVR_BRANCH, opcode & 7U, !(opcode & 0x0400))
                                  : make(is_call(opcode) || is_rcall(opcode) ? AVR_CALL : AVR_JUMP, 0, 0);
    op.words = (uint8_t)(instruction_size(opcode) / 2);
    /* One that goes round the end of the flash is left to the library. */
    return leading_to(image, address, op,
                      op.words == 2 ? jump_target(image, address) : address + 2 + (uint32_t)jump_distance(opcode));
}

static avr_op decode_skip(const firmware_image *image, uint32_t address, uint16_t opcode, uint16_t next) {
    avr_op op = is_sbis_or_sbic(opcode)
                    ? make(opcode & 0x0200 ? AVR_SBIS : AVR_SBIC, io_address(opcode), io_bit_mask(opcode))
                : (opcode & 0xFC00) == 0x1000
                    ? make(AVR_CPSE, register_d(opcode), register_r(opcode))
                    : make(opcode & 0x0200 ? AVR_SBRS : AVR_SBRC, register_d(opcode), io_bit_mask(opcode));
    op = leading_to(image, address, op, address + 2 + instruction_size(next));
    op.kind = op.kind == AVR_NOT_PLAIN && (next & 0xFE0C) == 0x960C ? AVR_MISJUDGED_SKIP : op.kind;
    return op;
}

/* The few turns of _delay_us(1) are quicker to run than to work out. */
static bool begins_long_delay(const firmware_image *image, uint32_t address) {
    const delay_loop loop = delay_loop_at(image, address);
    const uint16_t before = code_word(image, address - 2);
    const bool is_short = loop.bytes == 1 && is_ldi(before) && upper_register(before) == loop.registers[0] &&
                          immediate(before) != 0 && immediate(before) <= FEW_TURNS;
    return loop.bytes > 0 && !is_short;
}

avr_op avr_decode(const firmware_image *image, uint32_t address) {
    const uint16_t opcode = code_word(image, address), next = code_word(image, address + 2);
    if (address == 0 || address >= image->code_end) {
        return make(AVR_NOT_PLAIN, 0, 0);
    }
    if (begins_long_delay(image, address)) {
        return make(AVR_DELAY_LOOP, 0, 0);
    }
    if (is_skip(opcode)) {
        return decode_skip(image, address, opcode, next);
    }
    if (is_branch(opcode) || is_jmp(opcode) || is_rjmp(opcode) || is_call(opcode) || is_rcall(opcode)) {
        return decode_jump(image, address, opcode);
    }
    if (is_in_or_out(opcode) || is_lds(opcode) || is_sts(opcode)) {
        return decode_direct(opcode, next);
    }
    if (is_sbi_or_cbi(opcode) || is_bset_or_bclr(opcode) || is_bst_or_bld(opcode)) {
        return decode_on_bit(opcode);
    }
    if (opcode == OPCODE_LPM_TO_R0 || (opcode & 0xFE0E) == 0x9004) {
        return decode_lpm(opcode);
    }
    if (is_load_or_store(opcode)) {
        return decode_indirect(opcode);
    }
    return opcode == OPCODE_RET ? make(AVR_RET, 0, 0) : decode_arithmetic(opcode);
}
