#include "run/inputs.h"

#include "decoded/decoded.h"
#include "firmware/firmware.h"
#include "script/console.h"
#include "script/script.h"
#include "trace/trace.h"
#include "wiring/capture.h"

#include <string.h>

enum {
    HEAD_SIZE = 16384,
    PIPE_PATIENCE_MS = 100
};

static const input_kind kinds[] = {
    {firmware_recognise, firmware_open, false},
    {decoded_recognise, decoded_open, true},
    {trace_recognise, capture_open, true},
};

/* Any other text is taken for a script, whose reader says so if it is none. */
static const input_kind script_kind = {NULL, script_open, false};

static const input_kind *recognise(const uint8_t *head, size_t size) {
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
        if (kinds[i].recognise(head, size)) {
            return &kinds[i];
        }
    }
    return &script_kind;
}

static bool starts_as_a_script(const uint8_t *head, size_t size) {
    const char *text = (const char *)head;
    for (const char *end = NULL; (end = memchr(text, '\n', size - (size_t)(text - (const char *)head))) != NULL;
         text = end + 1) {
        char line[128];
        const size_t length = (size_t)(end - text) < sizeof line ? (size_t)(end - text) : sizeof line - 1;
        memcpy(line, text, length);
        line[length] = '\0';
        if (console_knows(line)) {
            return true;
        }
    }
    return false;
}

/* A live pipe may say little at first, so it is judged as soon as it falls silent after something recognisable. */
const input_kind *input_kind_of(stream *in, failure *why) {
    const uint8_t *head = NULL;
    size_t size = 0;
    for (size_t wanted = stream_is_pipe(in) ? 1 : HEAD_SIZE;; wanted = size + 1) {
        if (!stream_peek(in, wanted, &head, &size, why)) {
            return NULL;
        }
        if (size == 0) {
            fail_at(why, stream_name(in), 0, "it is empty");
            return NULL;
        }
        const input_kind *kind = recognise(head, size < HEAD_SIZE ? size : HEAD_SIZE);
        if (size < wanted || size >= HEAD_SIZE || kind != &script_kind ||
            (starts_as_a_script(head, size) && !stream_wait(in, PIPE_PATIENCE_MS))) {
            return kind;
        }
    }
}
