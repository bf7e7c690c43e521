/* How a small program for any part shows what it measured. The data are on bits 0-3 of one port, RS on bit 4 and E on
 * bit 5. */
#include <avr/io.h>
#include <stdlib.h>
#include <util/delay.h>

#if defined PB5
#define LCD_PORT PORTB
#define LCD_DDR DDRB
#else
#define LCD_PORT PORTA
#define LCD_DDR DDRA
#endif

static void (*put)(uint8_t levels);

static void put_on_port(uint8_t levels) {
    LCD_DDR = 0x3F;
    LCD_PORT = levels;
}

static void nibble(uint8_t levels) {
    put(levels);
    put(levels | 0x20);
    _delay_us(1);
    put(levels);
    _delay_us(60);
}

static void send(uint8_t rs, uint8_t byte) {
    nibble(rs | byte >> 4);
    nibble(rs | (byte & 15));
}

static void start_with(void (*function)(uint8_t)) {
    put = function;
    _delay_ms(20);
    nibble(2);
    send(0, 0x28);
    send(0, 0x0C);
}

static void show(uint16_t number) {
    char text[6];
    if (put == NULL) {
        start_with(put_on_port);
    }
    for (const char *digit = utoa(number, text, 10); *digit != '\0'; digit++) {
        send(0x10, *digit);
    }
    send(0x10, ' ');
}
