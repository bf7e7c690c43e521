#include "output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void give_up(const output *out) {
    fprintf(stderr, "%s: cannot be written: %s\n", out->path, strerror(errno));
    remove(out->draft);
    exit(2);
}

void output_open(output *out, const char *path) {
    out->path = path;
    if (snprintf(out->draft, sizeof out->draft, "%s.part", path) >= (int)sizeof out->draft) {
        fprintf(stderr, "%s: the name is too long\n", path);
        exit(2);
    }
    out->file = fopen(out->draft, "w");
    if (!out->file) {
        give_up(out);
    }
}

void output_finish(output *out) {
    const int failed = ferror(out->file);
    if (fclose(out->file) != 0 || failed) {
        give_up(out);
    }
#ifdef _WIN32
    remove(out->path); /* rename() does not replace a file there */
#endif
    if (rename(out->draft, out->path) != 0) {
        give_up(out);
    }
}
