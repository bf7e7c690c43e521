#include "harness/suite.h"
#include "support/progress.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

static int terminal;

static void put_errors_on_a_terminal(void) {
    terminal = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    const int device = open(ptsname(terminal), O_WRONLY | O_NOCTTY);
    ck_assert(device >= 0 && dup2(device, STDERR_FILENO) == STDERR_FILENO);
}

/* Check ends a test that waits in vain. */
static void wait_for(const char *text) {
    char seen[4096] = "";
    for (size_t size = 0; strstr(seen, text) == NULL; size++) {
        ck_assert_msg(size + 1 < sizeof seen && read(terminal, seen + size, 1) == 1, "only \"%.200s\" came", seen);
    }
}

START_TEST(long_work_shows_its_share_or_its_runs_and_is_wiped) {
    put_errors_on_a_terminal();
    progress_begin("Playing");
    progress_set_share(0.5);
    wait_for("\rPlaying [##########          ] 50%");
    progress_expect_runs(4);
    progress_count_run();
    wait_for("\rPlaying [#####               ] 1 of 4 runs");
    progress_end();
    wait_for("\r\033[K");
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, long_work_shows_its_share_or_its_runs_and_is_wiped);
}
