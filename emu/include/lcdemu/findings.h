/* Findings and timing margins: what is wrong with the traffic, and how near the rest came. */
#ifndef LCDEMU_FINDINGS_H
#define LCDEMU_FINDINGS_H

#include <lcdemu/api.h>

LCDEMU_BEGIN_DECLS

typedef enum {
    LCDEMU_NOTE,
    LCDEMU_WARNING,
    LCDEMU_ERROR
} lcdemu_severity;

typedef enum {
    LCDEMU_RULE_WRITE_WHILE_BUSY,
    LCDEMU_RULE_WRITE_DURING_RESET,
    LCDEMU_RULE_NIBBLE_SLIP,
    LCDEMU_RULE_SERIAL_FRAMING,
    LCDEMU_RULE_READ_WHILE_BUSY,
    LCDEMU_RULE_FIRMWARE_CRASH,
    LCDEMU_RULE_FIRMWARE_STUCK,
    LCDEMU_RULE_E_PULSE_WIDTH,
    LCDEMU_RULE_E_CYCLE,
    LCDEMU_RULE_ADDRESS_SETUP,
    LCDEMU_RULE_ADDRESS_HOLD,
    LCDEMU_RULE_DATA_SETUP,
    LCDEMU_RULE_DATA_HOLD,
    LCDEMU_RULE_READ_TOO_EARLY,
    LCDEMU_RULE_SCLK_HIGH,
    LCDEMU_RULE_SCLK_LOW,
    LCDEMU_RULE_SCLK_CYCLE,
    LCDEMU_RULE_CS_SETUP,
    LCDEMU_RULE_CS_HOLD,
    LCDEMU_RULE_I2C_CLOCK,
    LCDEMU_RULE_RESET_PULSE,
    LCDEMU_RULE_INIT_WAIT,
    LCDEMU_RULE_MARGINAL_WAIT,
    LCDEMU_RULE_BUS_CONTENTION,
    LCDEMU_RULE_CLOCK_WHILE_DESELECTED,
    LCDEMU_RULE_TEXT_IN_CGRAM,
    LCDEMU_RULE_OFF_GLASS,
    LCDEMU_RULE_UNDEFINED_ADDRESS,
    LCDEMU_RULE_UNDEFINED_INSTRUCTION,
    LCDEMU_RULE_UNDEFINED_CHARACTER,
    LCDEMU_RULE_UNWRITTEN_RAM,
    LCDEMU_RULE_SPLIT_CHARACTER,
    LCDEMU_RULE_STALE_READ,
    LCDEMU_RULE_NEVER_SWITCHED_ON,
    LCDEMU_RULE_READ_MISMATCH,
    LCDEMU_RULE_FASTER_THAN_DATASHEET,
    LCDEMU_RULE_NEEDS_FAST_OSCILLATOR,
    LCDEMU_RULE_COMBINED_FUNCTION_SET,
    LCDEMU_RULE_UNRESOLVED_TIMING,
    LCDEMU_RULE_START_ASSUMED,
    LCDEMU_RULE_WASTED_WAIT,
    LCDEMU_RULE_FLICKER,
    LCDEMU_RULE_WRONG_I2C_ADDRESS,
    LCDEMU_RULE_NO_TRAFFIC,
    LCDEMU_RULE_UNDRIVEN_PIN,
    LCDEMU_RULE_NEEDS_STARTUP_DELAY,
    LCDEMU_RULE_ASSUMED_CLOCK,
    LCDEMU_RULE_CUT_OFF,
    LCDEMU_RULE_OTHER_CHIPS_MEANING,
    LCDEMU_RULE_NEVER_INITIALISED,
    LCDEMU_RULE_OTHER_ROM,
    LCDEMU_RULE_UNKNOWN_GLYPH,
    LCDEMU_RULE_RW_LEFT_HIGH,
    LCDEMU_RULE_POLL_WITHOUT_RW,
    LCDEMU_RULE_BUS_WIDTH,
    LCDEMU_RULE_WRONG_BACKPACK,
    LCDEMU_RULE_STUCK_LINE,
    LCDEMU_RULE_BRIDGED_LINES,
    LCDEMU_RULE_CROSSED_WIRES,
    LCDEMU_RULE_UNKNOWN_LEVEL,
    LCDEMU_RULE_SPED_UP,
    LCDEMU_RULE_LINE_ENDING,
    LCDEMU_RULE_BACKWARD_TEXT,
    LCDEMU_RULE_BACKLIGHT_OFF,
    LCDEMU_RULE_LATIN1_TEXT,
    LCDEMU_RULE_LEFTOVER_DIGITS,
    LCDEMU_RULE_ROW_OVERRUN,
    LCDEMU_RULE_NEEDS_SLOW_HOST,
    LCDEMU_RULE_COUNT
} lcdemu_rule;

typedef struct {
    const char *name; /* "write-while-busy" */
    lcdemu_severity severity;
    const char *cause;
    const char *cure;
} lcdemu_rule_info;

/* A rule's name, cause and cure; NULL past the last rule. */
LCDEMU_SIZED const lcdemu_rule_info *lcdemu_rule_at(size_t rule);

/* The rule with this name; LCDEMU_RULE_COUNT if there is none, or for NULL. */
LCDEMU_SIZED lcdemu_rule lcdemu_rule_named(const char *name);

enum {
    LCDEMU_MAX_RULES = 256
};

/* Empty when zeroed. */
typedef struct {
    uint64_t words[LCDEMU_MAX_RULES / 64];
} lcdemu_rule_set;

