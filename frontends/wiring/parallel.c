/* Each line is tried as E. The others are dealt out to RS, RW and the data pins by hill climbing, since ten lines can
 * be dealt in millions of ways. */
#include "wiring/parallel.h"

#include "wiring/bond.h"
#include "wiring/sense.h"

#include <string.h>

enum {
    ROLES = PIN_RW + 1, /* DB0-DB7, RS, RW */
    NOBODY = STROBE_LINES,
    LEAST_STROBES = 6,
    STILL_LINES = 2,       /* kept at each level: any more are the same again */
    QUICK_WEIGHT = 2 * 80, /* the first climbs use about this many new bytes */
    CLIMBS_A_PIN = 6,
    PEAKS = 4
};

/* In bits. */
static const float LEAST_SENSE[2] = {[LCDEMU_BUS_8BIT] = 36, [LCDEMU_BUS_4BIT] = 26};
static const float RW_PRICE = 2;

/* The lines that may belong to one strobe, and what they carried. */
typedef struct {
    const clues *known;
    unsigned strobe;
    bonds bond;
    unsigned count;
    unsigned line[STROBE_LINES];
    unsigned free_from; /* the fixed lines come first */
    strobes list;
    lcdemu_bus bus;
    lcdemu_pins free_roles;
    size_t length; /* how many strobes are judged */
    contest race;
} field;

typedef struct {
    uint8_t holder[ROLES]; /* an index into field.line */
    float score;
} deal;

static unsigned index_of(const field *self, unsigned line) {
    unsigned index = 0;
    while (index < self->count && self->line[index] != line) {
        index++;
    }
    return index;
}

static unsigned closest_line(const bonds *bond, uint64_t among) {
    unsigned best = lowest_bit(among);
    for (uint64_t left = among; left != 0; left &= left - 1) {
        best = bond->bits[lowest_bit(left)] > bond->bits[best] ? lowest_bit(left) : best;
    }
    return best;
}

static void gather_lines(field *self) {
    const clues *known = self->known;
    const bonds *bond = &self->bond;
    self->count = 0;
    for (uint64_t left = hookup_lines(&known->fixed, (1U << ROLES) - 1); left != 0; left &= left - 1) {
        self->line[self->count++] = lowest_bit(left);
    }
    self->free_from = self->count;
    uint64_t left = known->spare & ~bit_at(self->strobe) & ~bond->restless;
    while (left != 0 && self->count < STROBE_LINES) {
        const unsigned line = closest_line(bond, left);
        unsigned twins = 0;
        for (unsigned i = self->free_from; i < self->count; i++) {
            twins += bond->signature[self->line[i]] == bond->signature[line];
        }
        if (twins < STILL_LINES) {
            self->line[self->count++] = line;
        }
        left &= ~bit_at(line);
    }
}

/* An unrelated line would make every repeat look new. */
static uint16_t telling_lines(const field *self) {
    unsigned telling = 0;
    for (unsigned i = 0; i < self->count; i++) {
        telling |= (unsigned)(self->bond.bits[self->line[i]] > 0) << i;
    }
    return count_bits(telling) >= 4 ? (uint16_t)telling : UINT16_MAX;
}

static float sense_of_deal(const field *self, const deal *hand) {
    uint16_t pins_of[STROBE_LINES / 4][16] = {{0}};
    unsigned data_lines = 0;
    for (unsigned role = 0; role < ROLES; role++) {
        const unsigned holder = hand->holder[role];
        for (unsigned value = 0; holder != NOBODY && value < 16; value++) {
            pins_of[holder / 4][value] |= (uint16_t)((value >> holder % 4 & 1) << role);
        }
        data_lines |= role < PIN_RS ? 1U << holder : 0;
    }
    uint16_t pins[MOST_STROBES];
    for (size_t i = 0; i < self->length; i++) {
        const unsigned word = self->list.word[i];
        pins[i] = (uint16_t)(pins_of[0][word & 15] | pins_of[1][word >> 4 & 15] | pins_of[2][word >> 8 & 15] |
                             pins_of[3][word >> 12] | ((self->list.late[i] & data_lines) != 0 ? STROBE_ANSWERED : 0));
    }
    const traffic sent = {&self->list, pins, self->length};
    return self->bus == LCDEMU_BUS_8BIT ? sense_of_bytes(self->known->odds, sent)
                                        : sense_of_any_nibbles(self->known->odds, sent);
}

