/* Times lcdemu_write() on a 20x4 that is redrawn, and prints the median and the fastest round in ns: with every rule
 * on, and then with every rule allowed and the busy time ignored. It uses only what release 0.1 has, so that it can be
 * built against that. */
#include <lcdemu/lcdemu.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    COLUMNS = 20,
    ROWS = 4,
    FRAMES = 1000,
    ROUNDS = 1001
};

static const char *const texts[ROWS] = {"Boiler        61.5 C", "Return        48.0 C", "Pump on   valve 40 %",
                                        "Next start at  06:30"};

static double now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static double time_frames(lcdemu *lcd) {
    static const uint8_t row_addresses[ROWS] = {0x80, 0xC0, 0x94, 0xD4};
    const uint64_t byte_ns = 60 * LCDEMU_US;
    uint64_t time_ns = lcdemu_now(lcd) + 5 * LCDEMU_MS;
    const double start = now_ns();
    for (int frame = 0; frame < FRAMES; frame++) {
        for (int row = 0; row < ROWS; row++) {
            lcdemu_write(lcd, 0, time_ns += byte_ns, false, row_addresses[row]);
            for (int column = 0; column < COLUMNS; column++) {
                lcdemu_write(lcd, 0, time_ns += byte_ns, true, (uint8_t)texts[row][column]);
            }
        }
    }
    return (now_ns() - start) / (FRAMES * ROWS * (COLUMNS + 1));
}

static int by_size(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* False if the screen is not as it was written. */
static bool time_bytes(bool checked) {
    static const uint8_t start_up[] = {0x30, 0x30, 0x30, 0x38, 0x0C, 0x06, 0x01};
    lcdemu_config config;
    lcdemu_config_init(&config, "20x4");
    config.bus = LCDEMU_BUS_8BIT;
    if (!checked) {
        config.allowed_rules = UINT64_MAX;
        config.busy = LCDEMU_BUSY_IGNORE;
    }
    lcdemu *lcd = lcdemu_create(&config);
    for (size_t i = 0; i < sizeof start_up; i++) {
        lcdemu_write(lcd, 0, (60 + 5 * i) * LCDEMU_MS, false, start_up[i]);
    }
    double times[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        times[round] = time_frames(lcd);
    }
    char text[LCDEMU_ROW_TEXT_SIZE];
    const bool is_right = strcmp(lcdemu_row_text(lcd, ROWS - 1, text), texts[ROWS - 1]) == 0;
    lcdemu_destroy(lcd);
    qsort(times, ROUNDS, sizeof times[0], by_size);
    printf("%.1f %.1f%c", times[ROUNDS / 2], times[0], checked ? ' ' : '\n');
    return is_right;
}

int main(void) {
    if (!time_bytes(true) || !time_bytes(false)) {
        fputs("the screen does not show what was written\n", stderr);
        return 1;
    }
    return 0;
}