LCDEMU_API void lcdemu_rule_set_add(lcdemu_rule_set *set, lcdemu_rule rule);
LCDEMU_API bool lcdemu_rule_set_has(const lcdemu_rule_set *set, lcdemu_rule rule);

/* Whether a module's configuration silences a rule, by allowing either it or an older rule that it replaces. */
LCDEMU_API bool lcdemu_rule_allowed(const lcdemu *lcd, lcdemu_rule rule);

/* What a rule's finding says about the screen. */
typedef enum {
    LCDEMU_NO_EFFECT,     /* nothing by itself, as with a margin or a remark */
    LCDEMU_ALTERS_SCREEN, /* the screen is hardly what was meant */
    LCDEMU_ROOT_CAUSE     /* it garbles the traffic, so other findings may follow from it */
} lcdemu_effect;

LCDEMU_API lcdemu_effect lcdemu_rule_effect(lcdemu_rule rule);

/* "note", "warning" or "error". */
LCDEMU_API const char *lcdemu_severity_name(lcdemu_severity severity);

enum {
    LCDEMU_FINDING_TEXT_SIZE = 240,
    LCDEMU_MAX_FINDINGS = 64,
    LCDEMU_MAX_MARGINS = 32
};

/* One cause. The time, figures and words are those of its first occurrence. */
typedef struct {
    lcdemu_rule rule;
    lcdemu_severity severity;
    uint64_t time_ns;
    uint64_t count;
    uint64_t measured_ns, required_ns;      /* both 0 unless the rule is about a duration */
    uint32_t context;                       /* from lcdemu_set_context() */
    char message[LCDEMU_FINDING_TEXT_SIZE]; /* what happened */
    char detail[LCDEMU_FINDING_TEXT_SIZE];  /* measured against required; may be empty */
    char cure[LCDEMU_FINDING_TEXT_SIZE];
} lcdemu_finding;

typedef enum {
    LCDEMU_KEPT,
    LCDEMU_UNRESOLVED, /* the sample period is too long to tell */
    LCDEMU_BROKEN
} lcdemu_verdict;

/* The tightest value seen for one limit. */
typedef struct {
    const char *name; /* "E high" */
    lcdemu_rule rule;
    lcdemu_verdict verdict;
    uint64_t time_ns;
    uint64_t tightest_ns, required_ns;
} lcdemu_margin;

typedef struct {
    size_t finding_count;
    lcdemu_finding findings[LCDEMU_MAX_FINDINGS]; /* in order of time; a cause stands for its symptoms */
    size_t margin_count;
    lcdemu_margin margins[LCDEMU_MAX_MARGINS];
    size_t errors, warnings, notes;
    uint64_t transfers;
    uint64_t lost_bytes;
    uint64_t wasted_ns;  /* fixed waits, beyond what the slowest oscillator needs */
    uint32_t min_osc_hz; /* below this, a wait that was given is too short; 0 if no wait depends on it */
    uint32_t recorded_osc_min_hz, recorded_osc_max_hz; /* what a recorded busy flag implies; 0 where unknown */

    uint64_t rule_counts[LCDEMU_MAX_RULES]; /* how often each rule fired, also where it is not listed */
    uint64_t omitted_findings;              /* those for which `findings` had no room: the latest of the mildest */
} lcdemu_report;

/* Everything found so far, judged as if the traffic ended now. */
LCDEMU_SIZED void lcdemu_get_report(const lcdemu *lcd, lcdemu_report *report);

/* How often a rule has fired so far, judged likewise. */
LCDEMU_API uint64_t lcdemu_finding_count(const lcdemu *lcd, lcdemu_rule rule);

/* Records something that only the caller can know. A NULL `message` or `detail` is empty, and a NULL `cure` is the
 * rule's own. */
LCDEMU_API void lcdemu_add_finding(lcdemu *lcd, lcdemu_rule rule, uint64_t time_ns, const char *message,
                                   const char *detail, const char *cure);

/* Sets a number that later findings carry, such as the host's program counter. */
LCDEMU_API void lcdemu_set_context(lcdemu *lcd, uint32_t context);

/* Says that the times of later pin changes are estimates, whose intervals may be off by so many percent; 0 is exact. A
 * bus limit within that error is unresolved, and a finding about a wait within it says so. */
LCDEMU_API void lcdemu_set_time_error(lcdemu *lcd, unsigned percent);
LCDEMU_API unsigned lcdemu_time_error(const lcdemu *lcd);

/* The rest serves the calls above, and is not for direct use. */

LCDEMU_API const lcdemu_rule_info *lcdemu_rule_at_sized(size_t rule, size_t known_rules);
LCDEMU_API lcdemu_rule lcdemu_rule_named_sized(const char *name, size_t known_rules);
LCDEMU_API void lcdemu_get_report_sized(const lcdemu *lcd, lcdemu_report *report, size_t size);

LCDEMU_SIZED const lcdemu_rule_info *lcdemu_rule_at(size_t rule) {
    return lcdemu_rule_at_sized(rule, LCDEMU_KNOWN_RULES);
}

LCDEMU_SIZED lcdemu_rule lcdemu_rule_named(const char *name) {
    return lcdemu_rule_named_sized(name, LCDEMU_KNOWN_RULES);
}

LCDEMU_SIZED void lcdemu_get_report(const lcdemu *lcd, lcdemu_report *report) {
    lcdemu_get_report_sized(lcd, report, LCDEMU_SIZE_OF(lcdemu_report));
}

LCDEMU_END_DECLS

#endif
