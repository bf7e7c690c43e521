/* What a terminal shows of work that would take hours. */
#include "harness/scratch.h"
#include "harness/suite.h"

#define BOARD "--mcu 8051 --clock 12MHz --map RS=P2.0,E=P2.2,DB=P1 --for 100000s"

static const char *const commands[][2] = {
    {"check count.hex " BOARD, "Playing \\["},
    {"render count.hex -o count.gif " BOARD, "Drawing the frames, "},
    {"test count.json count.json --jobs 1 " BOARD, "Testing"},
    {"test --new new.json count.hex " BOARD, "Writing the spec"},
};

START_TEST(a_terminal_shows_signs_of_life) {
    write_text("count.hex", ":04000000059080FCEB\n:00000001FF\n"); /* INC P1; SJMP 0 */
    write_text("count.json", "{\"input\": \"count.hex\", \"steps\": [{\"shows\": \"A\"}]}");
    const outcome seen =
        shell("script -qfc 'echo $$ >pid; exec timeout --foreground 20 lcdemu %s' /dev/null </dev/null | "
              "stdbuf -o0 tr '\\r' '\\n' | { grep -q '%s' && kill $(cat pid); }",
              commands[_i][0], commands[_i][1]);
    ck_assert_msg(seen.status == 0, "%s", seen.err);
}
END_TEST

void add_tests(TCase *tests) {
    if (!have_program("script") || !have_program("stdbuf")) {
        skip_suite("script or stdbuf is not installed");
    }
    tcase_add_loop_test(tests, a_terminal_shows_signs_of_life, 0, COUNT(commands));
}
