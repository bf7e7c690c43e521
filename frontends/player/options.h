/* The options that every command takes, under the same names on the command line and in a spec. */
#ifndef LCDEMU_PLAYER_OPTIONS_H
#define LCDEMU_PLAYER_OPTIONS_H

#include "support/failure.h"

#include <lcdemu/lcdemu.h>

typedef struct transcript transcript;

/* A running program as the input. */
typedef struct {
    const char *const *words; /* ending in NULL; NULL if the input is a file */
    const char *folder;       /* to run it in, or NULL for ours */
    bool in_real_time;
    bool has_input;   /* it reads our standard input */
    bool is_repeated; /* the user has seen its output already */
} program_options;

/* Zero is "nothing given". Strings are borrowed, and NULL if not given. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): grouped by meaning, and there are few of them */
typedef struct {
    /* The module. */
    const char *panel; /* a name or a JSON file */
    const char *rom;   /* a name or a dump */
    bool has_chip;
    lcdemu_chip chip;
    uint32_t osc_hz;
    bool has_supply;
    lcdemu_supply supply;
    bool has_busy;
    lcdemu_busy busy;
    bool blank_ram;

    /* Its wiring. */
    bool has_bus;
    lcdemu_bus bus;
    const char *map;
    uint8_t i2c_address;
    const lcdemu_expander *expander;
    bool has_backpack;
    lcdemu_backpack backpack;
    bool low_nibble_grounded;

    /* Its state at the first edge. --power-on sets both pairs; its time is the file's own. */
    bool has_start;
    lcdemu_start start;
    bool start_mid_byte;
    bool has_power_on;
    int64_t power_on_ns;

    /* How a file is read. */
    uint64_t sample_rate_hz;
    const char *time_unit;
    const char *threshold;
    const char *encoding;

    lcdemu_rule_set allowed;

    /* Firmware. */
    const char *board;
    const char *mcu;
    uint64_t clock_hz;
    bool has_xdata;
    uint16_t xdata;
    bool has_startup;
    uint64_t startup_ns;
    const char *eeprom;
    const char *analog;
    const char *idle;
    const char *send;

    program_options program;

    uint64_t for_ns; /* the input ends here at the latest; 0 for its own end or default */
    bool endless;    /* without --for, an input that has no end of its own goes on for ever */
    const char *record;

    /* What several runs of one input share; no user gives these. Either may be NULL. */
    const struct source *like; /* that input, still open: what it found out by trial need not be found again */
    transcript *transcript;    /* only with `like`, if that `is_repeatable` and outlives this run */
} options;

typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* a placeholder for help, such as "TIME" */
    const char *help;
} option_info;

/* NULL past the last. */
const option_info *option_at(size_t index);

/* Fails on an unknown name or a bad value, listing the choices. */
bool options_set(options *given, const char *name, const char *value, failure *why);

#endif
