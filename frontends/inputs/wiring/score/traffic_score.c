#include "inputs/wiring/score/traffic_score.h"

#include <string.h>

/* Penalties and bonuses, in bits. */
static const float UNPAIRED_NIBBLE = 6;
static const float PAUSE_WITHIN_BYTE = 3;
static const float NO_WAIT = 3;
static const float NO_WAIT_AFTER_CLEAR = 4;
static const float WAIT_AFTER_CLEAR = 1.5F;
static const float TEXT_IN_CGRAM = 4;
static const float SAME_ADDRESS_ONCE = 2, SAME_ADDRESS_AGAIN = 7.5F;

enum {
    SHORTEST_WAIT_NS = 9000,
    CLEAR_WAIT_NS = 1200000,
    FIRST_PHASE_STROBES = 48
};

/* Not every display shows words, so text is scored in several ways at once and the best one counts. */
typedef enum {
    STYLE_PROSE,
    STYLE_PRINTABLE,
    STYLE_ANY_BYTE,
    STYLE_CHINESE, /* ST7920 */
    STYLE_COUNT
} text_style;

typedef enum {
    TARGET_UNKNOWN,
    TARGET_TEXT,
    TARGET_GLYPH,
    TARGET_PICTURE
} data_target;

typedef enum {
    AFTER_NOTHING,
    AFTER_DATA,
    AFTER_ADDRESS,
    AFTER_OTHER
} last_write;

typedef struct {
    const byte_likelihood *likelihood;
    const float *instruction;
    bool st7920;
    float gain, text[STYLE_COUNT];
    float baseline; /* of the present byte */
    data_target target;
    last_write last;
    unsigned last_byte;
    unsigned counted;      /* characters in a row that were each one more than the last */
    float clear_weight;    /* of the byte before, if it takes long */
    unsigned next_address; /* the instruction that would leave the address counter where it is */
    bool restates_address; /* the last address was that one */
    unsigned last_character;
    bool extended, expects_x, expects_second_half; /* ST7920 */
    unsigned y;
} scorer;

static float larger(float one, float other) {
    return one > other ? one : other;
}

static scorer scorer_for(const byte_likelihood *likelihood, bool narrow) {
    return (scorer){.likelihood = likelihood,
                    .instruction = likelihood->instruction[narrow],
                    .st7920 = likelihood->chip == LCDEMU_ST7920,
                    .text = {[STYLE_PRINTABLE] = -2, [STYLE_ANY_BYTE] = -4, [STYLE_CHINESE] = -1}};
}

/* GB2312 has its marks in rows A1-A3 and its common characters in B0-D7. Those of Big5 are in A4-C6. */
static float chinese_gain(scorer *state, unsigned code, float as_prose) {
    const bool second = state->expects_second_half && state->last == AFTER_DATA;
    state->expects_second_half = !second && code >= 0xA1;
    if (second) {
        return code >= 0xA1 && code < 0xFF ? 1.3F : code >= 0x40 && code < 0x7F ? -1.5F : -6;
    }
    return code < 0xA1 ? as_prose - 0.5F : code > 0xD7 ? -3 : code >= 0xB0 ? 2 : 0.5F;
}

static void score_text(scorer *state, unsigned code, float weight) {
    const bool follows = state->last == AFTER_DATA || (state->last == AFTER_ADDRESS && state->restates_address);
    const uint8_t *kind_of = state->likelihood->kind_of;
    float prose = state->likelihood->kind_after[follows ? kind_of[state->last_character] : TEXT_START][kind_of[code]] +
                  state->likelihood->code[code];
    /* Test patterns: ABCD, 0123. */
    const bool counts_up = follows && code == state->last_character + 1 && code > ' ';
    if (state->counted >= 2) {
        prose = counts_up ? 7.5F : prose - 2;
    } else if (counts_up) {
        prose = larger(prose, 2.5F);
    }
    state->counted = counts_up ? state->counted + 1 : 0;
    float printable = code >= ' ' && code <= '~' ? 1.35F : -3.5F;
    /* Long runs of characters with their top bit set are as Chinese has them, and no sign of a stuck line. */
    const float chinese = chinese_gain(state, code, prose) - (code >= 0xA1 ? state->baseline / 2 : state->baseline);
    state->text[STYLE_CHINESE] += weight * chinese;
    state->last_character = code;
    prose -= state->baseline;
    printable -= state->baseline;
    if (state->target == TARGET_UNKNOWN && (state->st7920 || code < ' ')) {
        prose = larger(prose, -1.5F); /* it may be dots */
        printable = larger(printable, -1.5F);
    }
    state->text[STYLE_PROSE] += weight * prose;
    state->text[STYLE_PRINTABLE] += weight * printable;
}