/* A bus needs no RW, so a line earns that role only by what its reads explain. */
static float worth_of_role(const field *self, unsigned role, unsigned line) {
    const float bond = self->bond.bits[line];
    const bool optional = role == PIN_RW && (self->free_roles & LCDEMU_RW) != 0;
    return clues_hint(self->known, role, line) + (optional ? (bond < 0 ? bond : 0) - RW_PRICE : bond);
}

static void enter(field *self, const deal *hand, float sense) {
    reading entry = {.bus = self->bus, .sense = sense, .score = hand->score, .exercised = true};
    hookup_set(&entry.lines, PIN_E, self->strobe, false);
    for (unsigned role = 0; role < ROLES; role++) {
        const unsigned line = hand->holder[role] != NOBODY ? self->line[hand->holder[role]] : LINE_LOW;
        entry.signature = signature_with(entry.signature, self->bond.signature[line]);
        if (hand->holder[role] != NOBODY) {
            hookup_set(&entry.lines, role, line, false);
            entry.exercised &= !(self->free_roles >> role & 1) || (self->bond.varying >> line & 1);
        }
    }
    hookup_fill(&entry.lines, &self->known->fixed, LCDEMU_E2);
    contest_enter(&self->race, &entry);
}

static void score(field *self, deal *hand) {
    const float sense = sense_of_deal(self, hand);
    hand->score = sense;
    for (unsigned role = 0; role < ROLES; role++) {
        hand->score += hand->holder[role] != NOBODY ? worth_of_role(self, role, self->line[hand->holder[role]]) : 0;
    }
    if (self->length == self->list.count && contest_admits(&self->race, hand->score)) {
        enter(self, hand, sense);
    }
}

/* Gives a role to a line, whose former role goes to the line that is displaced. */
static bool reassign(deal *hand, unsigned role, unsigned holder) {
    const uint8_t displaced = hand->holder[role];
    for (unsigned other = 0; other < ROLES && holder != NOBODY; other++) {
        if (hand->holder[other] == holder) {
            if (other <= role && other != PIN_RW) {
                return false; /* a swap that has been tried, or one that would leave a pin open */
            }
            hand->holder[other] = displaced;
        }
    }
    hand->holder[role] = (uint8_t)holder;
    return holder != displaced && (holder != NOBODY || role == PIN_RW);
}

static void climb(field *self, deal *hand) {
    score(self, hand);
    for (bool rose = true; rose;) {
        rose = false;
        for (lcdemu_pins left = self->free_roles; left != 0; left &= left - 1) {
            for (unsigned holder = self->free_from; holder <= self->count; holder++) {
                deal next = *hand;
                if (!reassign(&next, lowest_bit(left), holder < self->count ? holder : NOBODY)) {
                    continue;
                }
                score(self, &next);
                if (next.score > hand->score) {
                    *hand = next;
                    rose = true;
                }
            }
        }
    }
}

/* Deals from the lines with the closest bond, of which there must be enough. */
static deal shuffle(const field *self, uint64_t *seed) {
    const hookup *fixed = &self->known->fixed;
    const unsigned needed = count_bits(self->free_roles & ~(lcdemu_pins)LCDEMU_RW);
    uint8_t pack[STROBE_LINES];
    unsigned size = 0;
    for (unsigned i = self->free_from; i < self->count && (size < needed || self->bond.bits[self->line[i]] > 0); i++) {
        pack[size++] = (uint8_t)i;
    }
    deal hand = {0};
    for (unsigned role = 0; role < ROLES; role++) {
        hand.holder[role] = NOBODY;
        *seed = signature_with(*seed, role);
        if ((fixed->wired & bus_pins(self->bus)) >> role & 1) {
            hand.holder[role] = (uint8_t)index_of(self, fixed->from[role]);
        } else if ((self->free_roles >> role & 1) && size > 0 && (role != PIN_RW || (*seed >> 63) != 0)) {
            const unsigned drawn = (unsigned)(*seed >> 32 & 0xFFFF) % size;
            hand.holder[role] = pack[drawn];
            pack[drawn] = pack[--size];
        }
    }
    return hand;
}

