#include "io/output_file.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void release(output_file *out) {
    free(out->path);
    free(out->temporary);
    *out = (output_file){0};
}

/* Beside the target, since a rename cannot cross file systems. */
static FILE *open_temporary(output_file *out) {
    static atomic_uint serial;
    const size_t size = strlen(out->path) + 48;
    out->temporary = malloc(size);
    if (out->temporary == NULL) {
        return NULL;
    }
    snprintf(out->temporary, size, "%s.%ld-%u.part", out->path, (long)getpid(), atomic_fetch_add(&serial, 1));
    return fopen(out->temporary, "wbx");
}

bool output_spares(const char *path, const char *input, failure *why) {
    struct stat written;
    struct stat read;
    const bool same = input != NULL && stat(path, &written) == 0 && stat(input, &read) == 0 && S_ISREG(read.st_mode) &&
                      written.st_dev == read.st_dev && written.st_ino == read.st_ino;
    return !same || fail_at(why, path, 0, "this is the input, so it was not overwritten");
}

bool output_open(output_file *out, const char *path, failure *why) {
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    const bool in_place = exists && !S_ISREG(old.st_mode);
    /* Resolving the path keeps a symbolic link a link. */
    *out = (output_file){.path = exists && !in_place ? realpath(path, NULL) : strdup(path)};
    if (out->path != NULL) {
        out->file = in_place ? fopen(path, "wb") : open_temporary(out);
    }
    if (out->file == NULL) {
        fail_at(why, path, 0, "cannot write: %s", strerror(errno));
        release(out);
        return false;
    }
    if (exists && !in_place) {
        fchmod(fileno(out->file), old.st_mode & 0777);
    }
    return true;
}

bool output_commit(output_file *out, failure *why) {
    const bool flushed = fflush(out->file) == 0 && !ferror(out->file);
    const bool closed = fclose(out->file) == 0;
    out->file = NULL;
    if (!flushed || !closed || (out->temporary != NULL && rename(out->temporary, out->path) != 0)) {
        fail_at(why, out->path, 0, "cannot write: %s", strerror(errno));
        output_discard(out);
        return false;
    }
    release(out);
    return true;
}

void output_discard(output_file *out) {
    if (out->file != NULL) {
        fclose(out->file);
    }
    if (out->temporary != NULL) {
        unlink(out->temporary);
    }
    release(out);
}

bool output_write(const char *path, const void *bytes, size_t size, failure *why) {
    output_file out;
    if (!output_open(&out, path, why)) {
        return false;
    }
    fwrite(bytes, 1, size, out.file);
    return output_commit(&out, why);
}
