/* A PCF8574 backpack on two port pins.
 *
 *     lcdemu render soft_i2c.hex --mcu 8051 --panel 16x2 --map SCL=P3.6,SDA=P3.7
 */
#include "delay.h"

#define SCL P3_6
#define SDA P3_7

/* The expander's pins; the data nibble is on the upper four. */
enum {
    RS = 0x01,
    E = 0x04,
    BACKLIGHT = 0x08
};

static uint8_t address;

static void pause(void) {
    __asm__("nop");
}

static uint8_t clock_bit(uint8_t level) {
    SDA = level;
    pause();
    SCL = 1;
    pause();
    level = SDA;
    SCL = 0;
    return level;
}

/* Returns 1 if the byte was acknowledged. */
static uint8_t clock_byte(uint8_t byte) {
    for (uint8_t bit = 0x80; bit != 0; bit >>= 1) {
        clock_bit((byte & bit) != 0);
    }
    return !clock_bit(1);
}

static uint8_t expander_write(uint8_t pins) {
    SDA = 0;
    pause();
    SCL = 0;
    const uint8_t answered = clock_byte(address << 1) && clock_byte(pins | BACKLIGHT);
    SDA = 0;
    pause();
    SCL = 1;
    pause();
    SDA = 1;
    return answered;
}

static void strobe(uint8_t pins) {
    expander_write(pins);
    expander_write(pins | E);
    expander_write(pins);
}

static void send(uint8_t rs, uint8_t byte) {
    strobe(rs | (byte & 0xF0));
    strobe(rs | byte << 4);
}

void main(void) {
    static const uint8_t setup[] = {0x33, 0x32, 0x28, 0x0C, 0x06, 0x01};
    delay_us(60000);
    /* Backpacks come at one of two addresses. */
    address = 0x27;
    if (!expander_write(0)) {
        address = 0x3F;
    }
    for (uint8_t i = 0; i < sizeof setup; i++) {
        strobe(setup[i] & 0xF0);
        delay_us(4500);
        strobe(setup[i] << 4);
        delay_us(2500);
    }
    for (const char *text = address == 0x27 ? "Found at 0x27" : "Found at 0x3F"; *text; text++) {
        send(RS, *text);
    }
    PCON |= PD;
}