static void score_data(scorer *state, unsigned byte, float weight) {
    if (state->last == AFTER_OTHER) {
        /* Text usually follows an address, or else Clear, Home or Entry mode. */
        state->gain -= (state->last_byte < 8 ? 1 : 2.5F) * weight;
    }
    if (state->target == TARGET_GLYPH && byte >= ' ') {
        state->gain -= TEXT_IN_CGRAM * weight;
        state->target = TARGET_UNKNOWN;
    }
    if (state->target == TARGET_GLYPH) {
        state->gain += (2.8F - state->baseline) * weight;
    } else if (state->target != TARGET_PICTURE) {
        score_text(state, byte, weight);
    }
    state->last = AFTER_DATA;
    state->next_address++;
    state->expects_x = false;
}

/* A picture is sent row by row: Y, X, dots. */
static float graphic_address_gain(scorer *state, unsigned byte) {
    const bool is_x = state->expects_x;
    state->expects_x = !is_x;
    if (is_x) {
        return byte == 0x80 || byte == 0x88 ? 6 : (byte < 0x90 ? 1.5F : -5);
    }
    const unsigned step = byte - state->y;
    state->y = byte;
    return step <= 1 || byte == 0x80 ? 5 : (byte < 0xA0 ? 0.5F : -4);
}

static void score_address(scorer *state, unsigned byte, float weight) {
    /* Two addresses in a row are Y and X, though the capture may have missed the Function set. */
    if (state->st7920 && !state->extended && state->last == AFTER_ADDRESS && state->last_byte >= 0x80 && byte < 0x90) {
        state->extended = state->expects_x = true;
        state->y = state->last_byte;
    }
    if (state->extended) {
        state->gain += weight * graphic_address_gain(state, byte);
    } else {
        state->gain += weight * (state->instruction[byte] - (state->last == AFTER_ADDRESS ? 3.0F : 0));
    }
    state->target = state->extended ? TARGET_PICTURE : TARGET_TEXT;
}

/* An initialisation goes from Function set to Display control, and on to Clear and Entry mode. */
static float sequence_gain(unsigned before, unsigned byte) {
    const bool controls_display = byte >> 3 == 1;
    const bool clears_or_sets_entry = byte == 1 || byte >> 2 == 1;
    if (before >> 5 == 1) {
        return byte >> 5 == 1 || controls_display ? 1.2F : (clears_or_sets_entry ? 0 : -1.5F);
    }
    if (before >> 3 == 1 || before == 1) {
        return clears_or_sets_entry && byte != before ? 1.5F : -0.7F;
    }
    return 0;
}

/* Many drivers send the address before each character. Returns whether this is such an address. */
static bool score_same_address(scorer *state, unsigned byte, float weight) {
    const bool same = state->last == AFTER_DATA && byte == state->next_address && byte > 0x40 && !state->st7920 &&
                      state->target != TARGET_UNKNOWN;
    if (same) {
        state->gain += weight * ((state->restates_address ? SAME_ADDRESS_AGAIN : SAME_ADDRESS_ONCE) - state->baseline);
        state->last = AFTER_ADDRESS;
    }
    state->restates_address = same;
    state->next_address = byte >= 0x40 ? byte : 0x100;
    return same;
}

static void score_instruction(scorer *state, unsigned byte, float weight) {
    state->gain -= state->last == AFTER_DATA && !state->extended ? 1.5F * weight : 0;
    state->gain -= state->baseline * weight;
    if (state->last == AFTER_OTHER && state->likelihood->chip != LCDEMU_ST7070 && !state->extended) {
        state->gain += weight * sequence_gain(state->last_byte, byte);
    }
    if (byte >= 0x80) {
        score_address(state, byte, weight);
    } else {
        state->gain += weight * (state->instruction[byte] - (state->last == AFTER_ADDRESS ? 2.0F : 0));
        state->expects_x = false;
    }
    if (byte >= 0x40 && byte < 0x80) {
        state->target = state->st7920 ? TARGET_PICTURE : TARGET_GLYPH;
    } else if (byte >= 0x20 && byte < 0x40) {
        state->extended = state->st7920 && (byte & 4) != 0;
    } else if (byte >= 1 && byte <= 3 && !state->extended) {
        state->target = TARGET_TEXT;
        /* Some chips go Home as fast as they do anything. */
        state->clear_weight = byte == 1 ? weight : (state->likelihood->chip < LCDEMU_KB1013VG6 ? weight / 2 : 0);
    }
    state->last = byte >= 0x40 ? AFTER_ADDRESS : AFTER_OTHER;
}

static void score_byte(scorer *state, unsigned pins, uint64_t gap_ns, strobe_weight novelty) {
    const float weight = (float)novelty / WEIGHT_NEW_BYTE;
    const unsigned byte = pins & LCDEMU_DB;
    if (state->likelihood->timed) {
        state->gain += state->clear_weight * (gap_ns >= CLEAR_WAIT_NS ? WAIT_AFTER_CLEAR : -NO_WAIT_AFTER_CLEAR);
        state->gain -= gap_ns < SHORTEST_WAIT_NS ? NO_WAIT * weight : 0;
    }
    state->clear_weight = 0;
    if (pins & LCDEMU_RS) {
        score_data(state, byte, weight);
    } else if (!score_same_address(state, byte, weight)) {
        score_instruction(state, byte, weight);
    }
    state->last_byte = byte;
}

