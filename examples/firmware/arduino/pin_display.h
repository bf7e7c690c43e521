// A character display on six pins, with RW tied to ground: RS=12, E=11 and D4 to D7 on 5, 4, 3 and 2.
class PinDisplay : public Print {
  public:
    // There is no wait for the display's own reset: an Arduino takes longer than that to start.
    void begin() {
        for (uint8_t pin : pins) {
            pinMode(pin, OUTPUT);
        }
        for (uint8_t i = 0; i < 4; i++) {
            strobe(i < 3 ? 0x3 : 0x2);
            delayMicroseconds(4500);
        }
        send(LOW, 0x28);
        send(LOW, 0x0C);
        send(LOW, 0x06);
        send(LOW, 0x01);
        delayMicroseconds(2300);
    }

    void moveTo(uint8_t row, uint8_t column) {
        send(LOW, 0x80 + 0x40 * row + column);
    }

    size_t write(uint8_t character) override {
        send(HIGH, character);
        return 1;
    }

  private:
    enum {
        RS,
        E,
        D4
    };
    const uint8_t pins[6] = {12, 11, 5, 4, 3, 2};

    __attribute__((noinline)) void strobe(uint8_t nibble) {
        for (uint8_t bit = 0; bit < 4; bit++) {
            digitalWrite(pins[D4 + bit], nibble >> bit & 1);
        }
        digitalWrite(pins[E], HIGH);
        digitalWrite(pins[E], LOW);
    }

    void send(uint8_t rs, uint8_t byte) {
        digitalWrite(pins[RS], rs);
        strobe(byte >> 4);
        strobe(byte);
        delayMicroseconds(50);
    }
};
