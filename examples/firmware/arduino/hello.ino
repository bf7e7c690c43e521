// Counts seconds on a 16x2 display.
//
//     lcdemu watch hello.elf --board uno --panel 16x2 --map RS=12,E=11,D4=5,D5=4,D6=3,D7=2
#include "pin_display.h"

PinDisplay display;

void setup() {
    display.begin();
    display.print("Hello, glass!");
}

void loop() {
    static unsigned long seconds;
    if (millis() >= 1000 * seconds) {
        display.moveTo(1, 0);
        display.print(seconds++);
        display.print(" s");
    }
}
