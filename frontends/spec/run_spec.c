/* Runs one spec, and puts its failures into words. */
#include "inputs/inputs.h"
#include "outputs/image/image.h"
#include "platform/file.h"
#include "player/corner_runs.h"
#include "player/finding_text.h"
#include "player/uart_text.h"
#include "spec/paths.h"
#include "spec/run_steps.h"
#include "spec/runner.h"
#include "spec/spec_html.h"
#include "spec/write_limits.h"
#include "support/files_read.h"
#include "support/safe_text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    CORNERS_LISTED = 6,
    UART_LINES = 6
};

typedef struct {
    const spec *test;
    const char *diff_folder;
    FILE *out;  /* NULL to judge in silence */
    FILE *html; /* NULL without a page */
    size_t failures;
    const step *drawn; /* the last step that got a difference image */
} judgement;

static bool request_apply(const run_request *request, options *given, failure *why) {
    for (size_t i = 0; i < request->setting_count; i++) {
        if (!options_set(given, request->settings[i].name, request->settings[i].value, why)) {
            return false;
        }
    }
    return true;
}

bool spec_open(spec *test, const char *path, const run_request *request, failure *why) {
    *test = (spec){0};
    if (!document_load(&test->file, path, why) || !spec_read(test, why)) {
        return false;
    }
    if (test->program_words != NULL && !request->may_run_programs) {
        return document_fail(
            &test->file, cJSON_GetObjectItemCaseSensitive(test->file.root, "exec"), why,
            "this spec runs a program, which can do anything that you can; if you trust it, give --exec");
    }
    test->strict |= request->strict;
    test->corners |= request->corners;
    const char *own_record = test->given.record;
    return request_apply(request, &test->given, why) &&
           (own_record == NULL || own_record != test->given.record || spec_may_record(test, request, why));
}

static size_t step_number(const spec *test, const step *which) {
    return (size_t)(which - test->steps) + 1;
}

/* In a folder of their own, the spec's whole path goes into the name, as two specs may be called the same. */
static char *difference_path(const judgement *judging, const step *which) {
    const char *path = judging->test->file.path;
    const char *folder = judging->diff_folder;
    if (folder != NULL) {
        path += path_root_length(path);
        while (*path == '.' || path_is_separator(*path)) {
            path++;
        }
    }
    char *result = format_text("%s%s%.*s.step%zu.diff.png", folder != NULL ? folder : "", folder != NULL ? "/" : "",
                               (int)(path_extension(path) - path), path, step_number(judging->test, which));
    if (result != NULL && folder != NULL) {
        for (char *at = result + strlen(folder) + 1; *at != '\0'; at++) {
            if (path_is_separator(*at)) {
                *at = '-';
            }
        }
    }
    return result;
}

static void remove_old_differences(const judgement *judging) {
    for (size_t i = 0; i < judging->test->step_count; i++) {
        char *path = difference_path(judging, &judging->test->steps[i]);
        if (path != NULL && files_read_role(path) == ROLE_NONE) {
            file_remove(path);
        }
        free(path);
    }
}

/* A picture that cannot be saved is worth a line, but the verdict stands. */
static void save_difference(judgement *judging, const step *failed, const expectation *unmet, const view *seen) {
    lcdemu_dots actual;
    lcdemu_get_dots(seen->lcd, seen->time_ns, &actual);
    lcdemu_dots expected = actual;
    unmet->kind->draw(unmet, seen, &expected);
    if (image_count_differences(&expected, &actual) == 0) {
        return;
    }
    failure why;
    char *path = difference_path(judging, failed);
    const bool saved = path == NULL
                           ? fail_memory(&why)
                           : path_make_folders(path, &why) && image_write_difference(&expected, &actual, path, &why);
    fputs(saved ? "    Difference image: " : "    No difference image: ", judging->out);
    print_safely(judging->out, saved ? path : why.message);
    fputc('\n', judging->out);
    free(path);
}

