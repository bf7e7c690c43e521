/* Times single calls, and prints three medians in ns: a pin change through lcdemu, the same through simavr's hd44780
 * part, and a 20x4 frame of dots. */
#include "traffic.h"

#include <sim_avr.h>
#include <sim_cycle_timers.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <parts/hd44780.h>

enum {
    CHANGES = 20000, /* few enough to stay in the cache, so that memory is not what is timed */
    PASSES = 100,
    FRAMES = 100000,
    ROUNDS = 11,
    CYCLES_PER_US = 16
};

typedef struct {
    uint64_t time_ns, cycle;
    lcdemu_pins pins;
    uint8_t irq, level;
} pin_change;

static pin_change changes[CHANGES];
static size_t change_count, strobes;

/* The part prints as it works; these take the C library's place, so that its printing is not timed. */
int __printf_chk(int flag, const char *format, ...);  // NOLINT(bugprone-reserved-identifier)
int __printf_chk(int flag, const char *format, ...) { // NOLINT(bugprone-reserved-identifier)
    (void)flag;
    (void)format;
    return 0;
}

int puts(const char *__s) { // NOLINT(bugprone-reserved-identifier)
    (void)__s;
    return 0;
}

/* One pin a call, as both would get them from an MCU. */
static bool keep(void *user, uint64_t time_ns, lcdemu_pins pins) {
    static const struct {
        lcdemu_pins pin;
        uint8_t irq;
    } wires[] = {{LCDEMU_RS, IRQ_HD44780_RS},  {LCDEMU_DB4, IRQ_HD44780_D4}, {LCDEMU_DB5, IRQ_HD44780_D5},
                 {LCDEMU_DB6, IRQ_HD44780_D6}, {LCDEMU_DB7, IRQ_HD44780_D7}, {LCDEMU_E, IRQ_HD44780_E}};
    lcdemu_pins *now = user;
    for (size_t i = 0; i < sizeof wires / sizeof wires[0]; i++) {
        if (((*now ^ pins) & wires[i].pin) != 0) {
            *now ^= wires[i].pin;
            changes[change_count++] = (pin_change){time_ns, time_ns / LCDEMU_US * CYCLES_PER_US, *now, wires[i].irq,
                                                   (*now & wires[i].pin) != 0};
        }
    }
    /* It ends on a whole byte, so that it can be played again. */
    strobes += (pins & LCDEMU_E) != 0;
    return change_count < CHANGES - 32 || strobes % 2 != 0 || (pins & LCDEMU_E) != 0;
}

static double now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static double time_ours(lcdemu *lcd, const lcdemu *fresh) {
    double spent = 0;
    for (int pass = 0; pass < PASSES; pass++) {
        lcdemu_copy(lcd, fresh);
        const double start = now_ns();
        for (size_t i = 0; i < change_count; i++) {
            lcdemu_set_pins(lcd, changes[i].time_ns, changes[i].pins);
        }
        spent += now_ns() - start;
    }
    return spent / PASSES / (double)change_count;
}

/* The part acts in a timer one cycle after E rises, so its timers are run only then. */
static double time_part(avr_t *avr, hd44780_t *part) {
    const double start = now_ns();
    for (int pass = 0; pass < PASSES; pass++) {
        const uint64_t origin = avr->cycle;
        for (size_t i = 0; i < change_count; i++) {
            avr->cycle = origin + changes[i].cycle;
            avr_raise_irq(part->irq + changes[i].irq, changes[i].level);
            if (changes[i].irq == IRQ_HD44780_E && changes[i].level != 0) {
                avr->cycle++;
                avr_cycle_timer_process(avr);
            }
        }
    }
    return (now_ns() - start) / PASSES / (double)change_count;
}

static double time_frame(const lcdemu *lcd) {
    static lcdemu_dots dots;
    const double start = now_ns();
    for (uint64_t frame = 0; frame < FRAMES; frame++) {
        lcdemu_get_dots(lcd, frame * LCDEMU_MS, &dots);
    }
    return (now_ns() - start) / FRAMES;
}

static int by_size(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double values[ROUNDS]) {
    qsort(values, ROUNDS, sizeof values[0], by_size);
    return values[ROUNDS / 2];
}

int main(void) {
    lcdemu_pins pins = 0;
    traffic_play(keep, &pins);
    lcdemu_config config;
    lcdemu_config_init(&config, "20x4");
    config.bus = LCDEMU_BUS_4BIT;
    lcdemu *lcd = lcdemu_create(&config);
    lcdemu *fresh = lcdemu_create(&config);
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    if (lcd == NULL || fresh == NULL || avr == NULL) {
        return 1;
    }
    static hd44780_t part;
    avr_init(avr);
    avr->frequency = CYCLES_PER_US * 1000000;
    hd44780_init(avr, &part, 20, 4);

    double ours[ROUNDS];
    double theirs[ROUNDS];
    double frames[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        ours[round] = time_ours(lcd, fresh);
        theirs[round] = time_part(avr, &part);
        frames[round] = time_frame(lcd);
    }
    char text[LCDEMU_ROW_TEXT_SIZE];
    if (strncmp(lcdemu_row_text(lcd, 0, text), (const char *)part.vram, 20) != 0) {
        fprintf(stderr, "the two show different text: \"%s\" and \"%.20s\"\n", text, (const char *)part.vram);
        return 1;
    }
    fprintf(stdout, "%.2f %.2f %.0f\n", median(ours), median(theirs), median(frames));
    return 0;
}