static size_t quick_length(const field *self) {
    size_t length = 0;
    for (unsigned weight = 0; length < self->list.count && weight < QUICK_WEIGHT; length++) {
        weight += self->list.weight[self->bus == LCDEMU_BUS_4BIT][length];
    }
    return length;
}

static void keep_peak(deal peaks[PEAKS], unsigned *count, const deal *hand) {
    unsigned lowest = 0;
    for (unsigned i = 0; i < *count; i++) {
        if (memcmp(peaks[i].holder, hand->holder, ROLES) == 0) {
            return;
        }
        lowest = peaks[i].score < peaks[lowest].score ? i : lowest;
    }
    if (*count < PEAKS) {
        peaks[(*count)++] = *hand;
    } else if (hand->score > peaks[lowest].score) {
        peaks[lowest] = *hand;
    }
}

static void search_bus(field *self, lcdemu_bus bus) {
    const hookup *fixed = &self->known->fixed;
    self->bus = bus;
    self->free_roles = bus_pins(bus) & ((1U << ROLES) - 1) & ~fixed->wired;
    const unsigned needed = count_bits(self->free_roles & ~(lcdemu_pins)LCDEMU_RW);
    unsigned varying = 0;
    for (unsigned i = self->free_from; i < self->count; i++) {
        varying += self->bond.varying >> self->line[i] & 1;
    }
    if (self->count - self->free_from < needed || varying + STILL_LINES < needed) {
        return;
    }
    deal peaks[PEAKS];
    unsigned peak_count = 0;
    uint64_t seed = 0;
    self->length = quick_length(self);
    for (unsigned attempt = 0; attempt <= CLIMBS_A_PIN * needed; attempt++) {
        deal hand = shuffle(self, &seed);
        climb(self, &hand);
        keep_peak(peaks, &peak_count, &hand);
    }
    self->length = self->list.count;
    for (unsigned i = 0; i < peak_count; i++) {
        climb(self, &peaks[i]);
    }
}

static contest search_strobe(const clues *known, unsigned strobe) {
    field self = {.known = known, .strobe = strobe};
    const uint64_t strobe_lines = bit_at(strobe) | hookup_lines(&known->fixed, LCDEMU_E2);
    bonds_measure(&self.bond, known->wires, strobe_lines);
    gather_lines(&self);
    strobes_latch(&self.list, known->wires, strobe_lines, self.line, self.count);
    strobes_weigh(&self.list, telling_lines(&self));
    for (lcdemu_bus bus = LCDEMU_BUS_8BIT; bus <= LCDEMU_BUS_4BIT; bus++) {
        if (known->buses >> bus & 1) {
            search_bus(&self, bus);
        }
    }
    contest_judge(&self.race, LEAST_SENSE[self.race.best.bus]);
    return self.race;
}

contest parallel_search(const clues *known) {
    unsigned candidates[ALL_LINES];
    const unsigned count = signals_busiest(known->wires, clues_choices(known, PIN_E), 2 * LEAST_STROBES, candidates);
    contest found = {0};
    for (unsigned i = 0; i < count; i++) {
        if (hookup_pins_on(&found.best.lines, candidates[i]) != 0) {
            continue;
        }
        const contest next = search_strobe(known, candidates[i]);
        if (next.verdict == VERDICT_NONE ||
            (found.verdict != VERDICT_NONE && next.best.signature == found.best.signature)) {
            continue;
        }
        if (found.verdict == VERDICT_NONE) {
            found = next;
        } else {
            return (contest){.verdict = VERDICT_SEVERAL, .best = found.best, .rival = next.best};
        }
    }
    return found;
}
