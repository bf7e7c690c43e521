/* A menu with two buttons, for an ATmega328P at 16 MHz. The driver polls the busy flag on a 4-bit bus.
 *
 *     lcdemu watch menu.elf --clock 16MHz --panel 16x2 --map RS=PB0,RW=PB1,E=PB2,DB=PD4-PD7
 *
 * The buttons go to ground: PC0 picks the next setting, and PC1 changes it.
 */
#include <avr/io.h>
#include <stdbool.h>
#include <util/delay.h>

enum {
    RS = 1 << PB0,
    RW = 1 << PB1,
    E = 1 << PB2,
    DATA = 0xF0
};
enum {
    NEXT = 1 << PC0,
    CHANGE = 1 << PC1
};

static void lcd_write_nibble(uint8_t bits) {
    PORTD = (PORTD & ~DATA) | (bits & DATA);
    PORTB |= E;
    _delay_us(0.5);
    PORTB &= ~E;
    _delay_us(0.7);
}

static uint8_t lcd_read_nibble(void) {
    PORTB |= E;
    _delay_us(0.5);
    const uint8_t bits = PIND & DATA;
    PORTB &= ~E;
    _delay_us(0.7);
    return bits;
}

static void lcd_wait(void) {
    DDRD &= ~DATA;
    PORTB = (PORTB & ~RS) | RW;
    bool busy;
    do {
        busy = lcd_read_nibble() & 0x80;
        lcd_read_nibble();
    } while (busy);
    PORTB &= ~RW;
    DDRD |= DATA;
}

static void lcd_send(uint8_t rs, uint8_t byte) {
    lcd_wait();
    PORTB |= rs;
    lcd_write_nibble(byte);
    lcd_write_nibble(byte << 4);
}

static void lcd_start(void) {
    DDRB = RS | RW | E;
    DDRD = DATA;
    _delay_ms(60);
    for (uint8_t i = 0; i < 4; i++) {
        lcd_write_nibble(i < 3 ? 0x30 : 0x20);
        _delay_ms(4.5);
    }
    lcd_send(0, 0x28);
    lcd_send(0, 0x0C);
    lcd_send(0, 0x06);
    lcd_send(0, 0x01);
}

static void lcd_print(const char *text) {
    while (*text) {
        lcd_send(RS, *text++);
    }
}

static struct {
    const char *name;
    bool on;
} settings[] = {{"Pump    ", false}, {"Heater  ", false}};

static void draw(uint8_t chosen) {
    for (uint8_t row = 0; row < 2; row++) {
        lcd_send(0, 0x80 | row * 0x40);
        lcd_print(row == chosen ? "> " : "  ");
        lcd_print(settings[row].name);
        lcd_print(settings[row].on ? "on " : "off");
    }
}

static uint8_t pressed(void) {
    return ~PINC & (NEXT | CHANGE);
}

/* The pause lets the contacts stop bouncing. */
static uint8_t wait_for_change(uint8_t held) {
    while (pressed() == held) {
    }
    _delay_ms(10);
    return pressed();
}

int main(void) {
    PORTC = NEXT | CHANGE; /* pull-ups */
    lcd_start();
    for (uint8_t chosen = 0, held = 0;;) {
        draw(chosen);
        held = wait_for_change(held);
        if (held == NEXT) {
            chosen = !chosen;
        } else if (held == CHANGE) {
            settings[chosen].on = !settings[chosen].on;
        }
    }
}
