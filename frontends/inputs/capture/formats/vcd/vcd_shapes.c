#include "inputs/capture/formats/vcd/vcd_shapes.h"

#include "inputs/capture/formats/vcd/vcd_tokens.h"

/* The first byte that is a space or a control character. */
static inline const uint8_t *word_end(const uint8_t *at) {
    for (;; at += sizeof(uint64_t)) {
        const uint64_t ends = vcd_word_ends(at);
        if (ends != 0) {
            return at + first_byte(ends);
        }
    }
}

/* Each 0 among some digits may become a 1, and each 1 a 0. */
static inline void free_digits(const uint8_t *digits, size_t count, uint8_t *fixed) {
    for (size_t i = 0; i < count; i++) {
        fixed[i] = (digits[i] | 1) == '1' ? 0xFE : 0xFF;
    }
}

/* `fixed` may be NULL. */
static inline bool read_changes(const vcd_shapes *self, const uint8_t *text, size_t length, vcd_effect *effect,
                                uint8_t *fixed) {
    const uint8_t *at = text;
    const uint8_t *const last = text + length - 1; /* a line feed */
    uint64_t valued = 0, levels = 0;
    while (at < last && vcd_spaces[*at]) {
        const uint8_t kind = *++at;
        const uint8_t *digits = at, *name = at + 1;
        size_t digit_count = 1;
        if (kind == 'b') {
            name = word_end(++digits);
            digit_count = (size_t)(name - digits);
            if (*name++ != ' ') {
                return false;
            }
        } else if (vcd_spaces[kind]) {
            continue;
        } else if ((kind | 1) != '1') {
            return false;
        }
        at = word_end(name);
        const vcd_signal *signal =
            at > name ? vcd_signals_find(self->signals, (span){(const char *)name, (size_t)(at - name)}) : NULL;
        if (signal == NULL || (signal->selected != 0 && (kind == 'b' || signal->width != 1))) {
            return false;
        }
        if (fixed != NULL && signal->selected == 0) {
            free_digits(digits, digit_count, fixed + (digits - text));
        }
        valued |= signal->selected;
        levels = (levels & ~signal->selected) | (signal->selected & -(uint64_t)(kind & 1));
    }
    *effect = (vcd_effect){.untouched = ~(valued | unfirm_marks(self->selected, valued, valued)), .levels = levels};
    return at == last;
}

const vcd_effect *vcd_shapes_read(vcd_shapes *self, const uint8_t *text, size_t length) {
    if (length > LONGEST_SHAPE) {
        return read_changes(self, text, length, &self->of_long_text, NULL) ? &self->of_long_text : NULL;
    }
    vcd_shape *shape = &self->slots[vcd_shape_slot(text, length)];
    shape->length = 0;
    memset(shape->fixed, 0, sizeof shape->fixed);
    memset(shape->fixed, 0xFF, length);
    if (!read_changes(self, text, length, &shape->effect, shape->fixed)) {
        return NULL;
    }
    /* A shape that fits only one text would cost time, and the change cache can hold that text. */
    shape->length = length > CACHE_TEXT_SIZE || memchr(shape->fixed, 0xFE, length) != NULL ? length : 0;
    memcpy(shape->text, text, length);
    return &shape->effect;
}
