#include "inputs/wiring/diagnose/fault_score.h"

#include <math.h>

enum {
    MOST_SCORED = 400, /* strobes */
    MOST_READINGS = 3,
    /* What came last: a character of one of the text kinds, where TEXT_START is an address, or one of these. */
    AFTER_COMMAND = TEXT_KINDS,
    IN_GLYPH,
    IN_PICTURE,
    IN_RESET, /* on four lines, before the nibble that selects them */
    STATES
};

/* As ratios to chance. */
static const double STRAY_STROBE = 0.002;
static const double LONE_NIBBLE = 12;

void fault_model_init(fault_model *model, const byte_likelihood *likelihood, bool narrow) {
    model->likelihood = likelihood;
    model->narrow = narrow;
    for (unsigned byte = 0; byte < 256; byte++) {
        model->instruction[byte] = exp2f(likelihood->instruction[narrow][byte]);
        model->code[byte] = exp2f(likelihood->code[byte]);
    }
    for (unsigned before = 0; before < TEXT_KINDS; before++) {
        for (unsigned kind = 0; kind < TEXT_KINDS; kind++) {
            model->kind_after[before][kind] = exp2f(likelihood->kind_after[before][kind]);
        }
    }
}

/* What the host may have sent, for what was seen. */
typedef struct {
    unsigned count, sent[MOST_READINGS];
} readings;

static readings readings_of(unsigned word, const line_fault *fault) {
    const unsigned seen = word & (LCDEMU_DB | LCDEMU_RS);
    if (fault->is_crossed) {
        unsigned sent = 0;
        for (unsigned pin = 0; pin <= PIN_RS; pin++) {
            sent |= (word >> fault->from[pin] & 1) << pin;
        }
        return (readings){1, {sent}};
    }
    if (fault->stuck != 0) {
        return (readings){2, {seen, seen ^ fault->stuck}};
    }
    if (fault->bridged != 0 && ((word & fault->bridged) != 0) == fault->high_wins) {
        const unsigned lower = 1U << lowest_bit(fault->bridged);
        return (readings){3, {seen, seen ^ lower, seen ^ fault->bridged ^ lower}};
    }
    return (readings){1, {seen}};
}

static unsigned state_after_instruction(const fault_model *model, unsigned byte, unsigned state) {
    const bool st7920 = model->likelihood->chip == LCDEMU_ST7920;
    if (byte >= 0x80) {
        return st7920 && (state == TEXT_START || state == IN_PICTURE) ? IN_PICTURE : TEXT_START;
    }
    return byte < 0x40 ? AFTER_COMMAND : st7920 ? IN_PICTURE : IN_GLYPH;
}

static double data_share(unsigned state) {
    return state == AFTER_COMMAND ? 0.25 : state == IN_PICTURE ? 0.5 : 0.87;
}

/* The ratio for one byte in each state. */
static void weigh_byte(const fault_model *model, unsigned pins, double ratios[IN_RESET]) {
    const unsigned byte = pins & LCDEMU_DB, kind = model->likelihood->kind_of[byte];
    if ((pins & LCDEMU_RS) == 0) {
        for (unsigned state = 0; state < IN_RESET; state++) {
            ratios[state] = 2 * (1 - data_share(state)) * model->instruction[byte];
        }
        return;
    }
    /* Not every display shows words. */
    const double in_words = 0.9 * model->code[byte], plain = byte >= ' ' && byte <= '~' ? 0.2 : 0.02;
    for (unsigned state = 0; state <= AFTER_COMMAND; state++) {
        const unsigned before = state == AFTER_COMMAND ? TEXT_START : state;
        ratios[state] = 2 * data_share(state) * (in_words * model->kind_after[before][kind] + plain);
    }
    ratios[IN_GLYPH] = 2 * data_share(IN_GLYPH) * (byte < ' ' ? 7 : 0.1);
    ratios[IN_PICTURE] = 2 * data_share(IN_PICTURE);
}

/* Adds each state's share to the state that a byte leads to. Most lead to the same one. */
static void pass_byte(const fault_model *model, unsigned pins, const double shares[IN_RESET], double to[STATES]) {
    const unsigned byte = pins & LCDEMU_DB;
    double of_text = 0;
    for (unsigned state = TEXT_START + 1; state <= AFTER_COMMAND; state++) {
        of_text += shares[state];
    }
    if ((pins & LCDEMU_RS) == 0) {
        to[state_after_instruction(model, byte, AFTER_COMMAND)] += of_text + shares[IN_GLYPH];
        to[state_after_instruction(model, byte, TEXT_START)] += shares[TEXT_START] + shares[IN_PICTURE];
    } else {
        to[model->likelihood->kind_of[byte]] += of_text + shares[TEXT_START];
        to[IN_GLYPH] += shares[IN_GLYPH];
        to[IN_PICTURE] += shares[IN_PICTURE];
    }
}

