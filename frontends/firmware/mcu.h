/* A running microcontroller of either family. */
#ifndef LCDEMU_FIRMWARE_MCU_H
#define LCDEMU_FIRMWARE_MCU_H

#include "firmware/target.h"

typedef struct mcu mcu;
typedef struct circuit circuit;

typedef struct {
    /* Runs every instruction that begins up to a time. */
    void (*run)(mcu *self, uint64_t until_ns);
    /* The circuit has begun to hold a pin, or has let it go. */
    void (*notice_buttons)(mcu *self);
    /* Where the program is, from place_context(). */
    uint32_t (*place)(mcu *self);
    void (*close)(mcu *self);
} mcu_type;

/* The first member of each family's own struct. */
struct mcu {
    const mcu_type *type;
    bool at_rest; /* nothing more happens unless a button changes, so any length of run is quick */
};

/* All three arguments must outlive the chip. */
typedef mcu *mcu_opener(const mcu_target *target, const firmware_image *image, circuit *board, failure *why);
mcu_opener mcs51_open, avr_open;

/* Ticks are counted from the end of the start-up delay. */
static inline uint64_t tick_time(const mcu_target *target, uint64_t ticks_per_s, uint64_t tick) {
    return target->startup_ns + tick / ticks_per_s * LCDEMU_S + tick % ticks_per_s * LCDEMU_S / ticks_per_s;
}

/* How many clock periods have begun by a time. */
static inline uint64_t clocks_begun(const mcu_target *target, uint64_t time_ns) {
    if (time_ns < target->startup_ns) {
        return 0;
    }
    const uint64_t ns = time_ns - target->startup_ns;
    return ns / LCDEMU_S * target->clock_hz + ns % LCDEMU_S * target->clock_hz / LCDEMU_S + 1;
}

#endif
