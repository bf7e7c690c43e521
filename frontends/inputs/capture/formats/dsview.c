/* A DSView session (.dsl): each channel's samples are bits, in blocks that are members of a zip. */
#include "inputs/capture/formats/byte_scan.h"
#include "inputs/capture/formats/channel_merge.h"
#include "inputs/capture/formats/text_span.h"

#include <inttypes.h>
#include <stdlib.h>

#define ADVICE "in DSView, choose File > Export, as VCD or CSV"

enum {
    LARGEST_HEADER = 64 * 1024,
    NEWEST_VERSION = 3,
    /* DSView's blocks have 2 MiB. One that packs worse than to an eighth has so many edges that they take the time. */
    BLOCK_ROOM = (2 << 20) + (2 << 20) / 8,
    MOST_EDGES = 1 << 15
};

typedef struct {
    span probes[MERGE_MAX_CHANNELS];
    uint64_t version, mode, samples, rate_hz;
} description;

typedef struct {
    unsigned number;
    uint64_t next_block;
    byte_source *block; /* NULL unless one is being read in pieces */
    /* The stretch of samples whose edges are listed, and the level at its end. */
    uint64_t first_sample, end_sample;
    bool level;
    uint32_t *edges; /* counted from `first_sample` */
    size_t edge_count, next_edge;
} probe;

typedef struct {
    channel_merge merge;
    char header[LARGEST_HEADER + 1];
    probe probes[MERGE_MAX_CHANNELS];
    uint8_t *unpacked; /* one block at a time, so that memory does not grow with the channels */
} session;

static void describe(description *found, span header) {
    for (span line; span_take_line(&header, &line);) {
        span value = line;
        if (!span_take_through(&value, "=")) {
            continue;
        }
        span key = span_trim((span){line.text, line.length - value.length - 1});
        value = span_trim(value);
        uint64_t number = 0;
        if (span_is(key, "version")) {
            span_take_number(&value, &found->version);
        } else if (span_is(key, "device mode")) {
            span_take_number(&value, &found->mode);
        } else if (span_is(key, "total samples")) {
            span_take_number(&value, &found->samples);
        } else if (span_is(key, "samplerate")) {
            found->rate_hz = span_rate(value);
        } else if (span_take(&key, "probe") && span_take_number(&key, &number) && number < MERGE_MAX_CHANNELS) {
            found->probes[number] = value;
        }
    }
}

typedef struct {
    char text[sizeof "L-4294967295/18446744073709551615"];
} block_name;

static block_name name_of_block(unsigned channel, uint64_t block) {
    block_name name;
    snprintf(name.text, sizeof name.text, "L-%u/%" PRIu64, channel, block);
    return name;
}

/* Lists the edges in the next bytes of samples, and returns how many of the bytes that had room for. */
static size_t list_edges(probe *from, const uint8_t *bytes, size_t size) {
    const scanner *scan = best_scanner();
    uint32_t *const edges = from->edges;
    uint64_t level = from->level;
    size_t at = 0, count = 0;
    while (at < size && count <= MOST_EDGES - 64) {
        const uint64_t bits = load_little(bytes + at);
        const size_t taken = at_most(size - at, sizeof bits);
        uint64_t changes = (bits ^ (bits << 1 | level)) & UINT64_MAX >> (64 - 8 * taken);
        const bool is_idle = changes == 0;
        for (; changes != 0; changes &= changes - 1) {
            edges[count++] = (uint32_t)(8 * at) + (uint32_t)__builtin_ctzll(changes);
        }
        level = bits >> (8 * taken - 1) & 1;
        at += taken;
        at += is_idle ? scan->find_change(bytes + at, size - at, 1, UINT64_MAX) : 0;
    }
    from->level = level != 0;
    from->edge_count = count;
    from->end_sample += 8 * (uint64_t)at;
    return at;
}

/* A block in which nothing happens is passed without unpacking it, and one with few edges is unpacked at once. */
static bool open_block(session *self, probe *from, failure *why) {
    zip_archive *zip = self->merge.base.zip;
    const block_name name = name_of_block(from->number, from->next_block++);
    if (!zip_archive_has(zip, name.text)) {
        return fail(why, "'%s' is missing: the channel has only %" PRIu64 " of the session's %" PRIu64 " samples",
                    name.text, from->end_sample, self->merge.length);
    }
    const uint64_t idle_bytes = zip_archive_size_if_filled(zip, name.text, from->level ? UINT8_MAX : 0);
    if (idle_bytes > 0) {
        from->end_sample += 8 * idle_bytes;
        return true;
    }
    const size_t size = zip_archive_read_at_once(zip, name.text, self->unpacked, BLOCK_ROOM);
    const size_t listed = list_edges(from, self->unpacked, size);
    if (size > 0 && listed == size) {
        return true;
    }
    from->block = zip_archive_bytes(zip, name.text, why);
    if (from->block != NULL) {
        bytes_skip(from->block, listed);
    }
    return from->block != NULL;
}

