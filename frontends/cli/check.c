#include "cli/command.h"
#include "inputs/inputs.h"
#include "outputs/report/verdict.h"
#include "platform/file.h"
#include "support/output_file.h"
#include "support/pipe_copy.h"
#include "support/progress.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

static bool check_page_name(const arguments *given, const char *page, failure *why) {
    const char *dot = strrchr(page, '.');
    if (dot == NULL || !(same_word(dot, ".html") || same_word(dot, ".htm"))) {
        return fail_at(why, page, 0, "the name of a report must end in .html");
    }
    return given->common.record == NULL || strcmp(page, given->common.record) != 0 ||
           fail_at(why, page, 0, "-o and --record each need a file of their own");
}

static bool write_page(const char *path, const check_verdict *found, whole_run *run, failure *why) {
    output_file out;
    return whole_run_stop(run, player_time(found->play), why) && output_open(&out, path, why) &&
           output_finish(&out, verdict_html(out.file, found, run, why), why);
}

/* `run` is NULL unless a page is to be written. */
static bool examine(const arguments *given, const char *path, check_verdict *found, whole_run *run, failure *why) {
    stream *in = input_stream(path, &given->common, why);
    if (in != NULL && path != given->operands[0]) {
        stream_rename(in, strcmp(given->operands[0], "-") == 0 ? "standard input" : given->operands[0]);
    }
    found->play = open_with_progress(given, in, &given->common, why);
    if (found->play == NULL) {
        return false;
    }
    if (run != NULL && !(output_may_replace(flag_value(given, "output"), why) &&
                         whole_run_start(run, player_module(found->play), SIZE_MAX, why))) {
        return false;
    }
    tell_wiring(found->play);
    if (run_with_progress(found->play, UINT64_MAX, why) == READ_FAILED) {
        return false;
    }
    tell_program_output(found->play);
    verdict_conclude(found);
    if (!found->has_corners) {
        return true;
    }
    begin_progress(given, "Trying the corners");
    options again = given->common;
    again.like = player_source(found->play);
    const bool swept = corners_sweep(input_open, path, &again, &found->sweep, why);
    progress_end();
    return swept;
}

static exit_status print_verdict(const arguments *given, const check_verdict *found, failure *why) {
    if (flag_value(given, "json") == NULL) {
        verdict_print(stdout, found, is_fancy(stdout));
    } else {
        char *text = verdict_json(found, why);
        if (text == NULL) {
            return EXIT_BAD_INPUT;
        }
        fputs(text, stdout);
        free(text);
    }
    const bool warned = flag_value(given, "strict") != NULL && verdict_count(found, LCDEMU_WARNING) != 0;
    return warned || verdict_count(found, LCDEMU_ERROR) != 0 || verdict_failed_corners(found) != 0 ? EXIT_FOUND
                                                                                                   : EXIT_DONE;
}

static exit_status run_check(const arguments *given, failure *why) {
    const char *page = flag_value(given, "output");
    if (page != NULL && !check_page_name(given, page, why)) {
        return EXIT_BAD_INPUT;
    }
    check_verdict *found = calloc(1, sizeof *found);
    whole_run *run = found != NULL && page != NULL ? whole_run_create() : NULL;
    if (found == NULL || (page != NULL && run == NULL)) {
        free(found);
        fail_memory(why);
        return EXIT_BAD_INPUT;
    }
    found->has_corners = flag_value(given, "corners") != NULL;
    const bool copied =
        found->has_corners && given->common.program.words == NULL && pipe_copy_is_needed(given->operands[0]);
    char *copy = copied ? pipe_copy(given->operands[0], why) : NULL;
    const bool examined =
        (!copied || copy != NULL) && examine(given, copied ? copy : given->operands[0], found, run, why);
    file_release_temporary(copy);
    exit_status status = examined ? print_verdict(given, found, why) : EXIT_BAD_INPUT;
    if (status != EXIT_BAD_INPUT && page != NULL && !write_page(page, found, run, why)) {
        status = EXIT_BAD_INPUT;
    }
    player_close(found->play);
    whole_run_destroy(run);
    free(found);
    return status;
}

static const flag check_flags[] = {
    {"corners", 0, NULL,
     "Modules differ. Also try the slowest and the fastest, the compatible chips, both supplies, and a reset of the "
     "microcontroller alone."},
    {"strict", 0, NULL, "Fail (exit with 1) on a warning too."},
    {"json", 0, NULL, "Print the report as JSON."},
    {"output", 'o', "FILE", "Also write the report as an .html page that you can send to someone."},
    EXEC_FLAG,
    {NULL, 0, NULL, NULL},
};

const command check_command = {
    .name = "check",
    .operands = "INPUT",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Say what is wrong, and how to fix it",
    .example = "sketch.elf --panel 16x2 --corners",
    .flags = check_flags,
    .run = run_check,
};
