#include "lcd.h"

#include "lcd_hal.h"

enum {
    CLEAR = 0x01,
    ENTRY_LEFT_TO_RIGHT = 0x06,
    DISPLAY_OFF = 0x08,
    DISPLAY_ON = 0x0C,
    FOUR_BITS_TWO_LINES = 0x28,
    CGRAM_ADDRESS = 0x40,
    DDRAM_ADDRESS = 0x80,
    SECOND_ROW = 0x40,
    BUSY_FLAG = 0x08, /* in the first nibble of the status */
    MOST_POLLS = 10000
};

static lcd_pacing pace;

static void write_nibble(uint8_t nibble) {
    hal_write_data(nibble);
    hal_write_pin(HAL_E, true);
    hal_delay_us(1);
    hal_write_pin(HAL_E, false);
    hal_delay_us(1);
}

static uint8_t read_nibble(void) {
    hal_write_pin(HAL_E, true);
    hal_delay_us(1);
    const uint8_t nibble = hal_read_data();
    hal_write_pin(HAL_E, false);
    hal_delay_us(1);
    return nibble;
}

/* Gives up in the end, since a missing module reads as busy. */
static void poll_until_ready(void) {
    hal_set_data_input(true);
    hal_write_pin(HAL_RS, false);
    hal_write_pin(HAL_RW, true);
    bool busy = true;
    for (uint16_t polls = 0; busy && polls < MOST_POLLS; polls++) {
        busy = read_nibble() & BUSY_FLAG;
        read_nibble();
    }
    hal_write_pin(HAL_RW, false);
    hal_set_data_input(false);
}

static void send(bool data, uint8_t byte) {
    hal_write_pin(HAL_RS, data);
    write_nibble(byte >> 4);
    write_nibble(byte & 0x0F);
    if (pace.poll) {
        poll_until_ready();
    } else {
        hal_delay_us(!data && byte == CLEAR ? pace.clear_us : pace.byte_us);
    }
}

void lcd_init(lcd_pacing pacing) {
    /* Three times "8 bits" and then "4 bits" gets the nibbles in step from any state. There is no busy flag yet. */
    static const struct {
        uint8_t nibble;
        uint16_t wait_us;
    } wake_up[] = {{0x3, 4500}, {0x3, 150}, {0x3, 150}, {0x2, 150}};

    pace = pacing;
    hal_write_pin(HAL_E, false);
    hal_write_pin(HAL_RS, false);
    hal_write_pin(HAL_RW, false);
    hal_set_data_input(false);
    hal_delay_us(50000);
    for (unsigned i = 0; i < sizeof wake_up / sizeof *wake_up; i++) {
        write_nibble(wake_up[i].nibble);
        hal_delay_us(wake_up[i].wait_us);
    }
    send(false, FOUR_BITS_TWO_LINES);
    send(false, DISPLAY_OFF);
    lcd_clear();
    send(false, ENTRY_LEFT_TO_RIGHT);
    send(false, DISPLAY_ON);
}

void lcd_clear(void) {
    send(false, CLEAR);
}

void lcd_move(uint8_t row, uint8_t column) {
    send(false, (uint8_t)(DDRAM_ADDRESS | (row * SECOND_ROW + column)));
}

void lcd_put(uint8_t code) {
    send(true, code);
}

void lcd_print(const char *text) {
    while (*text != '\0') {
        lcd_put((uint8_t)*text++);
    }
}

void lcd_define(uint8_t code, const uint8_t rows[8]) {
    send(false, (uint8_t)(CGRAM_ADDRESS | code << 3));
    for (unsigned y = 0; y < 8; y++) {
        send(true, rows[y]);
    }
    lcd_move(0, 0);
}
