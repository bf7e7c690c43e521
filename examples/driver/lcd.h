/* A driver for a two-row character LCD on a 4-bit bus. It knows nothing of lcdemu. */
#ifndef LCD_H
#define LCD_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool poll; /* ask the busy flag; without it, RW may be tied low, and these delays are used */
    uint32_t byte_us;
    uint32_t clear_us;
} lcd_pacing;

void lcd_init(lcd_pacing pacing);
void lcd_clear(void);
void lcd_move(uint8_t row, uint8_t column);
void lcd_put(uint8_t code);
void lcd_print(const char *text);

/* Defines the glyph of a code from 0 to 7, and moves to the first cell. */
void lcd_define(uint8_t code, const uint8_t rows[8]);

#endif
