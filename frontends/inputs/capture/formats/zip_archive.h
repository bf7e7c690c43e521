/* Reads the members of a zip, for the formats that are one. */
#ifndef LCDEMU_INPUTS_CAPTURE_FORMATS_ZIP_ARCHIVE_H
#define LCDEMU_INPUTS_CAPTURE_FORMATS_ZIP_ARCHIVE_H

#include "inputs/capture/formats/byte_source.h"
#include "support/stream.h"

typedef struct zip_archive zip_archive;

bool zip_archive_recognise(const uint8_t *head, size_t size);
zip_archive *zip_archive_open(stream *in, failure *why);
void zip_archive_close(zip_archive *self); /* takes NULL too */

bool zip_archive_has(const zip_archive *self, const char *name);
/* NULL after the last member. */
const char *zip_archive_name_at(const zip_archive *self, uint64_t index);

/* Reads a whole member as a string of up to `size` - 1 bytes. A failure names the member, but not the input. */
bool zip_archive_read_text(const zip_archive *self, const char *name, char *text, size_t size, failure *why);

/* Gives a member's unpacked size, and the room with which zip_archive_read() is fastest. False if there is none such.
 */
bool zip_archive_measure(const zip_archive *self, const char *name, uint64_t *size, size_t *best_room);

/* Gives the next bytes of a member, at least one. Another member can be read after READ_END. All of `room` may be
 * written to. A failure is only the cause. */
read_status zip_archive_read(zip_archive *self, const char *name, uint8_t *out, size_t room, size_t *size,
                             failure *why);

/* Unpacks a whole member with libdeflate, which is several times as fast as libzip's zlib, and gives its size. The room
 * must hold its packed form too. Gives 0 for one that is too large or in any way odd, and in a build without
 * libdeflate. */
size_t zip_archive_read_at_once(const zip_archive *self, const char *name, uint8_t *out, size_t room);

/* A member's bytes, which a scanner may overrun; any number of members can be open. NULL on failure, which names the
 * member but not the input. */
byte_source *zip_archive_bytes(const zip_archive *self, const char *name, failure *why);

/* The size of a large member that holds nothing but one byte, told from its checksum and from how small it packed. 0
 * for any other. */
uint64_t zip_archive_size_if_filled(const zip_archive *self, const char *name, uint8_t byte);

#endif
