/* Small programs at 8 MHz, of which -DCASE=name picks one. Each shows what it measured. */
#include "show_number.h"

#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <util/delay.h>

#define PROGRAM __attribute__((noinline)) void
#define WAIT_UNTIL(condition)                                                                                          \
    while (!(condition)) {                                                                                             \
    }

static volatile uint8_t seen;

#if defined __AVR_ATmega32__

PROGRAM early_timer_0_has_ctc(void) {
    OCR0 = 9;
    TCCR0 = 1 << WGM01 | 3;
    _delay_us(25 * 8 + 4);
    show(TCNT0 < 10);
    show(TIFR);
}

PROGRAM early_pin_is_read_only(void) {
    PORTC = 0x0F;
    PINC = 0xFF;
    show(PORTC);
}

PROGRAM early_sbi_clears_all_flags(void) {
    ADCSRA = 1 << ADEN | 1 << ADSC;
    WAIT_UNTIL(ADCSRA & 1 << ADIF);
    ADCSRA |= 1 << ADPS0;
    show(ADCSRA >> ADIF & 1);
}

PROGRAM early_eeprom_is_slow(void) {
    TCCR1B = 3;
    eeprom_write_byte(0, 1);
    eeprom_busy_wait();
    show(TCNT1 * 8 / 100);
}

PROGRAM early_ursel_chooses_the_register(void) {
    UBRRL = 99;
    UCSRC = 1 << URSEL | 1 << UCSZ1;
    UCSRB = 1 << TXEN;
    TCCR1B = 1;
    UDR = 0;
    WAIT_UNTIL(UCSRA & 1 << TXC);
    show(TCNT1 / 1600);
}

#elif defined __AVR_ATmega2560__

PROGRAM reads_upper_channels(void) {
    ADCSRB = 1 << MUX5;
    for (ADMUX = 4; ADMUX < 6; ADMUX++) {
        ADCSRA = 1 << ADEN | 1 << ADSC;
        WAIT_UNTIL(!(ADCSRA & 1 << ADSC));
        show(ADC);
    }
}

#elif defined __AVR_ATtiny85__

static void usi_bits(uint8_t status, uint8_t control) {
    for (USISR = status; !(USISR & 1 << USIOIF); USICR = control) {
        _delay_us(5);
    }
}

/* Returns whether it was acknowledged. */
static uint8_t usi_i2c_byte(uint8_t byte) {
    const uint8_t control = 1 << USIWM1 | 1 << USICS1 | 1 << USICLK | 1 << USITC;
    USIDR = byte;
    usi_bits(0xF0, control);
    DDRB &= ~(1 << PB0);
    usi_bits(0xFE, control);
    const uint8_t answer = USIDR;
    USIDR = 0xFF;
    DDRB |= 1 << PB0;
    return !(answer & 1);
}

static uint8_t usi_i2c_write(uint8_t address, uint8_t byte) {
    static const uint8_t stop[] = {0, 1 << PB2, 1 << PB2 | 1 << PB0};
    PORTB = 1 << PB2;
    _delay_us(5);
    PORTB = 0;
    PORTB = 1 << PB0;
    const uint8_t answered = usi_i2c_byte(address << 1) && usi_i2c_byte(byte);
    for (uint8_t i = 0; i < sizeof stop; i++) {
        PORTB = stop[i];
        _delay_us(5);
    }
    return answered;
}

static void put_on_backpack(uint8_t levels) {
    usi_i2c_write(0x27, levels << 4 | (levels >> 4 & 1) | (levels >> 3 & 4) | 8);
}

PROGRAM talks_i2c_by_usi(void) {
    PORTB = DDRB = 1 << PB0 | 1 << PB2;
    USIDR = 0xFF;
    USICR = 1 << USIWM1 | 1 << USICS1 | 1 << USICLK;
    start_with(put_on_backpack);
    show(usi_i2c_write(0x27, 8));
    show(usi_i2c_write(0x50, 8));
    show(USISR >> USIPF & 1);
}

