/* The short path against libsimavr: every opcode, on random registers, and on through the random code that follows. */
#include "harness/suite.h"
#include "inputs/firmware/avr/opcodes.h"
#include "inputs/firmware/avr/plain_execute.h"

#include <sim_core.h>
#include <stdlib.h>
#include <string.h>

enum {
    CODE_BYTES = 0x2100,
    FLASH_BYTES = 0x10000,
    RAM_END = 0x17F,
    TRIES = 6,
    LAST_PERIPHERAL = 0x80
};

/* A core and what its peripherals have seen. */
typedef struct {
    avr_mcu chip;
    circuit board;
    avr_cycle_timer_slot_t event;
    uint64_t accesses; /* a hash of them all */
    bool was_halted;
} machine;

static uint64_t seed;

/* Now and then it does one of the things after which the short path must stop. */
static uint8_t access_peripheral(machine *self, unsigned address, unsigned value) {
    avr_t *avr = self->chip.avr;
    self->accesses ^= avr->cycle << 40 | (uint64_t)avr->pc << 20 | address << 9 | value;
    switch (random_below(&self->accesses, 12)) {
    case 0:
        self->chip.units.requests = 2;
        break;
    case 1:
        self->event.when = avr->cycle + random_below(&self->accesses, 4);
        avr->cycle_timers.timer = &self->event;
        break;
    case 2:
        self->board.may_skip_polls = true;
        break;
    case 3:
        self->was_halted = true;
        avr->cycle += 2;
        break;
    default:
        break;
    }
    return (uint8_t)random_below(&self->accesses, 256);
}

static uint8_t read_peripheral(avr_t *avr, avr_io_addr_t address, void *param) {
    (void)avr;
    return access_peripheral(param, address, 256);
}

static void write_peripheral(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param) {
    avr->data[address] = access_peripheral(param, address, value);
}

/* Its registers have a function for reads, for writes, for both and for neither, by turns. */
static machine *make_machine(const firmware_image *image, uint8_t address_size) {
    machine *self = calloc(1, sizeof *self);
    avr_t *avr = calloc(1, sizeof *avr);
    *avr = (avr_t){.ioend = 0xFF,
                   .ramend = RAM_END,
                   .flashend = FLASH_BYTES - 1,
                   .flash = image->code,
                   .data = calloc(0x10000, 1),
                   .address_size = address_size,
                   .state = cpu_Running};
    self->chip = (avr_mcu){
        .avr = avr, .image = image, .board = &self->board, .ops = calloc(avr_op_count(image), sizeof(avr_op))};
    for (unsigned address = 32; address <= LAST_PERIPHERAL; address++) {
        if (address < R_SPL || address > R_SREG) {
            avr_on_read(avr, address, address & 1 ? read_peripheral : NULL, self);
            avr_on_write(avr, address, address & 2 ? write_peripheral : NULL, self);
        }
    }
    return self;
}

