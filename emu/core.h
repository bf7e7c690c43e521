/* The inside of a module. It holds no pointer into itself, so a snapshot is a copy. */
#ifndef LCDEMU_CORE_H
#define LCDEMU_CORE_H

#include "bus/bus.h"
#include "check/rule_state.h"
#include "chip/chip.h"
#include "expander/expander.h"

#include <lcdemu/module.h>

#if defined(__GNUC__)
#define RARELY(condition) __builtin_expect((condition) != 0, 0)
#define FORMAT_LIKE(format_index, first_argument) __attribute__((format(printf, format_index, first_argument)))
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#else
#define RARELY(condition) (condition)
#define ALWAYS_INLINE inline
#define NEVER_INLINE
#define FORMAT_LIKE(format_index, first_argument)
#endif

/* An edge that never came: every interval measured from it is longer than any limit. */
#define LONG_AGO (0 - LCDEMU_TIME_MAX)

/* wait_cycles in ns, at this module's oscillator. */
typedef struct {
    uint64_t busy, needed;
    uint64_t lost[2], marginal[2];
    uint64_t safe; /* `needed` at the slowest oscillator, or at this one if slower */
} wait_times;

typedef struct {
    uint8_t row, column;
} place;

/* Why no byte gets through. */
typedef enum {
    NOT_IGNORING,
    IGNORING_UNPOWERED,
    IGNORING_IN_RESET,
    IGNORING_IN_PARALLEL_MODE /* wired for serial, but PSB is high */
} ignore_reason;

typedef struct {
    size_t count;
    bool want_pins, want_transfers;
    lcdemu_observer list[LCDEMU_MAX_OBSERVERS];
} observer_list;

/* What the next characters must be like to take the way of text_shortcut.h. */
typedef struct {
    uint64_t least_gap_ns, gap_range_ns; /* after the byte before; the range is 0 while the shortcut is closed */
    uint64_t needed_ns;                  /* before a first nibble */
    size_t ac_above_cell;
    uint8_t last_ac; /* of the line */
    uint8_t end_ac;  /* the first that goes the long way */
    bool sums_waits;
} text_shortcut;

struct lcdemu {
    observer_list observers; /* first, since a snapshot leaves it out */

    uint64_t now;
    lcdemu_pins given;        /* as the host last gave them */
    lcdemu_pins pins;         /* as the module sees them */
    lcdemu_pins wired, fixed; /* pins = given & wired | fixed */
    lcdemu_pins last_wires;   /* as last told to the observers */
    route route;
    ignore_reason ignoring;
    bool started;
    bool takes_short_path; /* known to have started, and not to be watched pin by pin */
    bool backlight;
    uint64_t reset_fell;
    uint64_t transfers;
    text_shortcut shortcut;
    parallel_bus parallel;
    serial_bus serial;
    i2c_target i2c;
    backpack_state backpack;

    const chip_profile *profile;
    const lcdemu_rom *rom;
    const lcdemu_expander *expander;
    size_t known_rules; /* how many there were when the module's maker was built */
    unsigned controllers;
    uint32_t osc_hz;
    uint64_t address_delay_ns;
    wait_times waits[WAIT_KINDS];
    place places[LCDEMU_MAX_CONTROLLERS][LCDEMU_DDRAM_SIZE]; /* where each address shows, unshifted */
    lcdemu_config config;

    chip chips[LCDEMU_MAX_CONTROLLERS];
    rule_state check; /* last, since a snapshot leaves out its unused findings */
};

/* A read, as the bus saw it. */
typedef struct {
    bool data;
    bool accidental;            /* E was high from the start, as it is while the host's pins float */
    uint8_t model;              /* the model's answer */
    uint8_t recorded;           /* a real module's */
    uint8_t known;              /* the bits of it that were recorded */
    uint64_t asked_ns, flag_ns; /* the rise and the fall of the pulse that carried BF */
} bus_read;

/* Bytes arrive here from every bus, at the module's time. `began_ns` is when the first nibble came. */
bool lcdemu_take_write(lcdemu *lcd, unsigned controller, bool data, uint8_t byte, uint64_t began_ns);
void lcdemu_take_read(lcdemu *lcd, unsigned controller, const bus_read *read);
void lcdemu_take_spare_strobe(lcdemu *lcd, unsigned controller, uint8_t nibble);
void lcdemu_take_signal(lcdemu *lcd, lcdemu_op op, bool level);

/* Power arrives, or the reset pin lets go. The time may wrap below zero. */
void lcdemu_power_on(lcdemu *lcd, uint64_t time_ns);
void lcdemu_end_reset(lcdemu *lcd, uint64_t time_ns);

/* The controllers fall back to their reset state. */
void lcdemu_begin_reset(lcdemu *lcd);

/* A time that may have wrapped below zero, as one that has not. */
static inline uint64_t not_before_zero(uint64_t time_ns) {
    return time_ns > 2 * LCDEMU_TIME_MAX ? 0 : time_ns;
}

/* For whatever else happens to a controller, or to what the rules know of its text. */
static inline void close_text_shortcut(lcdemu *lcd) {
    lcd->shortcut.gap_range_ns = 0;
}

static inline void advance_to(lcdemu *lcd, uint64_t time_ns) {
    if (time_ns > lcd->now) {
        lcd->now = time_ns < LCDEMU_TIME_MAX ? time_ns : LCDEMU_TIME_MAX;
    }
}

/* Whether an interval, measured on this capture, was surely shorter than another. */
static inline bool proven_shorter(const lcdemu *lcd, uint64_t measured_ns, uint64_t required_ns) {
    return measured_ns < required_ns && required_ns - measured_ns >= lcd->config.sample_period_ns;
}

static inline bool has_backpack(const lcdemu *lcd) {
    return lcd->config.bus == LCDEMU_BUS_I2C;
}

static inline bool has_four_lines(const lcdemu *lcd) {
    return lcd->config.bus == LCDEMU_BUS_4BIT || has_backpack(lcd);
}

/* Whether a controller takes DB3-DB0 although the host has not wired them. */
static inline bool reads_unwired_pins(const lcdemu *lcd, const chip *self) {
    return self->reg.eight_bit && !self->serial && has_four_lines(lcd);
}

#endif
