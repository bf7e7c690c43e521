/* What the peripherals hold beside their registers. A reset clears all of it. */
#ifndef LCDEMU_INPUTS_FIRMWARE_AVR_PERIPHERALS_UNIT_STATE_H
#define LCDEMU_INPUTS_FIRMWARE_AVR_PERIPHERALS_UNIT_STATE_H

#include "inputs/firmware/avr/avr_description.h"

typedef struct avr_mcu avr_mcu;

typedef struct {
    uint8_t vector;            /* 0 if the part lacks the source */
    register_bit enable, flag; /* a source without a flag has only a level */
    bool level;
    bool stays_set; /* when its handler is entered */
    void (*on_clear)(void *unit);
    void *unit;
} avr_interrupt;

typedef struct {
    avr_mcu *chip; /* NULL if it has no such port */
    unsigned number;
    uint16_t ddr;    /* PORT follows it */
    uint8_t levels;  /* as the pin interrupts last saw them */
    uint8_t watched; /* by those, or by a timer */
    uint8_t taken;   /* pins whose level a peripheral sets */
    uint8_t taken_levels;
    uint8_t outputs, inputs, open_drain; /* pins that it makes so, whatever DDR says */
} avr_port;

typedef struct {
    avr_mcu *chip; /* NULL if it has no such timer */
    const timer_layout *layout;
    unsigned number;
    /* Its clock makes `ticks` in `cycles`; no ticks while it is stopped, or counts a pin's edges. */
    uint64_t ticks, cycles;
    uint64_t counted_cycle; /* to which the rest is up to date */
    uint64_t planned_cycle; /* before which it only counts */
    uint32_t count, max, fixed_top;
    timer_flag top_register; /* TIMER_OVERFLOW for the fixed top */
    bool is_pwm, is_dual_slope, counts_down, has_buffered_values;
    uint16_t compare[AVR_COMPARE_UNITS]; /* in force */
    uint8_t high_byte;                   /* TEMP */
} avr_timer;

typedef struct {
    avr_mcu *chip; /* NULL if it has no such UART */
    const uart_layout *layout;
    unsigned number;
    uint8_t format, rate_high, received;
    bool is_sending, is_receiving;
} avr_uart;

typedef struct {
    uint8_t bytes[1024];
    unsigned start, count;
} avr_uart_queue;

typedef struct {
    bool has_converted;
    unsigned result, next_result;
} avr_adc;

typedef enum {
    TWI_IDLE,
    TWI_START,
    TWI_SEND,
    TWI_RECEIVE,
    TWI_STOP
} twi_action;

typedef struct {
    twi_action action;
    unsigned step;
    bool scl, sda;
    bool owns_bus, addressing, receiving;
    uint16_t sending, received; /* nine bits, the acknowledgement last */
    uint8_t address;            /* the latest, */
    bool was_refused;           /* and whether no chip answered to it */
} avr_twi_master;

typedef struct {
    bool busy;
    uint8_t flags_seen;
    unsigned edge;
    uint8_t byte;
    bool sck, mosi;
} avr_spi_master;

typedef struct {
    const avr_port *port; /* NULL while it is off */
    bool scl, sda, latch;
} avr_usi;

typedef struct {
    uint64_t fed_cycle, unlocked_until;
    bool wants_reset;
} avr_watchdog;

typedef enum {
    CLOCKS_RUN, /* awake or idle */
    SLEEP_FOR_ADC,
    SLEEP_POWER_SAVE,
    SLEEP_POWER_DOWN
} sleep_depth;

typedef struct {
    avr_interrupt interrupts[AVR_SOURCES];
    uint64_t requests; /* a bit for each vector that is enabled and set */
    avr_port ports[MCU_PORTS];
    avr_timer timers[AVR_TIMERS];
    avr_uart uarts[AVR_UARTS];
    avr_adc adc;
    avr_twi_master twi;
    avr_spi_master spi;
    avr_usi usi;
    avr_watchdog watchdog;
    uint64_t eeprom_unlocked_until;
    sleep_depth sleep;
} avr_units;

#endif
