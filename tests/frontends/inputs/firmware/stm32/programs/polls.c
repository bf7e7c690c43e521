/* A driver with RW wired, which polls the busy flag or waits. Its pulses of E are a little short for 3 V. */
#include "board.h"

enum {
    RS = PIN('B', 0),
    E = PIN('B', 1),
    RW = PIN('B', 5),
    D4 = PIN('B', 12)
};

static void spin(unsigned count) {
    for (volatile unsigned i = 0; i < count; i++) {
    }
}

static void set_data_mode(pin_mode mode) {
    for (unsigned i = 0; i < 4; i++) {
        set_mode(D4 + i, mode, 0);
    }
}

static void write_nibble(unsigned nibble) {
    BSRR(D4) = 0xF0000000 | nibble << 12;
    spin(10);
    BSRR(E) = 1 << E % 16;
    __asm__ volatile(".rept 26; nop; .endr");
    BSRR(E) = 0x10000 << E % 16;
    spin(10);
}

static int read_d7(void) {
    set_pin(E, 1);
    spin(5);
    const int level = get_pin(D4 + 3);
    set_pin(E, 0);
    spin(5);
    return level;
}

static void send(int rs, unsigned byte) {
#ifdef CASE_polling
    set_data_mode(INPUT);
    set_pin(RS, 0);
    set_pin(RW, 1);
    for (int busy = 1; busy; read_d7()) {
        busy = read_d7();
    }
    set_pin(RW, 0);
    set_data_mode(OUTPUT);
#else
    wait_ms(2);
#endif
    set_pin(RS, rs);
    write_nibble(byte >> 4);
    write_nibble(byte & 15);
}

void main(void) {
    start_board();
    set_mode(RS, OUTPUT, 0);
    set_mode(E, OUTPUT, 0);
    set_mode(RW, OUTPUT, 0);
    set_data_mode(OUTPUT);
    wait_ms(56);
    for (unsigned i = 0; i < 4; i++) {
        write_nibble(i < 3 ? 3 : 2);
        wait_ms(i == 0 ? 4 : 1);
    }
    for (const char *code = "\x28\x0C\x06\x01"; *code; code++) {
        send(0, *code);
    }
    send(1, 'G');
    send(1, 'o');
}
