/* Drivers that poll the busy flag, for an ATmega328P. RS, RW and E are PB0 to PB2, and the data lines are port D. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <util/delay.h>

#define WAIT(cycles) __builtin_avr_delay_cycles(cycles)

enum {
    EIGHT_BITS,
    EARLY_READ, /* too early only at 3 V */
    RARE_HURRY, /* one poll in the middle of the wait for Clear is too quick only for some chips */
    TIME_OUT,   /* too short for Clear on a slow module */
    TICKS,      /* an interrupt falls into some polls */
    SHORT_START /* waits 35 ms for power */
};
enum {
    RS = 1,
    RW = 2,
    E = 4
};

ISR(TIMER0_OVF_vect) {
}

static void write_strobe(uint8_t bits) {
    PORTD = bits;
    PORTB |= E;
    WAIT(10);
    PORTB &= ~E;
    WAIT(10);
}

static inline __attribute__((always_inline)) uint8_t read_strobe(uint8_t pause) {
    PORTB |= E;
    WAIT(CASE == EARLY_READ ? 4 : 8);
    const uint8_t bits = PIND;
    WAIT(CASE == EARLY_READ ? 4 : 0);
    PORTB &= ~E;
    if (pause) {
        WAIT(10);
    }
    return bits;
}

static void wait_until_ready(void) {
    DDRD = 0;
    PORTB = RW;
    uint8_t status;
    uint16_t polls = 0;
    do {
        if (CASE == RARE_HURRY && polls == 200) {
            status = read_strobe(0);
            read_strobe(1);
        } else {
            status = read_strobe(1);
            if (CASE != EIGHT_BITS) {
                read_strobe(1);
            }
        }
        polls++;
    } while ((status & 0x80) && !(CASE == TIME_OUT && polls == 560));
    PORTB = 0;
    DDRD = 0xFF;
}

static void send(uint8_t rs, uint8_t byte) {
    wait_until_ready();
    PORTB = rs;
    write_strobe(byte);
    if (CASE != EIGHT_BITS) {
        write_strobe(byte << 4);
    }
}

int main(void) {
    DDRB = RS | RW | E;
    DDRD = 0xFF;
    _delay_ms(CASE == SHORT_START ? 35 : 60);
    for (uint8_t i = 0; i < 4; i++) {
        write_strobe(i < 3 || CASE == EIGHT_BITS ? 0x30 : 0x20);
        _delay_ms(4.5);
    }
    if (CASE == TICKS) {
        TCCR0B = 2;
        TIMSK0 = 1;
        sei();
    }
    send(0, CASE == EIGHT_BITS ? 0x38 : 0x28);
    send(0, 0x0C);
    send(0, 0x06);
    send(0, 0x01);
    for (const char *text = "Ready to go"; *text; text++) {
        send(RS, *text);
    }
    cli();
    for (;;) {
    }
}
