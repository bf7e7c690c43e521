/* The rules, as the buses and the chips call on them. Each acts at the module's time. */
#ifndef LCDEMU_CHECK_CHECK_H
#define LCDEMU_CHECK_CHECK_H

#include "chip/names.h"
#include "core.h"

/* Findings. Occurrences of one rule with the same `cause` are one finding.
 *
 *     if (lcdemu_is_news(lcd, rule, cause)) { draft, word, then lcdemu_file(lcd, &draft, cause); }
 *
 * lcdemu_is_news() counts a repeat itself, so words are only made once. */
bool lcdemu_is_news(lcdemu *lcd, lcdemu_rule rule, uint32_t cause);
lcdemu_finding lcdemu_draft(const lcdemu *lcd, lcdemu_rule rule, uint64_t time_ns);
void lcdemu_word(char text[LCDEMU_FINDING_TEXT_SIZE], const char *format, ...) FORMAT_LIKE(2, 3);
void lcdemu_file(lcdemu *lcd, const lcdemu_finding *finding, uint32_t cause);

/* The three steps at once, for fixed words. `detail` and `cure` may be NULL. */
void lcdemu_find(lcdemu *lcd, lcdemu_rule rule, uint32_t cause, const char *message, const char *detail,
                 const char *cure);

/* As lcdemu_is_news(), but a milder finding with this cause gives way. */
bool lcdemu_escalate(lcdemu *lcd, lcdemu_rule rule, uint32_t cause, lcdemu_severity severity);

/* Drops the findings since a time that a garbled bus would explain. */
void lcdemu_retract(lcdemu *lcd, uint64_t after_ns);

/* Adds to a report something that needs hindsight, or counts it into the rule's finding if there is one. */
void lcdemu_conclude(const lcdemu *lcd, lcdemu_report *report, const lcdemu_finding *finding);

/* Words, for use within one expression. */
typedef struct {
    char text[LCDEMU_MEANING_SIZE];
} phrase;
phrase lcdemu_time_phrase(uint64_t ns);
phrase lcdemu_rate_phrase(uint64_t hz);
phrase lcdemu_byte_phrase(const lcdemu *lcd, const lcdemu_transfer *transfer); /* "'A' (0x41)", "Clear (0x01)" */
const char *lcdemu_wait_name(lcdemu_op after);                                 /* "Clear", "a data write" */
#define TIME(ns) (lcdemu_time_phrase(ns).text)
#define WAIT(ns) TIME(whole_microseconds(ns))
#define RATE(hz) (lcdemu_rate_phrase(hz).text)
#define BYTE(lcd, transfer) (lcdemu_byte_phrase(lcd, transfer).text)

/* A wait that a cure asks for is rounded up, so that following the advice is enough. */
static inline uint64_t whole_microseconds(uint64_t ns) {
    return (ns + LCDEMU_US - 1) / LCDEMU_US * LCDEMU_US;
}

/* Timing limits. */
void lcdemu_limits_start(lcdemu *lcd);
void lcdemu_limit_approached(lcdemu *lcd, limit which, uint64_t ns);
void lcdemu_limits_conclude(const lcdemu *lcd, lcdemu_report *report);
void lcdemu_unresolved_conclude(const lcdemu *lcd, lcdemu_report *report);
lcdemu_verdict lcdemu_judge(uint64_t measured_ns, uint64_t required_ns, uint64_t period_ns);

static inline void measure(lcdemu *lcd, limit which, uint64_t ns) {
    if (RARELY(ns < lcd->check.watch[which])) {
        lcdemu_limit_approached(lcd, which, ns);
    }
}

/* Waits between bytes. The first two say whether the controller takes the byte. */
bool lcdemu_write_is_in_time(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer, uint64_t began_ns);
bool lcdemu_read_is_in_time(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer);
void lcdemu_lose_to_deafness(lcdemu *lcd, const lcdemu_transfer *transfer);
void lcdemu_check_start(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer);
/* All ones or all zeros, before anything else, is a host's pins settling as it starts. */
bool lcdemu_is_settling(const lcdemu *lcd, const lcdemu_transfer *transfer);
void lcdemu_pace_start(lcdemu *lcd);
void lcdemu_pace(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer);
void lcdemu_pace_conclude(const lcdemu *lcd, lcdemu_report *report);

/* Recorded answers. */
void lcdemu_weigh_status(lcdemu *lcd, chip *self, const reading *read);
void lcdemu_weigh_data(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer, const reading *read);
void lcdemu_answers_conclude(const lcdemu *lcd, lcdemu_report *report);

/* Nibble pairing. */
void lcdemu_check_pair(lcdemu *lcd, unsigned controller, const strobe_line *line, lcdemu_pins second);
void lcdemu_check_half_wired_data(lcdemu *lcd, unsigned controller);

/* Legal traffic that is hardly what was meant. */
#define LONG_PAUSE_NS (250 * LCDEMU_MS)
void lcdemu_check_usage(lcdemu *lcd, const lcdemu_transfer *transfer, oddity odd);
void lcdemu_check_pause(lcdemu *lcd, unsigned controller); /* the screen has stood for LONG_PAUSE_NS */
void lcdemu_mark_garbled(lcdemu *lcd, unsigned controller);
void lcdemu_usage_conclude(const lcdemu *lcd, lcdemu_report *report);
void lcdemu_check_oddity(lcdemu *lcd, const lcdemu_transfer *transfer, oddity odd);
void lcdemu_check_encoding(lcdemu *lcd, const lcdemu_transfer *transfer);
void lcdemu_follow_cgram(lcdemu *lcd, const lcdemu_transfer *transfer);
bool lcdemu_judge_i2c_address(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);
bool lcdemu_judge_cgram(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);
void lcdemu_hide_text(lcdemu *lcd, const lcdemu_transfer *transfer);
void lcdemu_reveal_text(lcdemu *lcd, const lcdemu_transfer *transfer);
bool lcdemu_judge_hidden_text(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);
bool lcdemu_judge_unwritten(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding);

#endif
