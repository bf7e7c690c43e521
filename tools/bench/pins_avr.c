/* Benchmark firmware for an ATmega328P at 16 MHz that does little but touch its ports. It shifts a pattern out to
 * multiplexed LEDs, scans two keys and reads a tick count with interrupts off. A hundred times a second it shows the
 * count on the module, whose busy flag it polls.
 *
 *     avr-gcc -mmcu=atmega328p -Os -o pins.elf pins_avr.c
 *     lcdemu check pins.elf --clock 16MHz --map RS=PB0,E=PB1,RW=PB2,DB=PD4-PD7 --for 5s
 */
#define F_CPU 16000000

#include <avr/interrupt.h>
#include <avr/io.h>
#include <util/atomic.h>
#include <util/delay.h>

enum {
    RS = 1 << PB0,
    E = 1 << PB1,
    RW = 1 << PB2,
    LED_DATA = 1 << PC0,
    LED_CLOCK = 1 << PC1,
    LED_LATCH = 1 << PC2,
    KEY_UP = 1 << PC4,
    KEY_DOWN = 1 << PC5
};

static volatile uint16_t ticks;

ISR(TIMER0_OVF_vect) {
    ticks++;
}

/* Returns the data lines as they were while E was high. */
static uint8_t strobe(void) {
    PORTB |= E;
    _delay_us(0.5);
    const uint8_t lines = PIND;
    PORTB &= ~E;
    _delay_us(0.5);
    return lines;
}

static void send(uint8_t rs, uint8_t byte) {
    DDRD = 0;
    PORTB = RW;
    for (uint8_t busy = 1; busy; strobe()) {
        busy = strobe() & 0x80;
    }
    PORTB = rs;
    DDRD = 0xF0;
    PORTD = byte & 0xF0;
    strobe();
    PORTD = byte << 4;
    strobe();
}

static void start_module(void) {
    DDRB = RS | E | RW;
    DDRD = 0xF0;
    _delay_ms(50);
    for (uint8_t i = 0; i < 4; i++) {
        PORTD = i < 3 ? 0x30 : 0x20;
        strobe();
        _delay_ms(5);
    }
    send(0, 0x28);
    send(0, 0x0C);
}

static void show(uint16_t number) {
    send(0, 0x80);
    for (uint8_t i = 0; i < 4; i++, number <<= 4) {
        send(RS, "0123456789ABCDEF"[number >> 12]);
    }
}

static void light(uint8_t pattern) {
    for (uint8_t i = 0; i < 8; i++, pattern <<= 1) {
        if (pattern & 0x80) {
            PORTC |= LED_DATA;
        } else {
            PORTC &= ~LED_DATA;
        }
        PORTC |= LED_CLOCK;
        PORTC &= ~LED_CLOCK;
    }
    PORTC |= LED_LATCH;
    PORTC &= ~LED_LATCH;
}

int main(void) {
    start_module();
    DDRC = LED_DATA | LED_CLOCK | LED_LATCH;
    PORTC = KEY_UP | KEY_DOWN;
    TCCR0B = 1 << CS01 | 1 << CS00;
    TIMSK0 = 1 << TOIE0;
    sei();
    uint16_t now = 0, shown = 0;
    for (uint8_t pattern = 0;; pattern++) {
        pattern += !(PINC & KEY_UP) - !(PINC & KEY_DOWN);
        light(pattern);
        ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
            now = ticks;
        }
        if (now - shown >= 10) {
            show(shown = now);
        }
    }
}