static void print_place(const spec *test, const step_failure *what, FILE *out) {
    const step *failed = what->failed;
    fputs("  ", out);
    print_safely(out, test->file.path);
    fprintf(out, ":%" PRIu64 ": step %zu",
            document_line(&test->file, what->unmet != NULL ? what->unmet->value : failed->value),
            step_number(test, failed));
    if (failed->name != NULL) {
        fputs(" (", out);
        print_safely(out, failed->name);
        fputc(')', out);
    }
}

static void print_time(const step_failure *what, FILE *out) {
    char time[LCDEMU_TIME_TEXT_SIZE];
    const step_timing timing = what->unmet->kind->throughout ? STEP_UNTIMED : what->failed->timing;
    if (timing == STEP_WITHIN) {
        fprintf(out, ", not met within %s", lcdemu_time_text(what->failed->time_ns, time));
    } else if (timing == STEP_IN_TURN) {
        fputs(", not met in its turn", out);
    }
    fprintf(out,
            timing == STEP_AT_END ? ", at the end (%s): " : ", at %s: ", lcdemu_time_text(what->seen->time_ns, time));
}

static bool report(void *user, const step_failure *what) {
    judgement *judging = user;
    judging->failures += !what->is_note;
    if (judging->out == NULL) {
        return false;
    }
    print_place(judging->test, what, judging->out);
    if (what->cause != NULL) {
        fputs(what->is_note ? ": note: " : ": ", judging->out);
        print_safely(judging->out, what->cause);
        fputc('\n', judging->out);
        return false;
    }
    print_time(what, judging->out);
    what->unmet->kind->explain(what->unmet, what->seen, judging->out);
    if (judging->html != NULL) {
        html_failed_step(judging->html, step_number(judging->test, what->failed), what);
    }
    if (what->unmet->kind->draw != NULL && judging->drawn != what->failed) {
        judging->drawn = what->failed;
        save_difference(judging, what->failed, what->unmet, what->seen);
    }
    return false;
}

/* A blank screen is also what a wrong wiring gives. */
static void judge_silence(judgement *judging, const lcdemu *lcd, const lcdemu_report *found) {
    if (found->transfers > 0 || lcdemu_rule_allowed(lcd, LCDEMU_RULE_NO_TRAFFIC)) {
        return;
    }
    judging->failures++;
    if (judging->out != NULL) {
        fputs("  No byte reached the module, so the steps prove nothing. If that is meant, allow no-traffic.\n",
              judging->out);
    }
}

/* Warnings do not fail a spec unless it is strict, but they often explain a wrong screen. */
static bool judge_findings(judgement *judging, player *play, failure *why) {
    lcdemu_report *found = malloc(sizeof *found);
    if (found == NULL) {
        return fail_memory(why);
    }
    report_causes_first(player_module(play), found);
    judge_silence(judging, player_module(play), found);
    const size_t fatal = found->errors + (judging->test->strict ? found->warnings : 0);
    judging->failures += fatal;
    for (size_t i = 0; judging->out != NULL && judging->failures > 0 && i < found->finding_count; i++) {
        if (found->findings[i].severity >= LCDEMU_WARNING ||
            lcdemu_rule_effect(found->findings[i].rule) != LCDEMU_NO_EFFECT) {
            fputs("  ", judging->out);
            print_finding(judging->out, play, &found->findings[i], false);
        }
    }
    if (judging->out != NULL && fatal > 0) {
        fprintf(judging->out, "  %s fails the spec, unless \"allow\" names its rule.\n",
                found->errors > 0 ? "An error" : "Under \"strict\", a warning");
    }
    free(found);
    return true;
}

static void print_choice(const char *label, const char *choice, FILE *out) {
    if (*choice != '\0') {
        fprintf(out, "  %s: ", label);
        print_safely(out, choice);
        fputc('\n', out);
    }
}

