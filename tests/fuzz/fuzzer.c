/* libFuzzer's way in. $LCDEMU_FUZZ_TARGET names the target. */
#include "targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const fuzz_target *chosen = fuzz_targets;

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    const char *name = getenv("LCDEMU_FUZZ_TARGET");
    while (chosen->name != NULL && (name == NULL || strcmp(chosen->name, name) != 0)) {
        chosen++;
    }
    if (chosen->name == NULL) {
        fputs("LCDEMU_FUZZ_TARGET must name a folder of tests/fuzz/seeds\n", stderr);
        exit(2);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    chosen->run(bytes, size);
    return 0;
}