static bool read_piece(probe *from, failure *why) {
    byte_source *block = from->block;
    if (bytes_remain(block)) {
        block->at += list_edges(from, block->at, (size_t)(block->end - block->at));
        return true;
    }
    const char *fault = block->fault;
    bytes_close(block);
    from->block = NULL;
    return fault == NULL || fail(why, "'%s' %s", name_of_block(from->number, from->next_block - 1).text, fault);
}

static bool advance(channel_merge *merge, size_t index, failure *why) {
    session *self = (session *)merge;
    probe *from = &self->probes[index];
    while (from->next_edge == from->edge_count && from->end_sample < merge->length) {
        from->first_sample = from->end_sample;
        from->next_edge = from->edge_count = 0;
        if (!(from->block == NULL ? open_block(self, from, why) : read_piece(from, why))) {
            return false;
        }
    }
    const uint64_t next =
        from->next_edge < from->edge_count ? from->first_sample + from->edges[from->next_edge++] : UINT64_MAX;
    merged_channel *channel = &merge->channels[index];
    channel->ended = next >= merge->length;
    channel->next_sample = channel->ended ? merge->length : next;
    channel->next_level = !channel->level;
    return true;
}

/* The nth name belongs to the nth channel that has blocks, whether or not the names' numbers have the same gaps. */
static bool add_channels(session *self, const description *found, failure *why) {
    capture_reader *base = &self->merge.base;
    unsigned stored[MERGE_MAX_CHANNELS];
    span names[MERGE_MAX_CHANNELS];
    size_t stored_count = 0;
    size_t name_count = 0;
    for (unsigned number = 0; number < MERGE_MAX_CHANNELS; number++) {
        if (zip_archive_has(base->zip, name_of_block(number, 0).text)) {
            stored[stored_count++] = number;
        }
        if (found->probes[number].text != NULL) {
            names[name_count++] = found->probes[number];
        }
    }
    for (size_t i = 0; i < stored_count; i++) {
        const span name = name_count == stored_count ? names[i] : found->probes[stored[i]];
        char text[READER_MAX_NAME + 2];
        snprintf(text, sizeof text, "%.*s", (int)name.length, name.text != NULL ? name.text : "");
        self->probes[i].number = stored[i];
        if (!reader_add_wire(base, text, stored[i], why)) {
            return false;
        }
        self->probes[i].edges = malloc(MOST_EDGES * sizeof *self->probes[i].edges);
        if (self->probes[i].edges == NULL) {
            return fail_memory(why);
        }
    }
    return stored_count > 0 || fail(why, "this DSView session has no blocks of samples, such as 'L-0/0'; " ADVICE);
}

static bool read_header(session *self, failure *why) {
    if (!zip_archive_read_text(self->merge.base.zip, "header", self->header, sizeof self->header, why)) {
        return false;
    }
    description found = {0};
    describe(&found, span_of(self->header));
    if (found.version > NEWEST_VERSION) {
        return fail(why, "version %" PRIu64 " of DSView's session is not known; " ADVICE, found.version);
    }
    if (found.mode != 0) {
        return fail(why, "this DSView session holds volts, not logic levels; in DSView, choose File > Export, as CSV");
    }
    self->merge.advance = advance;
    self->merge.length = found.samples;
    return add_channels(self, &found, why) && merge_set_rate(&self->merge, found.rate_hz, why) &&
           (found.samples > 0 || fail(why, "'header' states no 'total samples'"));
}

static bool open_session(capture_reader *base, failure *why) {
    session *self = (session *)base;
    self->unpacked = calloc(1, BLOCK_ROOM + SCAN_OVERRUN);
    if (self->unpacked == NULL) {
        return fail_memory(why);
    }
    return read_header(self, why) || fail_locate(why, stream_name(base->in), 0);
}

static void close_session(capture_reader *base) {
    session *self = (session *)base;
    for (size_t i = 0; i < base->info.channel_count; i++) {
        bytes_close(self->probes[i].block);
        free(self->probes[i].edges);
    }
    free(self->unpacked);
}

const capture_format dsview_format = {
    .size = sizeof(session),
    .zip_member = "header",
    .open = open_session,
    .select = merge_select,
    .read = merge_read,
    .progress = merge_progress,
    .close = close_session,
};