/* Leaves the player open in `*played`, unless it could not be run. */
static spec_status play_and_judge(judgement judging, options *given, player **played, failure *why) {
    whole_run *kept = judging.html != NULL ? whole_run_create() : NULL;
    if (judging.html != NULL && kept == NULL) {
        fail_memory(why);
        return SPEC_BROKEN;
    }
    player *play = *played = run_steps(judging.test, given, report, &judging, kept, why);
    if (play == NULL) {
        whole_run_destroy(kept);
        return SPEC_BROKEN;
    }
    const bool judged =
        judge_findings(&judging, play, why) && (kept == NULL || html_spec_run(judging.html, kept, play, why));
    whole_run_destroy(kept);
    if (judging.out != NULL && judging.failures > 0) {
        print_choice("Wiring chosen", player_source(play)->wiring, judging.out);
        print_choice("Note", player_source(play)->remarks, judging.out);
        print_choice("In doubt", player_source(play)->doubt, judging.out);
        print_choice("Assumed", player_source(play)->assumed, judging.out);
        print_choice("At the end", player_source(play)->ending, judging.out);
        char printed[UART_TEXT_SIZE];
        print_choice("On its UART the program printed", uart_text(play, UART_LINES, printed), judging.out);
    }
    return !judged ? SPEC_BROKEN : judging.failures > 0 ? SPEC_FAILED : SPEC_PASSED;
}

static spec_status judge_run(judgement judging, options given, failure *why) {
    player *play = NULL;
    const spec_status status = play_and_judge(judging, &given, &play, why);
    player_close(play);
    return status;
}

static bool judge_silently(void *user, corner *which, const options *changed, failure *why) {
    const spec_status status = judge_run(*(const judgement *)user, *changed, why);
    which->failed = status != SPEC_PASSED;
    return status != SPEC_BROKEN;
}

static bool judge_only_findings(void *user, corner *which, const options *changed, failure *why) {
    judgement judging = *(const judgement *)user;
    player *play = input_open(judging.test->input, changed, why);
    const bool ran =
        play != NULL && player_run(play, UINT64_MAX, why) != READ_FAILED && judge_findings(&judging, play, why);
    player_close(play);
    which->failed = judging.failures > 0;
    return ran;
}

static spec_status judge_corners(judgement judging, const source *first, corner_sweep *sweep, failure *why) {
    judgement silent = {.test = judging.test};
    options given = judging.test->given;
    given.like = first;
    if (!corner_runs_judge(&(corner_job){&given, judge_silently, judge_only_findings, &silent, judging.test->strict},
                           sweep, why)) {
        return SPEC_BROKEN;
    }
    size_t failed = 0;
    for (size_t i = 0; i < sweep->count; i++) {
        if (sweep->corners[i].failed) {
            sweep->corners[failed++] = sweep->corners[i];
        }
    }
    if (failed == 0) {
        return SPEC_PASSED;
    }
    char text[CORNER_TEXT_SIZE];
    fprintf(judging.out, "  It passes as given, but fails at %zu of %zu corners:\n", failed, sweep->count);
    for (size_t i = 0; i < failed && i < CORNERS_LISTED; i++) {
        fprintf(judging.out, "    %s\n", corner_text(&sweep->corners[i], text));
    }
    if (failed > CORNERS_LISTED) {
        fprintf(judging.out, "    and %zu more\n", failed - CORNERS_LISTED);
    }
    fputs("  At the first of them:\n", judging.out);
    if (judging.html != NULL) {
        fprintf(judging.html, "<h2>At the corner %s</h2>\n", corner_text(&sweep->corners[0], text));
    }
    return judge_run(judging, corner_options(&given, &sweep->corners[0]), why);
}

spec_status spec_judge(const spec *test, const char *diff_folder, FILE *out, FILE *html, failure *why) {
    const judgement judging = {.test = test, .diff_folder = diff_folder, .out = out, .html = html};
    remove_old_differences(&judging);
    options given = test->given;
    player *play = NULL;
    spec_status status = play_and_judge(judging, &given, &play, why);
    if (status == SPEC_PASSED && test->corners) {
        corner_sweep sweep;
        corners_list(play, &sweep);
        /* Only firmware has anything to pass on, and a running program must be gone before the next starts. */
        if (!player_source(play)->is_repeatable) {
            player_close(play);
            play = NULL;
        }
        status = judge_corners(judging, play != NULL ? player_source(play) : NULL, &sweep, why);
    }
    player_close(play);
    return status;
}
