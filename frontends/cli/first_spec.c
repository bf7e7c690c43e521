#include "cli/first_spec.h"

#include "inputs/inputs.h"
#include "spec/paths.h"
#include "support/progress.h"
#include "support/safe_text.h"
#include "support/units.h"

#include <stdlib.h>
#include <string.h>

/* The input has a say in the panel: a script may name its own. */
static bool examine_input(const arguments *given, lcdemu_panel *panel, char chosen[SOURCE_TEXT_SIZE], failure *why) {
    if (strcmp(given->operands[0], "-") == 0) {
        return fail(why, "a spec needs an input that it can read again; save standard input to a file first");
    }
    options first = given->common;
    char *folder = path_beside(flag_value(given, "new"), ".");
    first.program = (program_options){.words = first.program.words, .folder = folder};
    const bool has_folder = folder == NULL
                                ? fail_memory(why)
                                : first.program.words == NULL || path_make_folders(flag_value(given, "new"), why);
    stream *in = has_folder ? input_stream(given->operands[0], &first, why) : NULL;
    player *play = open_with_progress(given, in, &first, why);
    free(folder);
    if (play == NULL) {
        return false;
    }
    tell_choices(play);
    *panel = lcdemu_get_config(player_module(play))->panel;
    memcpy(chosen, player_source(play)->wiring, SOURCE_TEXT_SIZE);
    player_close(play);
    return true;
}

bool make_first_spec(const arguments *given, const run_request *request, failure *why) {
    const char *path = flag_value(given, "new");
    if (path == NULL && given->operand_count == 0) {
        return fail(why, "test needs SPEC...; to make a first one: lcdemu test --new SPEC.json INPUT");
    }
    if (path == NULL) {
        return flag_value(given, "at") == NULL || fail(why, "--at goes with --new; a spec has its own times");
    }
    if (given->operand_count != 1 || !path_is_json(path)) {
        return fail(why, "--new makes one .json spec from one input: lcdemu test --new SPEC.json INPUT");
    }
    const char **times = calloc(given->flag_count + 1, sizeof *times);
    if (times == NULL) {
        return fail_memory(why);
    }
    size_t count = 0;
    lcdemu_panel panel;
    char chosen[SOURCE_TEXT_SIZE] = "";
    bool good = examine_input(given, &panel, chosen, why);
    for (size_t i = 0; good && i < given->flag_count; i++) {
        uint64_t time_ns;
        if (strcmp(given->flags[i].name, "at") == 0) {
            times[count++] = given->flags[i].value;
            good = strcmp(given->flags[i].value, "end") == 0 || parse_time(given->flags[i].value, &time_ns, why);
        }
    }
    begin_progress(given, "Writing the spec");
    good = good && spec_create_as_found(path, given->operands[0], given->common.program.words, &panel, chosen, times,
                                        count, request, why);
    progress_end();
    if (good) {
        tell("wrote %s. It expects what the screen shows now, so check that this is right.", path);
    }
    free(times);
    return good;
}
