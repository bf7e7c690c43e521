// Finds a PCF8574 backpack with Wire, and polls the busy flag through it.
//
//     lcdemu watch backpack.elf --board uno --panel 16x2 --bus i2c
#include <Wire.h>

// The expander's pins.
const uint8_t RS = 0x01, RW = 0x02, E = 0x04, BACKLIGHT = 0x08, DATA = 0xF0;

uint8_t address;

void setPins(uint8_t pins) {
    Wire.beginTransmission(address);
    Wire.write(pins | BACKLIGHT);
    Wire.endTransmission();
}

__attribute__((noinline)) void writeNibble(uint8_t pins) {
    setPins(pins);
    setPins(pins | E);
    setPins(pins);
}

// An expander pin is an input while it holds a 1.
uint8_t readNibble(uint8_t rs) {
    setPins(rs | RW | DATA);
    setPins(rs | RW | DATA | E);
    Wire.requestFrom(address, uint8_t(1));
    setPins(rs | RW | DATA);
    return Wire.read() & DATA;
}

uint8_t receive(uint8_t rs) {
    const uint8_t high = readNibble(rs);
    return high | readNibble(rs) >> 4;
}

void send(uint8_t rs, uint8_t byte) {
    writeNibble(rs | (byte & DATA));
    writeNibble(rs | byte << 4);
}

void command(uint8_t byte) {
    send(0, byte);
    while (receive(0) & 0x80) {
    }
}

void print(const char *text) {
    while (*text) {
        send(RS, *text++);
    }
}

void setup() {
    Wire.begin();
    for (address = 0x3F; address > 0x20; address--) {
        Wire.beginTransmission(address);
        if (Wire.endTransmission() == 0) {
            break;
        }
    }
    for (uint8_t i = 0; i < 4; i++) {
        writeNibble(i < 3 ? 0x30 : 0x20);
        delay(5);
    }
    command(0x28);
    command(0x0C);
    command(0x06);
    command(0x01);

    char digits[3];
    print("Found at 0x");
    print(itoa(address, digits, 16));
    command(0x80);
    const char first[] = {char(receive(RS)), '\0'};
    command(0xC0);
    print("Read back: ");
    print(first);
}

void loop() {
}
