/* What the rules remember. */
#ifndef LCDEMU_CHECK_RULE_STATE_H
#define LCDEMU_CHECK_RULE_STATE_H

#include "chip/chip.h"

#include <lcdemu/config.h>
#include <lcdemu/findings.h>

enum {
    START_SETS = 3,
    LONGEST_RUN = 120,
    /* Each rule has a place for one finding; these are for rules that have several causes. */
    SPARE_FINDINGS = 20,
    FINDING_TABLE_SIZE = LCDEMU_RULE_COUNT + SPARE_FINDINGS
};

typedef struct {
    uint64_t tightest_ns, time_ns; /* tightest_ns is LCDEMU_TIME_MAX until one is seen */
    uint64_t error_ns;             /* of a bus limit's interval, if that is an estimate */
} shortest_interval;

typedef struct {
    shortest_interval seen;
    lcdemu_op after;
    uint32_t context;
} tightest_wait;

typedef struct {
    tightest_wait tightest[WAIT_KINDS][2]; /* of those not polled; by whether data came next */
    uint64_t lost_bytes, last_lost_at;
    uint64_t last_uncounted_at; /* of a nibble that was lost in 8-bit mode, which does no harm */
    uint64_t wasted_ns, fixed_wait_ns, first_wasted_at;
    uint64_t clocks; /* of a serial bus, since the last byte */
    bool power_wait_due;
    uint64_t power_at;
    uint8_t start_sets; /* 8-bit Function sets in a row at the start; START_SETS once the start is over */
    uint64_t start_gap_ns;
    uint32_t recorded_min_hz[2], recorded_max_hz[2]; /* from short and from long instructions */
} wait_history;

typedef struct {
    bool slipped;
    bool excused;      /* a lost instruction explains the slip */
    bool maybe_resync; /* a mismatched pair ended in the nibble 3, as a resynchronisation does */
    uint64_t maybe_resync_at;
    lcdemu_pins maybe_resync_pins;
    uint8_t half_wired; /* data strobes in 8-bit mode */
    /* RS or RW last changed between these two bytes, so the first was in step, and the second began so. */
    uint64_t last_sound_at, in_step_at;
    lcdemu_pins last_access; /* RS and RW of the last byte */
    bool last_was_three;     /* it ended in the nibble 3 */
    uint64_t last_byte_at;
    uint8_t steady, inverted; /* bytes in a row whose nibbles were close together, or far apart */
    uint64_t inverted_at, steady_within_ns;
} nibble_history;

/* Data bytes in a row that went to CGRAM. */
typedef struct {
    uint32_t length, text, first_text;
    uint8_t top_bits;
    bool top_bits_vary;
    uint64_t first_text_at;
    uint32_t context;
    char sample[17];
    lcdemu_transfer tail; /* the first byte of the last eight */
    uint32_t tail_context;
} cgram_run;

typedef struct {
    uint64_t count;
    lcdemu_transfer first;
    uint32_t context;
    bool one_line_mode;
    bool scrolls; /* the host has brought hidden text into view, so it means to write there */
    bool addresses[LCDEMU_DDRAM_SIZE];
} off_glass_text;

/* Bytes in a row that went to DDRAM. */
typedef struct {
    uint8_t length;
    uint8_t on_row;            /* how many of them showed on the row where it began */
    uint8_t address_after_row; /* of the first byte that did not */
    bool has_high_code;        /* one above 0x7F */
    bool has_control;          /* a code below 0x10 */
    bool backward, shifted;
    lcdemu_transfer first;
    uint32_t context;
    uint64_t last_at, last_gap_ns;
    uint8_t bytes[LONGEST_RUN];
} text_run;

/* The end of a longer number, which stays unless the program goes on to wipe it. */
typedef struct {
    bool is_set;
    uint8_t row, column, length, old_length;
    uint64_t time_ns;
    uint32_t context;
    uint8_t text[LCDEMU_MAX_COLUMNS]; /* as it reads */
} leftover;

typedef struct {
    text_run run;
    uint8_t shown[LCDEMU_MAX_ROWS][LCDEMU_MAX_COLUMNS];      /* as of the run before */
    uint8_t run_length[LCDEMU_MAX_ROWS][LCDEMU_MAX_COLUMNS]; /* of the run that last began here */
    leftover left;
    text_run with_ending; /* the first run that ended a line */
} text_history;

/* Signs that the host and the wiring disagree about RW or the width. */
typedef struct {
    uint64_t count, first_at;
    uint32_t context;
    uint8_t byte;
} sightings;

typedef struct {
    sightings open_writes;                          /* instruction 0xFF, once the module has been set up */
    sightings last_open_run;                        /* the latest of them in a row, before that too */
    uint64_t last_open_number;                      /* of its last transfer */
    sightings set_up_reads, text_reads, data_reads; /* the first two with a byte that the host put out */
    sightings whole_pairs;                          /* of nibbles, that would each be a fitting byte */
    uint64_t other_pairs;
    uint8_t function_set; /* the last */
    bool has_written, has_polled;
} bus_history;

typedef struct {
    text_history text;
    cgram_run cgram;
    off_glass_text hidden;
    bool garbled; /* an error has made the traffic meaningless, until the next Clear */
    bool was_garbled;
    bool misaligned; /* ST7920: double-byte codes are off by one, until the next address */
    bool is_utf8;    /* ST7920: likewise, and that is why */
    bool was_on, was_narrow;
    bool has_content;
    uint64_t first_content_at;
    uint32_t first_content_context;
    bool written_since_clear;
    uint8_t quick_clears;
    uint64_t cleared_at;
} write_history;

typedef struct {
    size_t count;
    uint16_t first_of[LCDEMU_RULE_COUNT]; /* 1 + the index of a rule's first finding; 0 if it has none */
    uint32_t causes[FINDING_TABLE_SIZE];
    lcdemu_finding list[FINDING_TABLE_SIZE];
} finding_table;

typedef struct {
    uint64_t watch[LIMIT_COUNT]; /* a shorter interval is either the tightest yet or broken */
    uint32_t required[LIMIT_COUNT];
    shortest_interval limits[LIMIT_COUNT];
    uint32_t context;
    wait_history waits;
    bus_history bus;
    uint64_t backlight_changed_at;
    nibble_history nibbles[LCDEMU_MAX_CONTROLLERS];
    write_history usage[LCDEMU_MAX_CONTROLLERS];
    bool allowed[LCDEMU_RULE_COUNT];
    bool allows_all;
    unsigned time_error_percent;
    finding_table findings; /* last: its unused entries are neither cleared nor copied */
} rule_state;

#endif
