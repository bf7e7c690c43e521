/* Compares --corners, which shares runs and skips polls, with a plain run at each corner. */
#ifndef LCDEMU_TESTS_FIRMWARE_OWN_RUNS_H
#define LCDEMU_TESTS_FIRMWARE_OWN_RUNS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t corners;
    size_t with_errors, with_broken_limits; /* by check */
    size_t failed;                          /* by a spec that expects `text` at the end */
} corner_counts;

/* `input` is one of rig_build()'s files, and `options` the members of a spec's "options". */
void assert_corners_match_own_runs(const char *input, const char *options, const char *text, bool strict,
                                   corner_counts expected);

#endif
