/* The MT-20S4S (an ST7070) on each of its four buses. Define BUS_8bit, BUS_4bit, BUS_serial4 or BUS_serial3.
 *
 *     lcdemu render mt20s4s-8bit.hex --mcu 8051 --panel mt-20s4s --map RS=P2.0,RW=P2.1,E=P2.2,DB=P1,PSB=P2.3
 */
#include "delay.h"

#include <string.h>

#define A0 P2_0
#define RW P2_1
#define E P2_2
#define PSB P2_3
#define DB P1
#define BUSY P1_7

/* With PSB low, DB5 to DB7 become the serial bus. */
#define CS P1_5
#define SCL P1_6
#define SI P1_7

enum {
    COMMAND,
    DATA
};

#if defined(BUS_8bit) || defined(BUS_4bit)

static void strobe(uint8_t bits) {
    DB = bits;
    E = 1;
    E = 0;
}

static void wait_until_ready(void) {
    DB = 0xFF; /* a port pin is an input while it holds a 1 */
    A0 = 0;
    RW = 1;
    E = 1;
    while (BUSY) { /* the flag changes while E stays high */
    }
    E = 0;
#ifdef BUS_4bit
    strobe(0xFF); /* the other half of the status */
#endif
    RW = 0;
}

static void send(uint8_t kind, uint8_t byte) {
    wait_until_ready();
    A0 = kind;
    strobe(byte);
#ifdef BUS_4bit
    strobe(byte << 4);
#endif
}

static void start_bus(void) {
    A0 = RW = 0;
    for (uint8_t i = 0; i < 3; i++) {
        strobe(0x3F);
        delay_us(60);
    }
#ifdef BUS_4bit
    strobe(0x2F);
    delay_us(60);
    send(COMMAND, 0x28);
#else
    send(COMMAND, 0x38);
#endif
}

#else

/* Nothing can be read on these buses, so each byte is followed by a wait. */
static void send(uint8_t kind, uint8_t byte) {
    const uint16_t wait = kind == COMMAND && byte == 0x01 ? 2200 : 40;
#ifdef BUS_serial4
    A0 = kind;
#endif
    CS = 0;
    for (uint8_t bit = 0x80; bit != 0; bit >>= 1) {
        SCL = 0;
        SI = (byte & bit) != 0;
        SCL = 1;
    }
    CS = 1;
    delay_us(wait);
}

static void start_bus(void) {
    PSB = 0;
    A0 = 0;
    send(COMMAND, 0x38);
}

#endif

static void print_at(uint8_t address, const char *text) {
    send(COMMAND, 0x80 | address);
#ifdef BUS_serial3
    /* With no A0 to mark data, the extended instruction set announces how much of it follows. */
    send(COMMAND, 0x3C);
    send(COMMAND, 0x80 | (strlen(text) - 1));
#endif
    while (*text) {
        send(DATA, *text++);
    }
#ifdef BUS_serial3
    send(COMMAND, 0x38);
#endif
}

void main(void) {
    E = 0; /* the ports come out of reset high */
    delay_us(60000);
    start_bus();
    send(COMMAND, 0x06);
    send(COMMAND, 0x0C);
    send(COMMAND, 0x01);
    print_at(0x00, "MT-20S4S");
    print_at(0x40, "on an 8051,");
    print_at(0x14, "row three");
    print_at(0x54, "and row four");
    for (;;) {
    }
}