PROGRAM talks_spi_by_usi(void) {
    static const uint8_t bytes[] = {0x30, 0x0C, 'U', 'S'};
    DDRB = 1 << PB1 | 1 << PB2;
    _delay_ms(50);
    for (uint8_t i = 0; i < 3 * sizeof bytes; i++) {
        USIDR = i % 3 == 0 ? (i < 6 ? 0xF8 : 0xFA) : i % 3 == 1 ? bytes[i / 3] & 0xF0 : bytes[i / 3] << 4;
        usi_bits(1 << USIOIF, 1 << USIWM0 | 1 << USICS1 | 1 << USICLK | 1 << USITC);
    }
}

#else /* the ATmega328P */

ISR(TIMER0_OVF_vect) {
    seen++;
}

EMPTY_INTERRUPT(TIMER2_OVF_vect)
EMPTY_INTERRUPT(WDT_vect)

ISR(ADC_vect) {
    seen++;
}

ISR(INT0_vect) {
    if (++seen == 3) {
        PORTD = 1 << PD2;
        __asm__ volatile("nop");
    }
}

/* Timers */

PROGRAM stopped_timer_keeps_its_count(void) {
    TCNT1 = 1000;
    TCCR1B = 1;
    __builtin_avr_delay_cycles(498);
    TCCR1B = 0;
    _delay_ms(1);
    show(TCNT1);
}

PROGRAM released_pin_rises_when_waited_on(void) {
    DDRD |= 1 << 4;
    DDRD &= ~(1 << 4);
    while (!(PIND & 1 << 4)) {
    }
    show(PIND >> 4 & 3);
}

PROGRAM one_clears_only_its_flag(void) {
    OCR0A = 10;
    OCR0B = 20;
    TCCR0B = 1;
    _delay_us(100);
    TCCR0B = 0;
    TIFR0 = 1 << OCF0A;
    show(TIFR0);
    TIFR0 |= 1 << TOV0; /* an SBI */
    show(TIFR0);
}

PROGRAM phase_correct_mode_counts_down(void) {
    ICR1 = 1000;
    TCCR1B = 1 << WGM13 | 1;
    __builtin_avr_delay_cycles(1298);
    TCCR1B = 1 << WGM13;
    show(TCNT1);
    show(TIFR1 & (1 << ICF1 | 1 << TOV1));
}

PROGRAM missed_top_runs_on_to_the_maximum(void) {
    OCR1A = 100;
    TCNT1 = 200;
    TIFR1 = 0xFF;
    TCCR1B = 1 << WGM12 | 1;
    _delay_ms(8);
    show(TIFR1 >> OCF1A & 1);
    show(TIFR1 >> OCF1A & 1);
}

PROGRAM pwm_top_waits_for_the_period(void) {
    OCR1A = 2000;
    TCCR1A = 1 << WGM11 | 1 << WGM10;
    TCCR1B = 1 << WGM13 | 1 << WGM12 | 1;
    OCR1A = 100;
    _delay_us(150);
    const uint16_t before = TCNT1;
    _delay_us(150);
    const uint16_t after = TCNT1;
    show(before > 1000);
    show(after <= 100);
}

PROGRAM timer_2_counts_a_crystal(void) {
    ASSR = 1 << AS2;
    TCCR2B = 5;
    _delay_ms(502);
    show(TCNT2);
}

PROGRAM timer_counts_a_pin(void) {
    DDRD = 1 << PD4;
    TCCR0B = 7;
    for (uint8_t i = 0; i < 10; i++) {
        PIND = 1 << PD4;
    }
    show(TCNT0);
}

/* Interrupts and sleep */

PROGRAM flag_interrupts_once_enabled(void) {
    TCCR0B = 1;
    _delay_us(100);
    TCCR0B = 0;
    sei();
    TIMSK0 = 1 << TOIE0;
    __asm__ volatile("nop");
    show(seen);
}

/* The timer overflows again in the last of the four cycles that entering the handler takes. */
PROGRAM overflow_while_its_handler_is_entered_counts(void) {
    TIMSK0 = 1 << TOIE0;
    TCCR0B = 1;
    _delay_us(100);
    __asm__ volatile("out %0, %1\n sei\n nop\n nop\n nop\n cli" ::"I"(_SFR_IO_ADDR(TCNT0)), "r"((uint8_t)249)
                     : "memory");
    show(seen);
}

