/* The plain instructions, taken apart: the common ones, which need no more than registers, flags and memory. */
#ifndef LCDEMU_INPUTS_FIRMWARE_AVR_PLAIN_DECODE_H
#define LCDEMU_INPUTS_FIRMWARE_AVR_PLAIN_DECODE_H

#include "inputs/firmware/firmware_image.h"

typedef enum {
    AVR_NOT_DECODED,

    /* For the library. */
    AVR_NOT_PLAIN,
    AVR_DELAY_LOOP,     /* its first word */
    AVR_MISJUDGED_SKIP, /* the library takes some forms of ADIW and SBIW for two words long */

    /* On registers `d` and `r`, or with `r` as a constant. */
    AVR_ADD,
    AVR_ADC,
    AVR_SUB,
    AVR_SUBI,
    AVR_SBC,
    AVR_SBCI,
    AVR_CP,
    AVR_CPI,
    AVR_CPC,
    AVR_AND,
    AVR_ANDI,
    AVR_OR,
    AVR_ORI,
    AVR_EOR,
    AVR_MOV,
    AVR_LDI,
    AVR_MOVW,
    AVR_ADIW,
    AVR_SBIW,
    AVR_MUL,
    AVR_COM,
    AVR_NEG,
    AVR_SWAP,
    AVR_INC,
    AVR_DEC,
    AVR_ASR,
    AVR_LSR,
    AVR_ROR,
    AVR_BST, /* `r` is a mask */
    AVR_BLD,

    AVR_SET_FLAG,   /* `d`, to `r` */
    AVR_LOAD_SREG,  /* into register `d`, by IN */
    AVR_STORE_SREG, /* from it, by OUT */
    AVR_LPM,        /* into register `d`, and then moves Z by `step` */

    /* On the bit with mask `r` at address `d`. */
    AVR_SBI,
    AVR_CBI,

    /* Between register `d` and the address `number`. */
    AVR_LOAD,
    AVR_STORE,
    /* Likewise, with `number` added to the pointer at `r`. The last two then move the pointer by `step`. */
    AVR_LOAD_INDIRECT,
    AVR_STORE_INDIRECT,
    AVR_LOAD_AND_STEP,
    AVR_STORE_AND_STEP,

    /* To `number` words past the next word. */
    AVR_JUMP,
    AVR_CALL,
    AVR_BRANCH, /* if flag `d` is `r` */
    AVR_CPSE,
    AVR_SBRC, /* `r` is a mask */
    AVR_SBRS,
    AVR_SBIC, /* and here `d` is an address */
    AVR_SBIS,

    AVR_RET,
    AVR_OP_KINDS
} avr_op_kind;

typedef struct {
    uint8_t kind; /* an avr_op_kind */
    uint8_t d, r;
    union {
        uint8_t words; /* of a load, a store, a jump or a call that names its address */
        int8_t step;
    };
    int32_t number;
} avr_op;

/* Address 0 is never plain, so that a crash to there is seen. Nor is a jump out of the code. */
avr_op avr_decode(const firmware_image *image, uint32_t address);

#endif