static float total_gain(const scorer *state, const traffic *sent) {
    const float words = larger(state->text[STYLE_PROSE], state->text[state->st7920 ? STYLE_CHINESE : STYLE_PROSE]);
    if (sent->as_prose) {
        return state->gain + words;
    }
    return state->gain + larger(words, larger(state->text[STYLE_PRINTABLE], state->text[STYLE_ANY_BYTE]));
}

static float score_bytes(const byte_likelihood *likelihood, const traffic *sent) {
    scorer state = scorer_for(likelihood, false);
    for (size_t i = 0; i < sent->count; i++) {
        state.baseline = (float)sent->baseline[i] / BASELINE_STEPS;
        score_byte(&state, sent->pins[i], sent->list->gap_ns[i], sent->list->weight[0][i]);
    }
    return total_gain(&state, sent);
}

/* Strobes that reach a chip in 8-bit mode: 3s, until a 2. Returns the index of the first after them. */
static size_t score_lone_nibbles(scorer *state, const traffic *sent, size_t count) {
    unsigned threes = 0;
    for (size_t i = 0; i < count; i++) {
        const unsigned pins = sent->pins[i] & (LCDEMU_DB_HIGH | LCDEMU_RS);
        if (pins == 0x20) {
            state->gain += 3;
            return i + 1;
        }
        if (pins == 0x30) {
            state->gain += threes++ < 3 ? 3.0F : 0;
        } else {
            /* A pin that is set up as the MCU starts makes a stray strobe. */
            state->gain -= i == 0 || pins == 0 ? 1 : 4;
        }
    }
    return count;
}

static bool pauses_within(const uint32_t *gap_ns, size_t high) {
    return (uint64_t)gap_ns[high + 1] > 2 * (uint64_t)gap_ns[high];
}

static float score_nibbles(const byte_likelihood *likelihood, const traffic *sent, size_t count, nibble_phase phase) {
    scorer state = scorer_for(likelihood, true);
    const uint32_t *gap_ns = sent->list->gap_ns;
    size_t next = phase == PHASE_RESET ? score_lone_nibbles(&state, sent, count) : phase == PHASE_MID_BYTE;
    while (next + 1 < count) {
        const unsigned high = sent->pins[next];
        const unsigned low = sent->pins[next + 1];
        if ((high ^ low) & LCDEMU_RS) {
            state.gain -= UNPAIRED_NIBBLE;
            next++;
            continue;
        }
        const strobe_weight novelty = sent->list->weight[1][next + 1];
        if (novelty != WEIGHT_REPEAT && pauses_within(gap_ns, next) && (high & (LCDEMU_RS | LCDEMU_DB_HIGH)) != 0x30) {
            state.gain -= PAUSE_WITHIN_BYTE;
        }
        const unsigned pins = (high & (LCDEMU_RS | 0xF0)) | (low >> 4 & 0x0F);
        state.baseline = (float)(sent->baseline[next] + sent->baseline[next + 1]) / BASELINE_STEPS;
        score_byte(&state, pins, (uint64_t)gap_ns[next] + gap_ns[next + 1], novelty);
        next += 2;
    }
    return total_gain(&state, sent);
}

float score_in_phase(const byte_likelihood *likelihood, const traffic *sent, nibble_phase phase) {
    return score_nibbles(likelihood, sent, sent->count, phase);
}

/* A change of RS brings the phases together, so the first strobes are enough to choose between them. */
float score_traffic(const byte_likelihood *likelihood, const traffic *sent) {
    if (!sent->narrow) {
        return score_bytes(likelihood, sent);
    }
    const size_t first_count = sent->count < FIRST_PHASE_STROBES ? sent->count : FIRST_PHASE_STROBES;
    nibble_phase best = PHASE_RESET;
    float best_score = 0;
    for (nibble_phase phase = PHASE_RESET; phase < PHASE_COUNT; phase++) {
        const float score = score_nibbles(likelihood, sent, first_count, phase);
        if (phase == PHASE_RESET || score > best_score) {
            best = phase;
            best_score = score;
        }
    }
    return first_count == sent->count ? best_score : score_in_phase(likelihood, sent, best);
}

void traffic_init(traffic *sent, const strobes *list, bool narrow) {
    sent->list = list;
    sent->count = list->count;
    sent->narrow = narrow;
    sent->as_prose = false;
    memcpy(sent->pins, list->word, list->count * sizeof *sent->pins);
    memset(sent->baseline, 0, list->count * sizeof *sent->baseline);
    for (unsigned pin = narrow ? PIN_DB4 : PIN_DB0; pin <= PIN_DB7; pin++) {
        int8_t baseline[MOST_STROBES];
        strobes_baseline(list, pin, narrow, baseline);
        for (size_t i = 0; i < list->count; i++) {
            sent->baseline[i] = (int16_t)(sent->baseline[i] + baseline[i]);
        }
    }
}

float score_strobes(const byte_likelihood *likelihood, const strobes *list, bool narrow) {
    strobes writes;
    traffic sent;
    strobes_of_writes(&writes, list);
    traffic_init(&sent, &writes, narrow);
    return score_traffic(likelihood, &sent);
}
