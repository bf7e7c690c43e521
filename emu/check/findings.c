/* The table of findings: one entry a cause, however often it occurs. */
#include "check/check.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool has_room_for_another_cause(const finding_table *table) {
    size_t rules = 0;
    for (size_t rule = 0; rule < LCDEMU_RULE_COUNT; rule++) {
        rules += table->first_of[rule] != 0;
    }
    return table->count - rules < SPARE_FINDINGS;
}

/* Each rule keeps a place of its own; when the spare ones run out, its causes share it. */
static lcdemu_finding *earlier_finding(finding_table *table, lcdemu_rule rule, uint32_t cause) {
    if (table->first_of[rule] == 0) {
        return NULL;
    }
    const size_t first = table->first_of[rule] - 1U;
    for (size_t i = first; i < table->count; i++) {
        if (table->causes[i] == cause && table->list[i].rule == rule) {
            return &table->list[i];
        }
    }
    return has_room_for_another_cause(table) ? NULL : &table->list[first];
}

static void announce(const lcdemu *lcd, const lcdemu_finding *finding, uint64_t time_ns) {
    lcdemu_finding renumbered;
    if (RARELY((size_t)finding->rule >= lcd->known_rules)) {
        renumbered = *finding;
        renumbered.rule = lcdemu_rule_for_caller(lcd, finding->rule);
        finding = &renumbered;
    }
    for (size_t i = 0; i < lcd->observers.count; i++) {
        const lcdemu_observer *observer = &lcd->observers.list[i];
        if (observer->on_finding != NULL) {
            observer->on_finding(observer->user, finding, time_ns);
        }
    }
}

bool lcdemu_is_new_finding(lcdemu *lcd, lcdemu_rule rule, uint32_t cause) {
    if (lcd->check.allowed[rule]) {
        return false;
    }
    lcdemu_finding *earlier = earlier_finding(&lcd->check.findings, rule, cause);
    if (earlier != NULL) {
        earlier->count++;
        announce(lcd, earlier, lcd->now);
    }
    return earlier == NULL;
}

lcdemu_finding lcdemu_draft_finding(const lcdemu *lcd, lcdemu_rule rule, uint64_t time_ns) {
    const lcdemu_rule_info *info = lcdemu_rule_at(rule);
    lcdemu_finding finding = {
        .rule = rule, .severity = info->severity, .time_ns = time_ns, .count = 1, .context = lcd->check.context};
    lcdemu_format(finding.cure, "%s", info->cure);
    return finding;
}

/* Text that had to be cut must not end in part of a character. */
static void trim_partial_character(char *text) {
    size_t end = strlen(text);
    while (end > 0 && (text[end - 1] & 0xC0) == 0x80) {
        end--;
    }
    text[end > 0 && (text[end - 1] & 0x80) != 0 ? end - 1 : end] = '\0';
}

void lcdemu_format(char text[LCDEMU_FINDING_TEXT_SIZE], const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(text, LCDEMU_FINDING_TEXT_SIZE, format, arguments) >= LCDEMU_FINDING_TEXT_SIZE) {
        trim_partial_character(text);
    }
    va_end(arguments);
}

static void admit_time_error(const lcdemu *lcd, lcdemu_finding *finding) {
    const uint64_t measured = finding->measured_ns, required = finding->required_ns;
    if (measured != 0 && measured < required && required - measured < estimate_error_ns(lcd, required)) {
        char detail[LCDEMU_FINDING_TEXT_SIZE];
        lcdemu_format(detail, "%s If a loop times this wait, that is within the %u%% error of its estimate.",
                      finding->detail, lcd->check.time_error_percent);
        memcpy(finding->detail, detail, sizeof detail);
    }
}

void lcdemu_record_finding(lcdemu *lcd, const lcdemu_finding *finding, uint32_t cause) {
    if (lcd->check.allowed[finding->rule]) {
        return;
    }
    finding_table *table = &lcd->check.findings;
    lcdemu_finding *entry = earlier_finding(table, finding->rule, cause);
    if (entry != NULL) {
        entry->count += finding->count;
    } else {
        table->causes[table->count] = cause;
        entry = &table->list[table->count++];
        *entry = *finding;
        admit_time_error(lcd, entry);
        if (table->first_of[finding->rule] == 0) {
            table->first_of[finding->rule] = (uint16_t)table->count;
        }
    }
    announce(lcd, entry, finding->time_ns);
}

static void record_with_text(lcdemu *lcd, lcdemu_finding *finding, uint32_t cause, const char *const words[3]) {
    char *const fields[] = {finding->message, finding->detail, finding->cure};
    for (size_t i = 0; i < 3; i++) {
        if (words[i] != NULL) {
            lcdemu_format(fields[i], "%s", words[i]);
        }
    }
    lcdemu_record_finding(lcd, finding, cause);
}

void lcdemu_record_fixed_text(lcdemu *lcd, lcdemu_rule rule, uint32_t cause, const char *message, const char *detail,
                              const char *cure) {
    if (lcdemu_is_new_finding(lcd, rule, cause)) {
        lcdemu_finding finding = lcdemu_draft_finding(lcd, rule, lcd->now);
        record_with_text(lcd, &finding, cause, (const char *const[]){message, detail, cure});
    }
}

void lcdemu_add_finding(lcdemu *lcd, lcdemu_rule rule, uint64_t time_ns, const char *message, const char *detail,
                        const char *cure) {
    if (lcd != NULL && (size_t)rule < lcd->known_rules) {
        lcdemu_finding finding = lcdemu_draft_finding(lcd, rule, time_ns);
        record_with_text(lcd, &finding, UINT32_MAX, (const char *const[]){message, detail, cure});
    }
}

void lcdemu_set_context(lcdemu *lcd, uint32_t context) {
    if (lcd == NULL) {
        return;
    }
    lcd->check.context = context;
}

unsigned lcdemu_time_error(const lcdemu *lcd) {
    return lcd != NULL ? lcd->check.time_error_percent : 0;
}

void lcdemu_set_time_error(lcdemu *lcd, unsigned percent) {
    if (lcd != NULL) {
        lcd->check.time_error_percent = percent < 100 ? percent : 100;
    }
}

static void drop(finding_table *table, size_t index) {
    table->count--;
    memmove(&table->list[index], &table->list[index + 1], (table->count - index) * sizeof table->list[0]);
    memmove(&table->causes[index], &table->causes[index + 1], (table->count - index) * sizeof table->causes[0]);
    memset(table->first_of, 0, sizeof table->first_of);
    for (size_t i = table->count; i > 0; i--) {
        table->first_of[table->list[i - 1].rule] = (uint16_t)i;
    }
}

void lcdemu_drop_garbling_symptoms(lcdemu *lcd, uint64_t after_ns) {
    finding_table *table = &lcd->check.findings;
    for (size_t i = table->count; i-- > 0;) {
        if (table->list[i].time_ns > after_ns && lcdemu_follows_from_garbling(table->list[i].rule)) {
            drop(table, i);
        }
    }
}

bool lcdemu_is_worse_finding(lcdemu *lcd, lcdemu_rule rule, uint32_t cause, lcdemu_severity severity) {
    finding_table *table = &lcd->check.findings;
    const lcdemu_finding *earlier = earlier_finding(table, rule, cause);
    if (earlier != NULL && earlier->severity < severity) {
        drop(table, (size_t)(earlier - table->list));
    }
    return lcdemu_is_new_finding(lcd, rule, cause);
}