static void free_machine(machine *self) {
    free(self->chip.avr->data);
    free(self->chip.avr);
    free(self->chip.ops);
    free(self);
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

static void clear_peripherals(machine *self, uint64_t requests) {
    self->accesses = 1;
    self->chip.units.requests = requests;
    self->chip.last_pc = 0;
    self->chip.avr->cycle_timers.timer = NULL;
    self->chip.avr->interrupt_state = 0;
    self->board.may_skip_polls = self->was_halted = false;
}

static bool needs_a_look(const machine *self, uint64_t limit) {
    const avr_t *avr = self->chip.avr;
    return avr->cycle >= avr_next_event(avr, limit) || avr_interrupt_is_due(&self->chip) || self->board.may_skip_polls;
}

/* Up to a cycle, unless something needs a look before. ADIW and SBIW are one word long, whatever the library's skips
 * think. */
static void run_library(machine *self, uint64_t end, uint64_t limit) {
    avr_t *avr = self->chip.avr;
    while (avr->cycle < end && !needs_a_look(self, limit)) {
        const uint32_t last = self->chip.last_pc = avr->pc;
        avr->interrupt_state = 0;
        avr->pc = avr_run_one(avr);
        if (is_skip(avr_word_at(avr, last)) && avr->pc == last + 6 &&
            instruction_size(avr_word_at(avr, last + 2)) == 2) {
            avr->pc -= 2;
            avr->cycle--;
        }
    }
}

static bool are_alike(const machine *one, const machine *other) {
    const avr_t *a = one->chip.avr, *b = other->chip.avr;
    return a->cycle == b->cycle && a->pc == b->pc && a->state == b->state && one->chip.last_pc == other->chip.last_pc &&
           one->accesses == other->accesses && memcmp(a->sreg, b->sreg, sizeof a->sreg) == 0 &&
           memcmp(a->data, b->data, RAM_END + 1) == 0;
}

/* Returns whether any instruction ran. */
static bool compare_run(machine *ours, machine *oracle, uint32_t pc, uint64_t limit) {
    avr_t *avr = ours->chip.avr, *library = oracle->chip.avr;
    give_random_state(avr, pc);
    memcpy(library->data, avr->data, RAM_END + 1);
    memcpy(library->sreg, avr->sreg, sizeof avr->sreg);
    library->pc = pc;
    library->cycle = 0;
    const uint64_t requests = avr->sreg[S_I] ? 0 : 2 * random_below(&seed, 2);
    clear_peripherals(ours, requests);
    clear_peripherals(oracle, requests);
    const bool library_is_next = avr_execute_plain(&ours->chip, limit);
    run_library(oracle, avr->cycle, limit);
    /* Just after interrupts are enabled, only the library can hold one back. */
    const bool stops_rightly =
        library_is_next ? !needs_a_look(oracle, limit) && avr_next_event(library, limit) == limit
                        : library->interrupt_state == 0 && (needs_a_look(oracle, limit) || oracle->was_halted ||
                                                            library->cycle_timers.timer != NULL);
    if (!are_alike(ours, oracle) || !stops_rightly) {
        ck_abort_msg("%u cycles from opcode 0x%04X to 0x%04X end in another state", (unsigned)limit,
                     avr_word_at(avr, pc), avr_word_at(avr, oracle->chip.last_pc));
    }
    return avr->cycle > 0;
}

static void put_word(uint8_t *code, uint32_t address, unsigned word) {
    code[address] = (uint8_t)word;
    code[address + 1] = (uint8_t)(word >> 8);
}

START_TEST(plain_instructions_do_what_the_library_does) {
    static uint8_t code[FLASH_BYTES];
    const firmware_image image = {.code = code, .code_end = CODE_BYTES};
    machine *ours = make_machine(&image, (uint8_t)_i), *oracle = make_machine(&image, (uint8_t)_i);
    avr_op *const ops = ours->chip.ops;
    seed = (uint64_t)_i;
    for (uint32_t at = 0; at < FLASH_BYTES; at += 2) {
        put_word(code, at, random_below(&seed, 0x10000));
    }
    uint64_t kinds_run = 0;
    for (unsigned opcode = 0; opcode <= UINT16_MAX; opcode++) {
        const uint32_t pc = CODE_BYTES / 2;
        const bool is_long = instruction_size((uint16_t)opcode) == 4;
        put_word(code, pc, opcode);
        put_word(code, pc + 2, random_below(&seed, is_long ? RAM_END + 16 : 0x10000));
        memset(ops + pc / 2 - 16, 0, 32 * sizeof(avr_op));
        /* One opcode is all that RET has, or SEI. */
        for (unsigned i = 0; i < (is_return((uint16_t)opcode) || is_bset_or_bclr((uint16_t)opcode) ? 1000 : TRIES);
             i++) {
            if (compare_run(ours, oracle, pc, i % TRIES == 0 ? 1 + random_below(&seed, 12) : 1)) {
                kinds_run |= UINT64_C(1) << ops[pc / 2].kind;
            }
        }
    }
    ck_assert_uint_eq(kinds_run, (UINT64_C(1) << AVR_OP_KINDS) - (1U << AVR_ADD));
    free_machine(oracle);
    free_machine(ours);
}

void add_tests(TCase *tests) {
    /* The bytes of a return address. */
    tcase_add_loop_test(tests, plain_instructions_do_what_the_library_does, 2, 4);
}
