#include "inputs/firmware/own_runs.h"

#include "harness/suite.h"
#include "inputs/firmware/rig.h"
#include "inputs/inputs.h"
#include "player/corners.h"
#include "spec/runner.h"

#include <stdlib.h>

static failure why;

static bool has_cause(const corner_sweep *sweep, const player *play, size_t index, const lcdemu_finding *finding) {
    char where[LCDEMU_FINDING_TEXT_SIZE];
    player_locate(play, finding, where, sizeof where);
    for (const corner_cause *cause = sweep->causes; cause < sweep->causes + sweep->cause_count; cause++) {
        if (cause->finding.rule == finding->rule) {
            return cause->corner < index ||
                   (cause->corner == index && cause->finding.count == finding->count &&
                    cause->finding.time_ns == finding->time_ns && strcmp(cause->where, where) == 0);
        }
    }
    return sweep->cause_count == MAX_CORNER_CAUSES;
}

/* The options as given must show no error and no broken limit. */
static void compare_check(const spec *test, const corner_sweep *sweep, size_t index, const source *like) {
    static lcdemu_report report;
    const corner *which = &sweep->corners[index];
    options changed = corner_options(&test->given, which);
    changed.like = like;
    player *play = input_open(test->input, &changed, &why);
    ck_assert_msg(play != NULL && player_run(play, UINT64_MAX, &why) == READ_END, "%s", why.message);
    lcdemu_get_report(player_module(play), &report);
    size_t broken = 0;
    for (const lcdemu_margin *each = report.margins; each < report.margins + report.margin_count; each++) {
        broken += each->verdict == LCDEMU_BROKEN && lcdemu_rule_at(each->rule)->severity == LCDEMU_WARNING;
    }
    char text[CORNER_TEXT_SIZE];
    ck_assert_msg(which->errors == report.errors && which->lost_bytes == report.lost_bytes &&
                      which->broken_limits == broken,
                  "%s", corner_text(which, text));
    for (const lcdemu_finding *each = report.findings; each < report.findings + report.finding_count; each++) {
        if (each->severity == LCDEMU_ERROR ||
            (each->severity == LCDEMU_WARNING && each->required_ns != 0 && report.errors == 0)) {
            ck_assert_msg(has_cause(sweep, play, index, each), "%s: %s", corner_text(which, text), each->message);
        }
    }
    player_close(play);
}

/* A corner that fails always has a run of its own, so equal numbers mean the same corners. */
static size_t compare_spec(spec test, const corner_sweep *sweep, const source *like) {
    FILE *out = fopen("verdicts.txt", "w+");
    test.corners = true;
    const spec_status status = spec_judge(&test, NULL, out, NULL, &why);
    size_t told = 0, failed = 0;
    rewind(out);
    ck_assert(status == SPEC_PASSED || fscanf(out, " It passes as given, but fails at %zu", &told) == 1);
    fclose(out);
    for (size_t i = 0; i < sweep->count; i++) {
        spec alone = test;
        alone.corners = false;
        alone.given = corner_options(&test.given, &sweep->corners[i]);
        alone.given.like = like;
        failed += spec_judge(&alone, NULL, NULL, NULL, &why) != SPEC_PASSED;
    }
    ck_assert_uint_eq(told, failed);
    return failed;
}

void assert_corners_match_own_runs(const char *input, const char *options, const char *text, bool strict,
                                   corner_counts expected) {
    FILE *file = fopen("corners.json", "w");
    fprintf(file, "{\"input\": \"%s\", \"options\": {%s}, \"steps\": [{\"at\": \"end\", \"shows\": \"%s\"}]}",
            rig_built(input), options, text);
    fclose(file);
    spec test;
    static corner_sweep sweep;
    ck_assert_msg(spec_open(&test, "corners.json", &(run_request){.strict = strict}, &why) &&
                      corners_sweep(input_open, test.input, &test.given, &sweep, &why),
                  "%s", why.message);
    /* Only so that the part need not be found each time. */
    player *first = input_open(test.input, &test.given, &why);
    corner_counts counts = {.corners = sweep.count};
    for (size_t i = 0; i < sweep.count; i++) {
        compare_check(&test, &sweep, i, player_source(first));
        counts.with_errors += sweep.corners[i].errors > 0;
        counts.with_broken_limits += sweep.corners[i].broken_limits > 0;
    }
    counts.failed = compare_spec(test, &sweep, player_source(first));
    player_close(first);
    spec_free(&test);
    ck_assert_msg(memcmp(&counts, &expected, sizeof counts) == 0,
                  "%zu corners, %zu with errors, %zu with broken limits, %zu failed", counts.corners,
                  counts.with_errors, counts.with_broken_limits, counts.failed);
}
