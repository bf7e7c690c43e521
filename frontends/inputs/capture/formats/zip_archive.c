#include "inputs/capture/formats/zip_archive.h"

#include "inputs/capture/formats/byte_scan.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>
#include <zlib.h>
#ifdef HAVE_LIBDEFLATE
#include <libdeflate.h>
#endif
/* After zip.h. */
#include <load_libzip.h>

enum {
    PIECE_SIZE = 128 * 1024,
    LARGEST_WHOLE = 10 << 20 /* a member and its packed form; sigrok writes members of 4 MiB */
};

struct zip_archive {
    zip_t *zip;
    zip_file_t *member; /* the one being read in pieces */
    bool gave_whole;    /* the last read gave all of a member */
};

bool zip_archive_recognise(const uint8_t *head, size_t size) {
    return size >= 4 && (memcmp(head, "PK\3\4", 4) == 0 || memcmp(head, "PK\5\6", 4) == 0);
}

static zip_t *open_zip(FILE *file, failure *why) {
    if (!load_libzip(why)) {
        fclose(file);
        return NULL;
    }
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *bytes = zip_source_filep_create(file, 0, -1, &error);
    zip_t *zip = bytes != NULL ? zip_open_from_source(bytes, ZIP_RDONLY, &error) : NULL;
    if (zip == NULL) {
        fail(why, "the zip is damaged or cut short (%s)", zip_error_strerror(&error));
        zip_source_free(bytes);
    }
    if (bytes == NULL) {
        fclose(file);
    }
    zip_error_fini(&error);
    return zip;
}

zip_archive *zip_archive_open(stream *in, failure *why) {
    zip_archive *self = calloc(1, sizeof *self);
    if (self == NULL) {
        fail_memory(why);
        return NULL;
    }
    FILE *file = stream_as_file(in, why);
    if (file != NULL) {
        self->zip = open_zip(file, why);
        if (self->zip != NULL) {
            return self;
        }
        fail_locate(why, stream_name(in), 0);
    }
    free(self);
    return NULL;
}

void zip_archive_close(zip_archive *self) {
    if (self == NULL) {
        return;
    }
    if (self->member != NULL) {
        zip_fclose(self->member);
    }
    zip_discard(self->zip);
    free(self);
}

bool zip_archive_has(const zip_archive *self, const char *name) {
    return zip_name_locate(self->zip, name, 0) >= 0;
}

const char *zip_archive_name_at(const zip_archive *self, uint64_t index) {
    return zip_get_name(self->zip, index, 0);
}

bool zip_archive_read_text(const zip_archive *self, const char *name, char *text, size_t size, failure *why) {
    zip_file_t *member = zip_fopen(self->zip, name, 0);
    if (member == NULL) {
        return fail(why, "cannot read '%s': %s", name, zip_strerror(self->zip));
    }
    const zip_int64_t length = zip_fread(member, text, size);
    const bool whole = length >= 0 && (uint64_t)length < size;
    if (whole) {
        text[length] = '\0';
    } else if (length < 0) {
        fail(why, "'%s' is damaged: %s", name, zip_file_strerror(member));
    } else {
        fail(why, "'%s' is longer than %zu bytes", name, size - 1);
    }
    zip_fclose(member);
    return whole;
}

/* Whether there is room for a member beside its packed form. */
static bool fits(const zip_stat_t *member, size_t room) {
    return member->size <= room && member->comp_size <= room - member->size;
}

bool zip_archive_measure(const zip_archive *self, const char *name, uint64_t *size, size_t *best_room) {
    zip_stat_t member;
    if (zip_stat(self->zip, name, 0, &member) != 0) {
        return false;
    }
    *size = member.size;
    *best_room = fits(&member, LARGEST_WHOLE) && !fits(&member, PIECE_SIZE) ? (size_t)(member.size + member.comp_size)
                                                                            : PIECE_SIZE;
    return true;
}

