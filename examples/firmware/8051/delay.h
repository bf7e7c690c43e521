/* Waits on timer 0, which counts microseconds at 12 MHz. */
#include <8051.h>
#include <stdint.h>

static void delay_us(uint16_t us) {
    TMOD = 0x01;
    TH0 = -us >> 8;
    TL0 = -us;
    TF0 = 0;
    TR0 = 1;
    while (!TF0) {
    }
    TR0 = 0;
}
