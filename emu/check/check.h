/* The rules, as the buses and the chips call on them. Each acts at the module's time. */
#ifndef LCDEMU_CHECK_CHECK_H
#define LCDEMU_CHECK_CHECK_H

#include "chip/names.h"
#include "core.h"

/* Bit n is set if some of what a rule finds is rule n to an older program. */
uint64_t lcdemu_replaced_rules(lcdemu_rule rule);

/* Causes and their symptoms. */
bool lcdemu_follows_from_garbling(lcdemu_rule rule);
bool lcdemu_hides_symptoms(lcdemu_rule rule);
void lcdemu_drop_symptoms(lcdemu_report *report);

/* A rule as the module's maker knows it: itself, the first that it replaces, or LCDEMU_RULE_COUNT for neither. */
lcdemu_rule lcdemu_rule_for_caller(const lcdemu *lcd, lcdemu_rule rule);
void lcdemu_init_allowed_rules(lcdemu *lcd);

/* Findings. Occurrences of one rule with the same `cause` are one finding.
 *
 *     if (lcdemu_is_new_finding(lcd, rule, cause)) {
 *         lcdemu_finding finding = lcdemu_draft_finding(lcd, rule, lcd->now);
 *         lcdemu_format(finding.message, ...);
 *         lcdemu_record_finding(lcd, &finding, cause);
 *     }
 *
 * lcdemu_is_new_finding() counts a repeat itself, so the text is formatted only once. */
bool lcdemu_is_new_finding(lcdemu *lcd, lcdemu_rule rule, uint32_t cause);
lcdemu_finding lcdemu_draft_finding(const lcdemu *lcd, lcdemu_rule rule, uint64_t time_ns);
void lcdemu_format(char text[LCDEMU_FINDING_TEXT_SIZE], const char *format, ...) FORMAT_LIKE(2, 3);
void lcdemu_record_finding(lcdemu *lcd, const lcdemu_finding *finding, uint32_t cause);

/* The three steps at once, for text that needs no formatting. `detail` and `cure` may be NULL. */
void lcdemu_record_fixed_text(lcdemu *lcd, lcdemu_rule rule, uint32_t cause, const char *message, const char *detail,
                              const char *cure);

/* As lcdemu_is_new_finding(), but a milder finding with this cause gives way. */
bool lcdemu_is_worse_finding(lcdemu *lcd, lcdemu_rule rule, uint32_t cause, lcdemu_severity severity);

/* Drops the findings since a time that a garbled bus would explain. */
void lcdemu_drop_garbling_symptoms(lcdemu *lcd, uint64_t after_ns);

/* Adds to a report something that needs hindsight, or counts it into the rule's finding if there is one. */
void lcdemu_add_to_report(const lcdemu *lcd, lcdemu_report *report, const lcdemu_finding *finding);

/* Text, for use within one expression. */
typedef struct {
    char text[LCDEMU_MEANING_SIZE];
} short_text;
short_text lcdemu_format_time(uint64_t ns);
short_text lcdemu_format_rate(uint64_t hz);
short_text lcdemu_format_byte(const lcdemu *lcd, const lcdemu_transfer *transfer); /* "'A' (0x41)", "Clear (0x01)" */
const char *lcdemu_wait_name(lcdemu_op after);                                     /* "Clear", "a data write" */
short_text lcdemu_format_text(const uint8_t *bytes, size_t count);                 /* ASCII; a ? for any other code */
#define TEXT_OF(bytes, count) (lcdemu_format_text(bytes, count).text)
#define TIME(ns) (lcdemu_format_time(ns).text)
#define WAIT(ns) TIME(whole_microseconds(ns))
#define RATE(hz) (lcdemu_format_rate(hz).text)
#define BYTE(lcd, transfer) (lcdemu_format_byte(lcd, transfer).text)

/* A wait that a cure asks for is rounded up, so that following the advice is enough. */
static inline uint64_t whole_microseconds(uint64_t ns) {
    return (ns + LCDEMU_US - 1) / LCDEMU_US * LCDEMU_US;
}

static inline bool is_digit(unsigned byte) {
    return byte >= '0' && byte <= '9';
}

static inline bool is_small_letter(unsigned byte) {
    return byte >= 'a' && byte <= 'z';
}

static inline bool is_letter(unsigned byte) {
    return is_small_letter(byte | 0x20);
}

/* Timing limits. */
void lcdemu_init_timing_limits(lcdemu *lcd);
void lcdemu_limit_approached(lcdemu *lcd, limit which, uint64_t ns);
void lcdemu_report_timing_margins(const lcdemu *lcd, lcdemu_report *report);
void lcdemu_report_unresolved_timing(const lcdemu *lcd, lcdemu_report *report);
lcdemu_verdict lcdemu_judge_interval(uint64_t measured_ns, uint64_t required_ns, uint64_t period_ns);

static inline uint64_t estimate_error_ns(const lcdemu *lcd, uint64_t interval_ns) {
    return interval_ns * lcd->check.time_error_percent / 100;
}

static inline void measure(lcdemu *lcd, limit which, uint64_t ns) {
    if (RARELY(ns < lcd->check.watch[which])) {
        lcdemu_limit_approached(lcd, which, ns);
    }
}

