/* All that the driver needs from a board. hal_lcdemu.c is the board that the tests use. */
#ifndef LCD_HAL_H
#define LCD_HAL_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    HAL_RS,
    HAL_RW,
    HAL_E
} hal_pin;

void hal_write_pin(hal_pin pin, bool high);

/* DB7-DB4, as the low four bits. */
void hal_write_data(uint8_t nibble);
uint8_t hal_read_data(void);
void hal_set_data_input(bool input);

void hal_delay_us(uint32_t us);

#endif
