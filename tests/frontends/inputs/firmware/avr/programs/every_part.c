/* Waits for an interrupt from each of a part's units, with the vectors and registers as avr-libc has them. */
#include "show_number.h"

#include <avr/interrupt.h>

#if !defined TIMSK0
#define TIMSK0 TIMSK
#endif
#if !defined TCCR0B
#define TCCR0B TCCR0
#endif
#if !defined TIMSK1
#define TIMSK1 TIMSK
#endif
#if !defined TCCR1B
#define TCCR1B TCCR1
#endif
#if defined TIM0_OVF_vect && !defined TIMER0_OVF_vect
#define TIMER0_OVF_vect TIM0_OVF_vect
#endif
#if defined TIM1_COMPA_vect && !defined TIMER1_COMPA_vect
#define TIMER1_COMPA_vect TIM1_COMPA_vect
#endif
#if defined EE_RDY_vect
#define EEPROM_VECTOR EE_RDY_vect
#elif defined EE_READY_vect
#define EEPROM_VECTOR EE_READY_vect
#else
#define EEPROM_VECTOR EEPROM_READY_vect
#endif
#if defined USART1_UDRE_vect
#define UDRE_VECTOR USART1_UDRE_vect
#define UART_CONTROL UCSR1B
#elif defined USART0_UDRE_vect && defined UCSR0B
#define UDRE_VECTOR USART0_UDRE_vect
#define UART_CONTROL UCSR0B
#elif defined UCSR0B
#define UDRE_VECTOR USART_UDRE_vect
#define UART_CONTROL UCSR0B
#elif defined USART_UDRE_vect
#define UDRE_VECTOR USART_UDRE_vect
#define UART_CONTROL UCSRB
#endif

static volatile uint8_t awaited;

#define HANDLER(vector, bit, disable)                                                                                  \
    ISR(vector) {                                                                                                      \
        awaited &= ~(bit);                                                                                             \
        disable;                                                                                                       \
    }

HANDLER(TIMER0_OVF_vect, 1, TCCR0B = 0)
HANDLER(EEPROM_VECTOR, 2, EECR = 0)
#if defined OCIE1A
HANDLER(TIMER1_COMPA_vect, 4, TCCR1B = 0)
#endif
#if defined ADC_vect
HANDLER(ADC_vect, 8, )
#endif
#if defined UDRE_VECTOR
HANDLER(UDRE_VECTOR, 16, UART_CONTROL = 0)
#endif
#if defined TWI_vect
HANDLER(TWI_vect, 32, TWCR = 0)
#endif
#if defined TIMER2_OVF_vect
#if !defined TIMSK2
#define TIMSK2 TIMSK
#define TCCR2B TCCR2
#endif
HANDLER(TIMER2_OVF_vect, 64, TCCR2B = 0)
#endif

int main(void) {
    awaited = 1 | 2;
    TIMSK0 = 1 << TOIE0;
    TCCR0B = 1;
    EECR = 1 << EERIE;
#if defined OCIE1A
    awaited |= 4;
    OCR1A = 100;
    TIMSK1 |= 1 << OCIE1A;
    TCCR1B = 1;
#endif
#if defined ADC_vect
    awaited |= 8;
    ADCSRA = 1 << ADEN | 1 << ADSC | 1 << ADIE;
#endif
#if defined UDRE_VECTOR
    awaited |= 16;
    UART_CONTROL = 0x20;
#endif
#if defined TWI_vect
    awaited |= 32;
    TWCR = 1 << TWINT | 1 << TWSTA | 1 << TWEN | 1 << TWIE;
#endif
#if defined TIMER2_OVF_vect
    awaited |= 64;
    TIMSK2 |= 1 << TOIE2;
    TCCR2B = 1;
#endif
    sei();
    _delay_ms(1);
    show(awaited);
    for (;;) {
    }
}