#ifdef HAVE_LIBDEFLATE
size_t zip_archive_read_at_once(const zip_archive *self, const char *name, uint8_t *out, size_t room) {
    zip_stat_t member;
    if (zip_stat(self->zip, name, 0, &member) != 0 || member.comp_method != ZIP_CM_DEFLATE || !fits(&member, room)) {
        return 0;
    }
    const size_t size = (size_t)member.size;
    zip_file_t *file = zip_fopen(self->zip, name, ZIP_FL_COMPRESSED);
    if (file == NULL) {
        return 0;
    }
    const zip_int64_t packed_size = zip_fread(file, out + size, member.comp_size);
    zip_fclose(file);
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    const bool intact = inflater != NULL && packed_size > 0 &&
                        libdeflate_deflate_decompress(inflater, out + size, (size_t)packed_size, out, size, NULL) ==
                            LIBDEFLATE_SUCCESS &&
                        libdeflate_crc32(0, out, size) == member.crc;
    libdeflate_free_decompressor(inflater);
    return intact ? size : 0;
}
#else
size_t zip_archive_read_at_once(const zip_archive *self, const char *name, uint8_t *out, size_t room) {
    (void)self;
    (void)name;
    (void)out;
    (void)room;
    return 0;
}
#endif

read_status zip_archive_read(zip_archive *self, const char *name, uint8_t *out, size_t room, size_t *size,
                             failure *why) {
    if (self->gave_whole) {
        self->gave_whole = false;
        return READ_END;
    }
    if (self->member == NULL) {
        *size = zip_archive_read_at_once(self, name, out, room);
        if (*size > 0) {
            self->gave_whole = true;
            return READ_OK;
        }
        self->member = zip_fopen(self->zip, name, 0);
    }
    const zip_int64_t got =
        self->member != NULL ? zip_fread(self->member, out, room < PIECE_SIZE ? room : PIECE_SIZE) : -1;
    if (got < 0) {
        fail(why, "%s", self->member != NULL ? zip_file_strerror(self->member) : zip_strerror(self->zip));
        return READ_FAILED;
    }
    if (got == 0) {
        zip_fclose(self->member);
        self->member = NULL;
        return READ_END;
    }
    *size = (size_t)got;
    return READ_OK;
}

typedef struct {
    byte_source base;
    zip_file_t *file;
    uint8_t piece[BYTE_SOURCE_PIECE + SCAN_OVERRUN];
} member_bytes;

static bool fill_from_member(byte_source *base) {
    member_bytes *self = (member_bytes *)base;
    const zip_int64_t size = zip_fread(self->file, self->piece, BYTE_SOURCE_PIECE);
    base->at = self->piece;
    base->end = self->piece + (size > 0 ? size : 0);
    return size < 0 ? bytes_fail(base, "is damaged") : size > 0;
}

static void close_member(byte_source *base) {
    zip_fclose(((member_bytes *)base)->file);
}

byte_source *zip_archive_bytes(const zip_archive *self, const char *name, failure *why) {
    member_bytes *member = calloc(1, sizeof *member);
    zip_file_t *file = member != NULL ? zip_fopen(self->zip, name, 0) : NULL;
    if (file == NULL) {
        fail(why, "cannot read '%s': %s", name, member != NULL ? zip_strerror(self->zip) : "out of memory");
        free(member);
        return NULL;
    }
    member->file = file;
    member->base =
        (byte_source){.at = member->piece, .end = member->piece, .fill = fill_from_member, .release = close_member};
    return &member->base;
}

uint64_t zip_archive_size_if_filled(const zip_archive *self, const char *name, uint8_t byte) {
    const uint64_t least_packing = 100;
    zip_stat_t member;
    if (zip_stat(self->zip, name, 0, &member) != 0 || member.size > INT32_MAX ||
        member.comp_size > member.size / least_packing) {
        return 0;
    }
    /* Doubles the run for each bit of the size. */
    const uLong of_one = crc32(0, &byte, 1);
    uLong checksum = 0;
    for (int bit = 30; bit >= 0; bit--) {
        checksum = crc32_combine(checksum, checksum, (z_off_t)(member.size >> (bit + 1)));
        checksum = (member.size >> bit & 1) != 0 ? crc32_combine(checksum, of_one, 1) : checksum;
    }
    return checksum == member.crc ? member.size : 0;
}
