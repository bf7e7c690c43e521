/* A module in external data space, as on the MCE-51 teaching board. A timer interrupt counts seconds.
 *
 *     lcdemu watch mce51.hex --mcu 8051 --panel 16x2 --xdata 0xFFF0
 */
#include "delay.h"

/* MOVX @DPTR reaches these two. */
static volatile __xdata __at(0xFFF0) uint8_t instruction;
static volatile __xdata __at(0xFFF2) uint8_t status;

/* MOVX @Ri reaches these, while P2 holds the high half of the address. */
#define PAGE 0xFF
static volatile __pdata __at(0xF1) uint8_t data_out;
static volatile __pdata __at(0xF3) uint8_t data_in;

static volatile uint8_t seconds;

void count_time(void) __interrupt(TF1_VECTOR) {
    static uint16_t overflows;
    if (++overflows == 4000) {
        overflows = 0;
        seconds++;
    }
}

static void wait_until_ready(void) {
    while (status & 0x80) {
    }
}

static void command(uint8_t byte) {
    wait_until_ready();
    instruction = byte;
}

static void put(char character) {
    wait_until_ready();
    data_out = character;
}

static char character_at(uint8_t address) {
    command(0x80 | address);
    wait_until_ready();
    return data_in;
}

static void start_display(void) {
    delay_us(45000);
    for (uint8_t i = 0; i < 3; i++) {
        instruction = 0x38;
        delay_us(4500);
    }
    command(0x38);
    command(0x0C);
    command(0x01);
    command(0x06);
}

void main(void) {
    P2 = PAGE;
    start_display();
    for (const char *text = "MCE-51"; *text; text++) {
        put(*text);
    }
    for (uint8_t i = 0; i < 6; i++) { /* the same again, read back and reversed */
        const char character = character_at(5 - i);
        command(0x80 | (10 + i));
        put(character);
    }

    TMOD = 0x20;
    TH1 = TL1 = 256 - 250;
    ET1 = EA = TR1 = 1;
    for (;;) {
        const uint8_t shown = seconds;
        command(0xC0);
        put('0' + shown / 10 % 10);
        put('0' + shown % 10);
        put('s');
        while (seconds == shown) {
            PCON |= IDL;
        }
    }
}
