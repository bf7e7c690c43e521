/* The OCMJ4X8C (an ST7920) showing Chinese text. Define BUS_parallel or BUS_serial.
 *
 *     lcdemu render ocmj4x8c-parallel.hex --mcu 8051 --panel ocmj4x8c --map RS=P2.0,RW=P2.1,E=P2.2,DB=P1
 *     lcdemu render ocmj4x8c-serial.hex --mcu 8051 --panel ocmj4x8c --map CS=P2.0,SID=P2.1,SCLK=P2.2
 */
#include "delay.h"

#define RS P2_0
#define RW P2_1
#define E P2_2
#define PSB P2_3
#define DB P1

/* The same pins, with PSB low. */
#define CS RS
#define SID RW
#define SCLK E

enum {
    COMMAND,
    DATA
};

#ifdef BUS_parallel

static void send(uint8_t kind, uint8_t byte) {
    DB = 0xFF;
    RS = 0;
    RW = 1;
    E = 1;
    while (DB & 0x80) {
    }
    E = 0;
    RW = 0;
    RS = kind;
    DB = byte;
    E = 1;
    E = 0;
}

#else

static void shift_out(uint8_t byte) {
    for (uint8_t bit = 0x80; bit != 0; bit >>= 1) {
        SID = (byte & bit) != 0;
        SCLK = 1;
        SCLK = 0;
    }
}

/* Five ones, RW and RS; then each nibble with four zeros after it. */
static void send(uint8_t kind, uint8_t byte) {
    CS = 1;
    shift_out(kind == DATA ? 0xFA : 0xF8);
    shift_out(byte & 0xF0);
    shift_out(byte << 4);
    CS = 0;
    if (kind == COMMAND && byte == 0x01) {
        delay_us(2000);
    }
}

#endif

static void print_at(uint8_t address, const char *text) {
    send(COMMAND, 0x80 | address);
    while (*text) {
        send(DATA, *text++);
    }
}

void main(void) {
    E = 0;
    RS = 0;
#ifdef BUS_serial
    PSB = 0;
#endif
    delay_us(50000);
    send(COMMAND, 0x30);
    send(COMMAND, 0x30);
    send(COMMAND, 0x0C);
    send(COMMAND, 0x01);
    send(COMMAND, 0x06);
    print_at(0x00, "OCMJ4X8C");
    print_at(0x10, "\xC4\xE3\xBA\xC3 8051"); /* 你好, in GB2312 */
    print_at(0x08, "row three");
    print_at(0x18, "and row four");
    for (;;) {
    }
}