/* The bytes that two strobes may make. Returns their number. */
static unsigned join_nibbles(const readings *high, const readings *low, unsigned bytes[MOST_READINGS * MOST_READINGS]) {
    unsigned count = 0;
    for (unsigned i = 0; i < high->count; i++) {
        for (unsigned k = 0; k < low->count; k++) {
            if (((high->sent[i] ^ low->sent[k]) & LCDEMU_RS) == 0) {
                bytes[count++] = (high->sent[i] & (LCDEMU_RS | 0xF0)) | (low->sent[k] >> 4 & 0x0F);
            }
        }
    }
    return count;
}

/* A byte that has been seen before only carries the state on: a screen that is sent twice proves no more than one. */
static void add_bytes(const fault_model *model, const unsigned *bytes, unsigned count, bool is_new,
                      const double from[STATES], double to[STATES]) {
    double ratios[MOST_READINGS * MOST_READINGS][IN_RESET], scales[IN_RESET];
    for (unsigned i = 0; i < count; i++) {
        weigh_byte(model, bytes[i], ratios[i]);
    }
    for (unsigned state = 0; !is_new && count > 0 && state < IN_RESET; state++) {
        double sum = 0;
        for (unsigned i = 0; i < count; i++) {
            sum += ratios[i][state];
        }
        scales[state] = from[state] / sum;
    }
    for (unsigned i = 0; i < count; i++) {
        for (unsigned state = 0; state < IN_RESET; state++) {
            ratios[i][state] *= is_new ? from[state] : scales[state];
        }
        pass_byte(model, bytes[i], ratios[i], to);
    }
}

static void add_lone_strobe(const readings *seen, const double from[STATES], double to[STATES]) {
    for (unsigned i = seen->count; i-- > 0;) {
        const unsigned pins = seen->sent[i] & (LCDEMU_RS | 0xF0);
        to[pins == 0x20 ? AFTER_COMMAND : IN_RESET] +=
            from[IN_RESET] * (pins == 0x20 || pins == 0x30 ? LONE_NIBBLE : 0.05);
    }
    for (unsigned state = 0; state < IN_RESET; state++) {
        to[state] += from[state] * STRAY_STROBE;
    }
}

/* Moves on by a strobe. Returns the bits that were taken out of the ratios to keep them in range. */
static double shift_ratios(double ratio[3][STATES], bool is_last) {
    double sum = 1e-300;
    for (unsigned state = 0; state < STATES; state++) {
        ratio[0][state] = ratio[1][state];
        ratio[1][state] = ratio[2][state];
        ratio[2][state] = 0;
        sum += ratio[0][state] + ratio[1][state];
    }
    if (sum > 1e-20 && sum < 1e20 && !is_last) {
        return 0;
    }
    for (unsigned state = 0; state < STATES; state++) {
        ratio[0][state] /= sum;
        ratio[1][state] /= sum;
    }
    return log2(sum);
}

float score_with_fault(const fault_model *model, const strobes *writes, const line_fault *fault) {
    const size_t count = writes->count < MOST_SCORED ? writes->count : MOST_SCORED, step = model->narrow ? 2 : 1;
    /* By state: the ratio of all that came before this strobe, the next, and the one after. */
    double ratio[3][STATES] = {{[AFTER_COMMAND] = 0.5, [TEXT_START] = 0.25, [IN_GLYPH] = 0.02}};
    ratio[0][IN_PICTURE] = model->likelihood->chip == LCDEMU_ST7920 ? 0.25 : 0;
    ratio[0][IN_RESET] = model->narrow ? 0.5 : 0;
    ratio[1][TEXT_START] = model->narrow ? 0.1 : 0;
    double bits = 0;
    readings last = count > 0 ? readings_of(writes->word[0], fault) : (readings){0};
    for (size_t i = 0; i + step <= count; i++) {
        const bool is_new = writes->weight[model->narrow][i + step - 1] == WEIGHT_NEW_BYTE;
        const readings first = last;
        last = readings_of(writes->word[i + step - 1], fault);
        if (model->narrow) {
            unsigned bytes[MOST_READINGS * MOST_READINGS];
            add_bytes(model, bytes, join_nibbles(&first, &last, bytes), is_new, ratio[0], ratio[2]);
            add_lone_strobe(&first, ratio[0], ratio[1]);
        } else {
            add_bytes(model, last.sent, last.count, is_new, ratio[0], ratio[1]);
        }
        bits += shift_ratios(ratio, i + step == count);
    }
    return (float)bits;
}