PROGRAM one_instruction_follows_sei(void) {
    TIMSK0 = 1 << TOIE0;
    TCCR0B = 1;
    _delay_us(100);
    TCCR0B = 0;
    __asm__ volatile("sei\n cli" ::: "memory");
    show(seen);
    __asm__ volatile("sei\n nop\n cli" ::: "memory");
    show(seen);
}

PROGRAM low_level_interrupts_while_it_lasts(void) {
    EIMSK = 1 << INT0;
    sei();
    show(seen); /* the pin floats */
    DDRD = 1 << PD2;
    _delay_us(100);
    show(seen);
}

PROGRAM sleep_needs_its_enable_bit(void) {
    sleep_cpu();
    show(1);
}

static void sleep_in(uint8_t mode) {
    TIMSK0 = 1 << TOIE0;
    TCCR0B = 2;
    sei();
    set_sleep_mode(mode);
    sleep_mode();
    cli();
}

PROGRAM power_down_stops_the_timers(void) {
    WDTCSR = 1 << WDIE;
    sleep_in(SLEEP_MODE_PWR_DOWN);
    show(seen);
    show(WDTCSR >> WDIE & 1);
}

PROGRAM power_save_leaves_timer_2_running(void) {
    TIMSK2 = 1 << TOIE2;
    TCCR2B = 4;
    sleep_in(SLEEP_MODE_PWR_SAVE);
    show(seen);
}

PROGRAM adc_sleep_starts_a_conversion(void) {
    ADCSRA = 1 << ADEN | 1 << ADIE | 7;
    sleep_in(SLEEP_MODE_ADC);
    show(seen);
}

/* The ADC */

static uint16_t convert(uint8_t mux) {
    ADMUX = mux;
    ADCSRA |= 1 << ADEN | 1 << ADSC;
    WAIT_UNTIL(!(ADCSRA & 1 << ADSC));
    return ADC;
}

PROGRAM reads_a0_and_a1(void) {
    show(convert(0));
    show(convert(1));
    show(PINC & 3);
}

PROGRAM reads_against_references(void) {
    show(convert(14));
    show(convert(3 << REFS0 | 1));
    show(convert(1 << ADLAR | 1) >> 8);
}

PROGRAM conversions_take_25_then_13_clocks(void) {
    ADCSRA = 7;
    TCCR1B = 1;
    convert(0);
    const uint16_t first = TCNT1;
    convert(0);
    const uint16_t second = TCNT1 - first;
    show(first / 128);
    show(second / 128);
}

PROGRAM adc_runs_freely(void) {
    ADCSRA = 1 << ADEN | 1 << ADSC | 1 << ADATE | 1 << ADIE | 7;
    sei();
    _delay_us(16 * (25 + 3 * 13 + 6));
    cli();
    show(seen);
}

PROGRAM timer_triggers_the_adc(void) {
    ADCSRB = 1 << ADTS2 | 1 << ADTS1;
    ADCSRA = 1 << ADEN | 1 << ADATE | 1 << ADIE;
    TCCR1B = 1;
    sei();
    _delay_ms(8);
    show(seen);
    show(seen);
}

/* The UART, at 1600 cycles a bit */

static void start_uart(void) {
    UCSR0B = 0;
    UBRR0 = 99;
    UCSR0B = 1 << RXEN0 | 1 << TXEN0;
}

static void time_two_frames(uint8_t format) {
    UCSR0C = format;
    UCSR0A = 1 << TXC0;
    TCNT1 = 0;
    for (uint8_t i = 0; i < 2; i++) {
        WAIT_UNTIL(UCSR0A & 1 << UDRE0);
        UDR0 = 'a' + i;
    }
    WAIT_UNTIL(UCSR0A & 1 << TXC0);
    show(TCNT1 / 1600);
}

PROGRAM frames_have_their_length(void) {
    start_uart();
    TCCR1B = 1;
    time_two_frames(0x06);
    time_two_frames(0x06 | 1 << UPM01 | 1 << USBS0);
    time_two_frames(0x00);
}

