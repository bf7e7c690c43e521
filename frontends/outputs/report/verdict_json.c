#include "outputs/report/module_json.h"
#include "outputs/report/verdict.h"
#include "support/json.h"

static cJSON *add_finding(cJSON *list, const lcdemu_finding *finding, const char *where, bool *ok) {
    cJSON *item = json_add(list, NULL, cJSON_CreateObject(), ok);
    json_add_text(item, "rule", lcdemu_rule_at(finding->rule)->name, ok);
    json_add_text(item, "severity", lcdemu_severity_name(finding->severity), ok);
    json_add_integer(item, "time_ns", (int64_t)finding->time_ns, ok);
    json_add_integer(item, "count", (int64_t)finding->count, ok);
    json_add_text(item, "message", finding->message, ok);
    json_add_text(item, "detail", finding->detail, ok);
    json_add_text(item, "cure", finding->cure, ok);
    if (finding->required_ns != 0) {
        json_add_integer(item, "measured_ns", (int64_t)finding->measured_ns, ok);
        json_add_integer(item, "required_ns", (int64_t)finding->required_ns, ok);
    }
    if (where[0] != '\0') {
        json_add_text(item, "where", where, ok);
    }
    return item;
}

static void add_findings(cJSON *root, const check_verdict *found, bool *ok) {
    cJSON *list = json_add(root, "findings", cJSON_CreateArray(), ok);
    char text[LCDEMU_FINDING_TEXT_SIZE];
    for (size_t i = 0; i < found->report.finding_count; i++) {
        const lcdemu_finding *finding = &found->report.findings[i];
        add_finding(list, finding, player_locate(found->play, finding, text, sizeof text), ok);
    }
    for (size_t i = 0; i < found->sweep.cause_count; i++) {
        const corner_cause *cause = &found->sweep.causes[i];
        json_add_text(add_finding(list, &cause->finding, cause->where, ok), "corner",
                      corner_text(&found->sweep.corners[cause->corner], text), ok);
    }
}

static void add_margins(cJSON *root, const lcdemu_report *report, bool *ok) {
    static const char *const verdicts[] = {
        [LCDEMU_KEPT] = "kept", [LCDEMU_UNRESOLVED] = "unresolved", [LCDEMU_BROKEN] = "broken"};
    cJSON *list = json_add(root, "margins", cJSON_CreateArray(), ok);
    for (size_t i = 0; i < report->margin_count; i++) {
        const lcdemu_margin *margin = &report->margins[i];
        cJSON *item = json_add(list, NULL, cJSON_CreateObject(), ok);
        json_add_text(item, "limit", margin->name, ok);
        json_add_text(item, "rule", lcdemu_rule_at(margin->rule)->name, ok);
        json_add_text(item, "verdict", verdicts[margin->verdict], ok);
        json_add_integer(item, "time_ns", (int64_t)margin->time_ns, ok);
        json_add_integer(item, "tightest_ns", (int64_t)margin->tightest_ns, ok);
        json_add_integer(item, "required_ns", (int64_t)margin->required_ns, ok);
        json_add_integer(item, "slack_ns", (int64_t)margin->tightest_ns - (int64_t)margin->required_ns, ok);
    }
}

static void add_corners(cJSON *root, const corner_sweep *sweep, bool *ok) {
    static const char *const starts[CORNER_START_COUNT] = {"given", "8bit", "4bit", "half-byte", "no-delay"};
    json_add(root, "min_osc_khz", cJSON_CreateNumber(verdict_khz(sweep->min_osc_hz)), ok);
    cJSON *list = json_add(root, "corners", cJSON_CreateArray(), ok);
    for (size_t i = 0; i < sweep->count; i++) {
        const corner *which = &sweep->corners[i];
        cJSON *item = json_add(list, NULL, cJSON_CreateObject(), ok);
        json_add_text(item, "chip", lcdemu_chip_at(which->chip)->name, ok);
        json_add_integer(item, "vcc", which->supply == LCDEMU_5V ? 5 : 3, ok);
        json_add_integer(item, "osc_khz", which->osc_hz / 1000, ok);
        json_add_text(item, "start", starts[which->start], ok);
        json_add_bool(item, "failed", which->failed, ok);
        json_add_bool(item, "same_screen", which->same_screen, ok);
        json_add_integer(item, "errors", (int64_t)which->errors, ok);
        json_add_integer(item, "lost_bytes", (int64_t)which->lost_bytes, ok);
        json_add_integer(item, "broken_limits", (int64_t)which->broken_limits, ok);
    }
}

static void add_recorded_oscillator(cJSON *root, const lcdemu_report *report, bool *ok) {
    if (report->recorded_osc_min_hz != 0) {
        json_add(root, "recorded_osc_min_khz", cJSON_CreateNumber(verdict_khz(report->recorded_osc_min_hz)), ok);
    }
    if (report->recorded_osc_max_hz != 0) {
        json_add(root, "recorded_osc_max_khz", cJSON_CreateNumber(verdict_khz(report->recorded_osc_max_hz)), ok);
    }
}

char *verdict_json(const check_verdict *found, failure *why) {
    const lcdemu *lcd = player_module(found->play);
    const lcdemu_report *report = &found->report;
    bool ok = true;
    cJSON *root = module_json(lcd, &ok);
    json_add_text(root, "input", player_name(found->play), &ok);
    json_add_text(root, "wiring", player_source(found->play)->wiring, &ok);
    json_add_text(root, "wiring_doubt", player_source(found->play)->doubt, &ok);
    json_add_integer(root, "sample_period_ns", (int64_t)lcdemu_get_config(lcd)->sample_period_ns, &ok);
    json_add_integer(root, "duration_ns", (int64_t)player_time(found->play), &ok);
    json_add_integer(root, "transfers", (int64_t)report->transfers, &ok);
    json_add_integer(root, "lost_bytes", (int64_t)report->lost_bytes, &ok);
    json_add_integer(root, "wasted_ns", (int64_t)report->wasted_ns, &ok);
    json_add_integer(root, "errors", (int64_t)verdict_count(found, LCDEMU_ERROR), &ok);
    json_add_integer(root, "warnings", (int64_t)verdict_count(found, LCDEMU_WARNING), &ok);
    json_add_integer(root, "notes", (int64_t)verdict_count(found, LCDEMU_NOTE), &ok);
    char line[VERDICT_LINE_SIZE];
    json_add_text(root, "verdict", verdict_line(found, line), &ok);
    add_findings(root, found, &ok);
    add_margins(root, report, &ok);
    add_recorded_oscillator(root, report, &ok);
    if (found->has_corners) {
        add_corners(root, &found->sweep, &ok);
    }
    return json_finish(root, ok, why);
}
