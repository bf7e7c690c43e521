/* Benchmark firmware for an 8051 at 12 MHz: fills a 20x4 over and over, polling the busy flag, so it never idles.
 *
 *     sdcc redraw_8051.c
 *     lcdemu check redraw_8051.ihx --mcu 8051 --clock 12MHz --map RS=P2.0,RW=P2.1,E=P2.2,DB=P1 --for 60s
 */
#include <8051.h>
#include <stdint.h>

#define RS P2_0
#define RW P2_1
#define E P2_2

static void send(uint8_t rs, uint8_t byte) {
    P1 = 0xFF;
    RS = 0;
    RW = 1;
    for (uint8_t status = 0x80; status & 0x80;) {
        E = 1;
        status = P1;
        E = 0;
    }
    RW = 0;
    RS = rs;
    P1 = byte;
    E = 1;
    E = 0;
}

void main(void) {
    E = 0;
    for (volatile uint16_t turn = 0; turn < 5000; turn++) {
    }
    send(0, 0x38);
    send(0, 0x0C);
    for (uint8_t frame = 0;; frame++) {
        send(0, 0x80);
        for (uint8_t cell = 0; cell < 80; cell++) {
            send(1, 'A' + ((frame + cell) & 15));
        }
    }
}