/* Waits between bytes. The first two say whether the controller takes the byte. */
#define LONGEST_SHORT_WAIT_NS (6 * LCDEMU_MS)
bool lcdemu_write_is_in_time(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer, uint64_t began_ns);
bool lcdemu_read_is_in_time(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer);
void lcdemu_report_uncounted_strobe(lcdemu *lcd, unsigned controller, bool second);
void lcdemu_report_whole_byte_start(lcdemu *lcd);
void lcdemu_report_ignored_write(lcdemu *lcd, const lcdemu_transfer *transfer);
void lcdemu_check_init_waits(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer);
/* All ones or all zeros, before anything else, is a host's pins settling as it starts. */
bool lcdemu_is_startup_glitch(const lcdemu *lcd, const lcdemu_transfer *transfer);
void lcdemu_init_fixed_waits(lcdemu *lcd);
void lcdemu_report_fixed_waits(const lcdemu *lcd, lcdemu_report *report);

/* Reads, and what a real module answered to them. */
void lcdemu_check_status_read(lcdemu *lcd, chip *self, const bus_read *read);
void lcdemu_check_data_read(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer, const bus_read *read);
void lcdemu_report_recorded_oscillator(const lcdemu *lcd, lcdemu_report *report);

/* Legal traffic that is hardly what was meant. */
#define LONG_PAUSE_NS (250 * LCDEMU_MS)
void lcdemu_check_mistakes(lcdemu *lcd, const lcdemu_transfer *transfer, byte_fault fault);
void lcdemu_check_pause(lcdemu *lcd, unsigned controller); /* the screen has stood for LONG_PAUSE_NS */
void lcdemu_mark_garbled(lcdemu *lcd, unsigned controller);
void lcdemu_report_mistakes(const lcdemu *lcd, lcdemu_report *report);
void lcdemu_report_byte_fault(lcdemu *lcd, const lcdemu_transfer *transfer, byte_fault fault);
void lcdemu_check_wide_text(lcdemu *lcd, const lcdemu_transfer *transfer);
void lcdemu_follow_cgram(lcdemu *lcd, const lcdemu_transfer *transfer);
bool lcdemu_judge_i2c_address(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);
bool lcdemu_judge_cgram(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);
void lcdemu_note_off_glass_text(lcdemu *lcd, const lcdemu_transfer *transfer);
void lcdemu_check_text_brought_back(lcdemu *lcd, const lcdemu_transfer *transfer);
bool lcdemu_judge_off_glass_text(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);
bool lcdemu_judge_unwritten(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);

/* Where this chip or its ROM is not the one that the driver was written for. */
bool lcdemu_judge_other_meaning(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);
bool lcdemu_judge_initialisation(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);
void lcdemu_report_rom_choice(const lcdemu *lcd, lcdemu_report *report);
static inline void add_sighting(const lcdemu *lcd, sightings *seen, uint8_t byte) {
    if (seen->count++ == 0) {
        *seen = (sightings){.count = 1, .first_at = lcd->now, .context = lcd->check.context, .byte = byte};
    }
}

static inline lcdemu_finding draft_for_sightings(const lcdemu *lcd, const sightings *seen, lcdemu_rule rule) {
    lcdemu_finding finding = lcdemu_draft_finding(lcd, rule, seen->first_at);
    finding.count = seen->count;
    finding.context = seen->context;
    return finding;
}

/* Misuse of RW or of the bus's width. */
void lcdemu_note_open_bus_write(lcdemu *lcd, const lcdemu_transfer *transfer); /* instruction 0xFF */
void lcdemu_check_read_pins(lcdemu *lcd, unsigned controller, lcdemu_pins pins, uint8_t answer);
void lcdemu_check_pair_on_eight_lines(lcdemu *lcd, lcdemu_pins first, lcdemu_pins second);
void lcdemu_report_too_few_lines(lcdemu *lcd, unsigned controller);
bool lcdemu_judge_rw_level(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);
bool lcdemu_judge_polls_as_writes(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);
bool lcdemu_judge_whole_bytes(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);

/* Text that does not show as it was meant. A run is judged when it ends, and a report judges the one under way. */
typedef bool finding_judge(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);
void lcdemu_start_text_run(lcdemu *lcd, const lcdemu_transfer *transfer);
void lcdemu_end_text_run(lcdemu *lcd, unsigned controller);
static inline void append_to_text_run(text_run *run, uint64_t now, uint64_t gap_ns, uint8_t byte) {
    if (RARELY(byte < 0x10 || byte >= 0x80)) {
        run->has_control |= byte < 0x10;
        run->has_high_code |= byte >= 0x80;
    }
    run->last_gap_ns = gap_ns;
    run->last_at = now;
    run->bytes[run->length++] = byte;
}

lcdemu_finding lcdemu_draft_for_run(const lcdemu *lcd, const text_run *run, lcdemu_rule rule);
void lcdemu_note_number(lcdemu *lcd, unsigned controller);
finding_judge lcdemu_judge_utf8, lcdemu_judge_latin1, lcdemu_judge_direction, lcdemu_judge_row_overrun,
    lcdemu_judge_leftover;
bool lcdemu_judge_line_ending(const lcdemu *lcd, const text_run *run, lcdemu_finding *finding);
/* The first line ending so far that the program has not explained by drawing its glyph. */
finding_judge lcdemu_judge_any_line_ending;

#endif
