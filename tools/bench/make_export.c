/* Saves the benchmark's traffic as Saleae's binary export, version 0, in the working folder.
 *
 *     bench_make_export SECONDS
 */
#include "traffic.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    FILE *out;
    lcdemu_pins wire, level;
    uint64_t end_ns, flips;
} channel;

static void put_little(FILE *out, uint64_t value, size_t size) {
    for (size_t i = 0; i < size; i++, value >>= 8) {
        putc((int)(value & 0xFF), out);
    }
}

static void put_time(FILE *out, uint64_t time_ns) {
    const double seconds = (double)time_ns / 1e9;
    uint64_t bits = 0;
    memcpy(&bits, &seconds, sizeof bits);
    put_little(out, bits, sizeof bits);
}

static void put_head(const channel *self) {
    fputs("<SALEAE>", self->out);
    put_little(self->out, 0, 4); /* the version */
    put_little(self->out, 0, 4); /* digital */
    put_little(self->out, 0, 4); /* the first level */
    put_time(self->out, 0);
    put_time(self->out, self->end_ns);
    put_little(self->out, self->flips, 8);
}

static bool take_change(void *user, uint64_t time_ns, lcdemu_pins pins) {
    channel *self = user;
    if (time_ns < self->end_ns && (pins & self->wire) != self->level) {
        self->level ^= self->wire;
        self->flips++;
        put_time(self->out, time_ns);
    }
    return time_ns < self->end_ns;
}

static bool save_channel(int number, uint64_t end_ns) {
    char name[32];
    snprintf(name, sizeof name, "digital_%d.bin", number);
    channel self = {.out = fopen(name, "wb"), .wire = traffic_wires[number], .end_ns = end_ns};
    if (self.out == NULL) {
        return false;
    }
    put_head(&self);
    traffic_play(take_change, &self);
    /* Only now is the number of flips known. */
    const bool is_whole = fseek(self.out, 0, SEEK_SET) == 0 && !ferror(self.out);
    put_head(&self);
    return fclose(self.out) == 0 && is_whole;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: bench_make_export SECONDS\n", stderr);
        return 2;
    }
    for (int i = 0; i < TRAFFIC_WIRES; i++) {
        if (!save_channel(i, strtoull(argv[1], NULL, 10) * LCDEMU_S)) {
            perror("bench_make_export");
            return 1;
        }
    }
    return 0;
}
