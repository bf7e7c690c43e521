#include "traffic.h"

const lcdemu_pins traffic_wires[TRAFFIC_WIRES] = {LCDEMU_RS,  LCDEMU_RW,  LCDEMU_E,  LCDEMU_DB4,
                                                  LCDEMU_DB5, LCDEMU_DB6, LCDEMU_DB7};

typedef struct {
    traffic_sink *sink;
    void *user;
    uint64_t time_ns;
    bool wanted;
} driver;

static void put(driver *self, uint64_t after_us, lcdemu_pins pins) {
    self->time_ns += after_us * LCDEMU_US;
    self->wanted = self->wanted && self->sink(self->user, self->time_ns, pins);
}

static void send_nibble(driver *self, uint64_t after_us, lcdemu_pins rs, unsigned nibble) {
    put(self, after_us, rs | nibble << 4);
    put(self, 1, rs | nibble << 4 | LCDEMU_E);
    put(self, 2, rs | nibble << 4);
}

static void send_byte(driver *self, uint64_t after_us, lcdemu_pins rs, unsigned byte) {
    send_nibble(self, after_us, rs, byte >> 4);
    send_nibble(self, 2, rs, byte & 0x0F);
}

void traffic_play(traffic_sink *sink, void *user) {
    static const uint8_t rows[] = {0x80, 0xC0, 0x94, 0xD4};
    uint32_t noise = 1;
    driver self = {sink, user, 0, true};
    put(&self, 0, 0);
    send_nibble(&self, 50000, 0, 3);
    send_nibble(&self, 5000, 0, 3);
    send_nibble(&self, 200, 0, 3);
    send_nibble(&self, 60, 0, 2);
    send_byte(&self, 60, 0, 0x28);
    send_byte(&self, 60, 0, 0x0C);
    send_byte(&self, 60, 0, 0x06);
    for (size_t sent = 0; self.wanted; sent++) {
        if (sent % 20 == 0) {
            send_byte(&self, 60, 0, rows[sent / 20 % 4]);
        }
        /* A processor learns text that repeats, which would flatter every row. */
        noise = noise * 1664525U + 1013904223U;
        send_byte(&self, 60, LCDEMU_RS, ' ' + (noise >> 16) % 95);
    }
}
