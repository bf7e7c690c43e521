/* Benchmark firmware for an ATmega328P at 16 MHz: fills a 20x4 over and over, as fast as fixed waits allow. It reads no
 * pin, so it runs the same instructions with a panel and without, and it has no wait that lcdemu can skip.
 *
 *     avr-gcc -mmcu=atmega328p -Os -o redraw.elf redraw_avr.c
 *     lcdemu check redraw.elf --clock 16MHz --map RS=PB0,E=PB1,DB=PD4-PD7 --for 5s
 */
#include <avr/io.h>

enum {
    RS = 1 << PB0,
    E = 1 << PB1
};

/* A turn takes a little over a microsecond. */
static void wait(uint16_t turns) {
    for (volatile uint16_t turn = 0; turn < turns; turn++) {
    }
}

static void strobe(uint8_t bits) {
    PORTD = bits;
    PORTB |= E;
    wait(0);
    PORTB &= ~E;
    wait(0);
}

static void send(uint8_t rs, uint8_t byte) {
    PORTB = rs;
    strobe(byte);
    strobe(byte << 4);
    wait(55);
}

int main(void) {
    DDRB = RS | E;
    DDRD = 0xF0;
    wait(60000);
    for (uint8_t i = 0; i < 4; i++) {
        strobe(i < 3 ? 0x30 : 0x20);
        wait(5000);
    }
    send(0, 0x28);
    send(0, 0x0C);
    for (uint8_t frame = 0;; frame++) {
        send(0, 0x80);
        for (uint8_t cell = 0; cell < 80; cell++) {
            send(RS, 'A' + ((frame + cell) & 15));
        }
    }
}
