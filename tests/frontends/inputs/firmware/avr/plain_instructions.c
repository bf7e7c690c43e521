/* The short path against libsimavr: every opcode, on random registers, and on through the random code that follows. */
#include "harness/suite.h"
#include "inputs/firmware/avr/opcodes.h"
#include "inputs/firmware/avr/plain_execute.h"

#include <sim_core.h>
#include <stdlib.h>
#include <string.h>

enum {
    CODE_BYTES = 0x2100,
    RAM_END = 0x17F,
    TRIES = 6,
    PERIPHERAL = 0x25
};

static uint64_t seed;
static unsigned peripheral_calls;

static uint8_t read_peripheral(avr_t *avr, avr_io_addr_t address, void *param) {
    (void)avr, (void)address, (void)param;
    return (uint8_t)++peripheral_calls;
}

static void write_peripheral(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param) {
    (void)avr, (void)address, (void)value, (void)param;
    peripheral_calls++;
}

static avr_t *make_core(uint8_t *code, uint8_t address_size) {
    avr_t *avr = calloc(1, sizeof *avr);
    *avr = (avr_t){.ioend = 0xFF,
                   .ramend = RAM_END,
                   .flashend = 0x3FFF,
                   .data = calloc(0x10000, 1),
                   .address_size = address_size,
                   .state = cpu_Running};
    avr->flash = code;
    avr_on_read(avr, PERIPHERAL, read_peripheral, NULL);
    avr_on_write(avr, PERIPHERAL + 1, write_peripheral, NULL);
    return avr;
}

/* Often a value at which a flag turns, or that makes a pointer or a return address valid. */
static uint8_t random_byte(void) {
    static const uint8_t edges[] = {0, 0, 0, 1, 1, 1, 0x0F, 0x10, 0x7F, 0x80, 0xFF, 0xFF};
    return random_below(&seed, 3) != 0 ? edges[random_below(&seed, sizeof edges)] : (uint8_t)random_below(&seed, 256);
}

static void give_random_state(avr_t *avr, uint32_t pc) {
    for (unsigned i = 0; i < 32; i++) {
        avr->data[i] = random_byte();
    }
    const unsigned flags = random_below(&seed, 256), sp = 0xFC + random_below(&seed, RAM_END + 3 - 0xFC);
    for (unsigned i = 0; i < 8; i++) {
        avr->sreg[i] = flags >> i & 1;
    }
    avr->data[R_SPL] = (uint8_t)sp;
    avr->data[R_SPH] = (uint8_t)(sp >> 8);
    for (unsigned i = 1; i <= 3; i++) {
        avr->data[sp + i] = random_byte();
    }
    avr->pc = pc;
    avr->cycle = 0;
}

/* Returns the address of the last instruction. ADIW and SBIW are one word long, whatever the library's skips think. */
static uint32_t run_library(avr_t *avr, uint64_t limit) {
    uint32_t last = 0;
    while (avr->cycle < limit) {
        last = avr->pc;
        avr->pc = avr_run_one(avr);
        if (is_skip(avr_word_at(avr, last)) && avr->pc == last + 6 &&
            instruction_size(avr_word_at(avr, last + 2)) == 2) {
            avr->pc -= 2;
            avr->cycle--;
        }
    }
    return last;
}

/* Returns whether any instruction ran. */
static bool compare_run(avr_mcu *chip, avr_t *oracle, uint32_t pc, uint64_t limit) {
    avr_t *avr = chip->avr;
    give_random_state(avr, pc);
    memcpy(oracle->data, avr->data, RAM_END + 1);
    memcpy(oracle->sreg, avr->sreg, sizeof avr->sreg);
    oracle->pc = pc;
    oracle->cycle = chip->last_pc = 0;
    avr_execute_plain(chip, limit);
    const uint32_t last = run_library(oracle, avr->cycle < limit ? avr->cycle : limit);
    if (avr->cycle != oracle->cycle || avr->pc != oracle->pc || chip->last_pc != last || peripheral_calls != 0 ||
        oracle->state != cpu_Running || memcmp(avr->sreg, oracle->sreg, sizeof avr->sreg) != 0 ||
        memcmp(avr->data, oracle->data, RAM_END + 1) != 0) {
        ck_abort_msg("%u cycles from opcode 0x%04X to 0x%04X end in another state", (unsigned)limit,
                     avr_word_at(avr, pc), avr_word_at(avr, last));
    }
    return avr->cycle > 0;
}

static void put_word(uint8_t *code, uint32_t address, unsigned word) {
    code[address] = (uint8_t)word;
    code[address + 1] = (uint8_t)(word >> 8);
}

START_TEST(plain_instructions_do_what_the_library_does) {
    static uint8_t code[0x4000];
    const firmware_image image = {.code = code, .code_end = CODE_BYTES};
    avr_mcu *chip = calloc(1, sizeof *chip);
    *chip = (avr_mcu){
        .avr = make_core(code, (uint8_t)_i), .image = &image, .ops = calloc(avr_op_count(&image), sizeof(avr_op))};
    avr_t *oracle = make_core(code, (uint8_t)_i);
    seed = (uint64_t)_i;
    for (uint32_t at = 0; at < CODE_BYTES; at += 2) {
        put_word(code, at, random_below(&seed, 0x10000));
    }
    uint64_t kinds_run = 0;
    for (unsigned opcode = 0; opcode <= UINT16_MAX; opcode++) {
        const uint32_t pc = CODE_BYTES / 2;
        const bool is_long = instruction_size((uint16_t)opcode) == 4;
        put_word(code, pc, opcode);
        put_word(code, pc + 2, random_below(&seed, is_long ? RAM_END + 16 : 0x10000));
        memset(chip->ops + pc / 2 - 16, 0, 32 * sizeof(avr_op));
        /* One opcode is all that RET has. */
        for (unsigned i = 0; i < (is_return((uint16_t)opcode) ? 1000 : TRIES); i++) {
            if (compare_run(chip, oracle, pc, i % TRIES == 0 ? 1 + random_below(&seed, 12) : 1)) {
                kinds_run |= UINT64_C(1) << chip->ops[pc / 2].kind;
            }
        }
    }
    ck_assert_uint_eq(kinds_run, (UINT64_C(1) << AVR_OP_KINDS) - (1U << AVR_ADD));
    free(oracle->data);
    free(oracle);
    free(chip->avr->data);
    free(chip->avr);
    free(chip->ops);
    free(chip);
}

void add_tests(TCase *tests) {
    /* The bytes of a return address. */
    tcase_add_loop_test(tests, plain_instructions_do_what_the_library_does, 2, 4);
}
