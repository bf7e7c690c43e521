/* One controller: its registers and RAM, and what each byte does to them. It knows nothing of pins. */
#ifndef LCDEMU_CHIP_CHIP_H
#define LCDEMU_CHIP_CHIP_H

#include "chip/profile.h"

#include <lcdemu/state.h>

enum {
    CHARACTER_CELLS = 80,
    LINE_CELLS = 40,
    SECOND_LINE = 0x40,
    LAST_OF_LINE_ONE = LINE_CELLS - 1,
    LAST_OF_LINE_TWO = SECOND_LINE + LINE_CELLS - 1,
    ST7920_WORDS = 64,
    ST7920_LINE_WORDS = 16,
    FIRST_WIDE_BYTE = 0xA1,
    BLANK = 0x20,
    BUSY_FLAG = 0x80
};

/* What the chip noticed about a byte, for check/ to report. */
typedef enum {
    FAULT_NONE,
    FAULT_ZERO_INSTRUCTION,
    FAULT_DDRAM_ADDRESS,
    FAULT_STALE_READ,
    FAULT_EXTENDED_CODE,
    FAULT_LENGTH_TOO_LONG,
    FAULT_LENGTH_IN_PARALLEL,
    FAULT_NARROW_SERIAL,
    FAULT_EXTENDED_SHIFT,
    FAULT_CGRAM_WHILE_SCROLLING,
    FAULT_WORD_ADDRESS,
    FAULT_GDRAM_ADDRESS,
    FAULT_COMBINED_CHANGE,
    FAULT_CUT_CHARACTER,
    FAULT_COUNT
} byte_fault;

typedef struct {
    wait_kind wait; /* WAIT_NONE leaves the running timer alone */
    byte_fault fault;
} effect;

typedef struct {
    uint64_t number, time_ns;
} origin;

typedef struct {
    instruction_set set;
    bool serial;
    bool dr_stale;    /* DR does not hold RAM[AC] */
    bool dummy_due;   /* ST7920: the next read is the dummy */
    bool expects_x;   /* ST7920: a GDRAM Y has just come */
    bool ac_guessed;  /* joined while running, and no address has come yet */
    bool set_guessed; /* ST7920: likewise, and no Function set has come */
    bool just_addressed;
    uint8_t function; /* the last Function set; 0 if there was none since the reset */

    /* The busy timer. */
    wait_kind wait;
    lcdemu_op wait_op;
    uint64_t wait_from; /* wraps below zero if power came before time 0 */
    uint64_t busy_until;
    uint64_t ac_steps_at; /* until then, the status shows ac_before */
    uint8_t ac_before;
    bool four_lines; /* DB3-DB0 are not wired */
    bool polled;     /* the host has seen BF low */
    bool seen_busy;  /* the last status that it read had BF high */
    bool released;   /* so has the capture, which overrules the timer */
    uint64_t released_at, reset_at;

    lcdemu_state reg; /* but `ddram` is indexed by cell: see chip_cell() */

    origin origins[CHARACTER_CELLS];
    uint64_t cgram_written;
    uint16_t gdram_written[LCDEMU_GDRAM_ROWS];
    uint64_t gdram_written_ns[LCDEMU_GDRAM_ROWS][LCDEMU_GDRAM_WORDS];
} chip;

/* The Function set that an ST7920 makes of a lone nibble. Drivers that start it as an HD44780 show clean text, so the
 * open DB3-DB0 are taken not to set RE and G. */
static inline uint8_t st7920_lone_function_set(uint8_t code) {
    return code & 0xF0;
}

/* In the extended set, the OCMJ4X8C's manual has 08 for sleep and 0C to wake. They leave the cursor alone. */
static inline bool st7920_is_sleep(const lcdemu_state *reg, uint8_t code) {
    return reg->extended && (code & 0xFB) == 0x08;
}

/* Of a character chip. */
static inline unsigned cells_in_line(const lcdemu_state *reg) {
    return reg->two_lines ? LINE_CELLS : CHARACTER_CELLS;
}

/* The 80 cells lie end to end, so that they keep their text when N changes. */
static inline unsigned chip_cell(const chip *self, unsigned address) {
    return self->reg.two_lines && address >= SECOND_LINE ? address - (SECOND_LINE - LINE_CELLS) : address;
}

static inline uint8_t chip_status(const chip *self, uint64_t time_ns) {
    const uint8_t ac = time_ns < self->ac_steps_at ? self->ac_before : self->reg.ac;
    return time_ns < self->busy_until ? ac | BUSY_FLAG : ac;
}

/* RAM as power leaves it, then the reset state. */
void lcdemu_chip_power_on(chip *self, const chip_profile *profile, bool blank, uint32_t seed);
void lcdemu_chip_reset(chip *self, const chip_profile *profile);

/* What both instruction sets share. */
void lcdemu_chip_clear(chip *self, uint16_t blank, const lcdemu_transfer *transfer);
void lcdemu_chip_take_address(chip *self);

/* `decode` fills in what a transfer with its kind and byte set would mean, and changes nothing. `execute` does it. */
void lcdemu_character_decode(const chip *self, lcdemu_transfer *transfer);
effect lcdemu_character_execute(chip *self, const lcdemu_transfer *transfer);
void lcdemu_st7920_decode(const chip *self, lcdemu_transfer *transfer);
effect lcdemu_st7920_execute(chip *self, const lcdemu_transfer *transfer);
uint8_t lcdemu_st7920_next_read(const chip *self);

/* What a read would give at a time. */
static inline uint8_t chip_answer(const chip *self, bool data, uint64_t time_ns) {
    if (!data) {
        return chip_status(self, time_ns);
    }
    return self->set == SET_ST7920 ? lcdemu_st7920_next_read(self) : self->reg.dr;
}

/* The position of the highest set bit, which selects the instruction, from 1; 0 for code 00. */
static inline unsigned instruction_group(uint8_t code) {
    static const uint8_t width[16] = {0, 1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4};
    return code >> 4 != 0 ? 4U + width[code >> 4] : width[code];
}

/* A counter's next value on a ring. */
static inline uint8_t ring_step(unsigned value, bool up, unsigned length) {
    if (up) {
        return (uint8_t)(value + 1 == length ? 0 : value + 1);
    }
    return (uint8_t)(value == 0 ? length - 1 : value - 1);
}

/* The instruction of the basic set, which all the chips share, that a code selects. */
static inline lcdemu_op basic_op(uint8_t code) {
    static const lcdemu_op by_group[] = {
        LCDEMU_OP_UNDEFINED,    LCDEMU_OP_CLEAR,           LCDEMU_OP_HOME,
        LCDEMU_OP_ENTRY_MODE,   LCDEMU_OP_DISPLAY_CONTROL, LCDEMU_OP_MOVE_CURSOR,
        LCDEMU_OP_FUNCTION_SET, LCDEMU_OP_CGRAM_ADDRESS,   LCDEMU_OP_DDRAM_ADDRESS,
    };
    return (code & 0xF8) == 0x18 ? LCDEMU_OP_SHIFT_DISPLAY : by_group[instruction_group(code)];
}

#endif
