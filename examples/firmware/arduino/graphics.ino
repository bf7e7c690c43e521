// Text in a frame on a 128x64 ST7920, over hardware SPI.
//
//     lcdemu watch graphics.elf --board uno --panel 128x64 --map CS=10,SID=11,SCLK=13
#include <SPI.h>

const uint8_t CS = 10;
const uint8_t COMMAND = 0xF8, DATA = 0xFA;

// At 250 kHz these 24 bits take longer than the 72 us that the byte before needs.
void send(uint8_t kind, uint8_t byte) {
    digitalWrite(CS, HIGH);
    SPI.transfer(kind);
    SPI.transfer(byte & 0xF0);
    SPI.transfer(byte << 4);
    digitalWrite(CS, LOW);
}

// The lower half of the glass continues the rows of the upper half.
void drawFrameRow(uint8_t y) {
    send(COMMAND, 0x80 | y % 32);
    send(COMMAND, 0x80 | y / 32 * 8);
    for (uint8_t x = 0; x < 16; x++) {
        send(DATA, y == 0 || y == 63 ? 0xFF : x == 0 ? 0x80 : x == 15 ? 0x01 : 0x00);
    }
}

void setup() {
    digitalWrite(CS, LOW);
    pinMode(CS, OUTPUT);
    SPI.begin();
    SPI.beginTransaction(SPISettings(250000, MSBFIRST, SPI_MODE3));
    send(COMMAND, 0x30);
    send(COMMAND, 0x0C);
    send(COMMAND, 0x01);
    delay(2);

    send(COMMAND, 0x91);
    for (const char *text = "Hardware SPI"; *text; text++) {
        send(DATA, *text);
    }

    send(COMMAND, 0x34);
    for (uint8_t y = 0; y < 64; y++) {
        drawFrameRow(y);
    }
    send(COMMAND, 0x36);
}

void loop() {
}
