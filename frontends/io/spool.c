#include "io/spool.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool spool_is_needed(const char *path) {
    struct stat status;
    return strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

static bool pour(FILE *in, FILE *out) {
    char buffer[65536];
    size_t size = 0;
    while ((size = fread(buffer, 1, sizeof buffer, in)) != 0) {
        if (fwrite(buffer, 1, size, out) != size) {
            return false;
        }
    }
    return ferror(in) == 0 && fflush(out) == 0;
}

bool spool_copy(const char *path, char copy[SPOOL_PATH_SIZE], failure *why) {
    FILE *in = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (in == NULL) {
        return fail_at(why, path, 0, "%s", strerror(errno));
    }
    const char *folder = getenv("TMPDIR");
    snprintf(copy, SPOOL_PATH_SIZE, "%s/lcdemu-XXXXXX", folder != NULL && folder[0] != '\0' ? folder : "/tmp");
    const int descriptor = mkstemp(copy);
    FILE *out = descriptor >= 0 ? fdopen(descriptor, "wb") : NULL;
    const bool copied = (out != NULL && pour(in, out)) ||
                        fail_at(why, copy, 0, "cannot keep a copy of the input here: %s", strerror(errno));
    if (out != NULL) {
        fclose(out);
    }
    if (descriptor >= 0 && !copied) {
        unlink(copy);
    }
    if (in != stdin) {
        fclose(in);
    }
    return copied;
}