PROGRAM shows_what_it_receives(void) {
    start_uart();
    for (;;) {
        WAIT_UNTIL(UCSR0A & 1 << RXC0);
        show(UDR0);
    }
}

PROGRAM uart_takes_its_pins(void) {
    DDRD = 1 << PD0;
    PORTD = 0;
    start_uart();
    _delay_us(1);
    show(PIND & 3);
}

/* Others */

PROGRAM eeprom_takes_time_and_needs_unlocking(void) {
    TCCR1B = 3;
    eeprom_write_byte(0, 42);
    eeprom_busy_wait();
    const uint16_t ticks = TCNT1;
    EEDR = 7;
    EECR |= 1 << EEPE;
    show((ticks * 8 + 50) / 100);
    show(eeprom_read_byte(0));
}

PROGRAM spif_clears_after_a_read_of_the_status(void) {
    SPCR = 1 << SPE | 1 << MSTR;
    SPDR = 0;
    _delay_us(10);
    SPDR;
    const uint8_t before = SPSR;
    SPDR;
    const uint8_t after = SPSR;
    SPCR = 0;
    show(before);
    show(after);
}

PROGRAM skips_one_word_of_adiw(void) {
    uint16_t number = 0;
    __asm__ volatile("sbrc %A0, 0\n adiw %0, 15\n adiw %0, 1" : "+w"(number));
    show(number);
}

PROGRAM survives_a_read_beyond_ram(void) {
    *(volatile uint8_t *)0x4000;
    show(1);
}

/* Waits */

PROGRAM waits_for_a_pin(void) {
    PORTC = 0x3F;
    WAIT_UNTIL(!(PINC & 1 << PC3));
    show(1);
}

PROGRAM waits_for_a_pin_between_delays(void) {
    while (!(PIND & 1 << PD6)) {
        _delay_ms(20);
    }
    show(1);
}

PROGRAM sleeps_until_a_pin_interrupts(void) {
    PORTD = 1 << PD2;
    EICRA = 1 << ISC01;
    EIMSK = 1 << INT0;
    sleep_in(SLEEP_MODE_PWR_DOWN);
    show(1);
}

PROGRAM waits_for_a_voltage(void) {
    WAIT_UNTIL(convert(2) < 100);
    show(1);
}

static uint8_t clock_chip_answers(void) {
    TWCR = 1 << TWINT | 1 << TWSTA | 1 << TWEN;
    WAIT_UNTIL(TWCR & 1 << TWINT);
    TWDR = 0x68 << 1;
    TWCR = 1 << TWINT | 1 << TWEN;
    WAIT_UNTIL(TWCR & 1 << TWINT);
    return TWSR == 0x18;
}

PROGRAM waits_for_an_i2c_chip(void) {
    WAIT_UNTIL(clock_chip_answers());
}

PROGRAM gives_up_on_an_i2c_chip(void) {
    if (!clock_chip_answers()) {
        for (;; seen++) {
            _delay_ms(10);
        }
    }
}

PROGRAM waits_for_a_stopped_timer(void) {
    WAIT_UNTIL(TIFR2 & 1 << OCF2B);
}

PROGRAM waits_for_the_spi_that_is_off(void) {
    SPDR = 0;
    WAIT_UNTIL(SPSR & 1 << SPIF);
}

PROGRAM waits_for_a_handler_that_is_off(void) {
    TCCR0B = 1;
    wdt_enable(WDTO_15MS);
    while (!seen) {
        wdt_reset();
    }
}

PROGRAM counts_presses(void) {
    for (uint8_t presses = 0;; presses += !(PIND & 1 << PD5)) {
        show(presses);
        send(0, 0x80);
        _delay_ms(50);
    }
}

PROGRAM waits_for_a_slow_timer(void) {
    TCCR1B = 5;
    WAIT_UNTIL(TCNT1 > 60000);
    show(1);
}

PROGRAM waits_for_ticks(void) {
    TIMSK0 = 1 << TOIE0;
    TCCR0B = 5;
    sei();
    WAIT_UNTIL(seen == 250);
    show(1);
}

#endif

int main(void) {
    CASE();
    for (;;) {
    }
}
