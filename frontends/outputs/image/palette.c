/* A picture of a module has few colours, most of them rare ones on smoothed edges. The commonest are kept exactly;
 * giflib's own quantiser would round them all, differently in each frame. */
#include "outputs/image/image_formats.h"
#include "support/numbers.h"

#include <stdlib.h>

enum {
    TABLE_BITS = 13,
    TABLE_SIZE = 1 << TABLE_BITS,
    MOST_COLOURS = TABLE_SIZE / 2
};

typedef struct {
    uint32_t colour, uses;
} tally;

typedef struct {
    size_t count;
    uint16_t place[TABLE_SIZE]; /* in `seen`, from 1 */
    tally seen[MOST_COLOURS], ranked[MOST_COLOURS];
    uint8_t index[MOST_COLOURS];
} colour_counts;

/* A colour's place in `seen`. One that comes after the table is full shares the last. */
static size_t find(colour_counts *colours, uint32_t colour) {
    uint32_t slot = colour * 0x9E3779B1 >> (32 - TABLE_BITS);
    while (colours->place[slot] != 0 && colours->seen[colours->place[slot] - 1].colour != colour) {
        slot = (slot + 1) % TABLE_SIZE;
    }
    if (colours->place[slot] == 0) {
        if (colours->count == MOST_COLOURS) {
            return MOST_COLOURS - 1;
        }
        colours->seen[colours->count++].colour = colour;
        colours->place[slot] = (uint16_t)colours->count;
    }
    return colours->place[slot] - 1U;
}

static int commonest_first(const void *left, const void *right) {
    const tally *a = left;
    const tally *b = right;
    return a->uses != b->uses ? (a->uses < b->uses ? 1 : -1) : (int)a->colour - (int)b->colour;
}

static uint8_t nearest(const uint32_t *palette, int count, uint32_t colour) {
    int best = 0;
    int least = INT32_MAX;
    for (int i = 0; i < count && least > 0; i++) {
        const int distance = colour_distance(palette[i], colour);
        if (distance < least) {
            best = i;
            least = distance;
        }
    }
    return (uint8_t)best;
}

bool palette_reduce(const lcdemu_canvas *canvas, uint32_t palette[PALETTE_SIZE], int *count, uint8_t *indexes,
                    failure *why) {
    colour_counts *colours = calloc(1, sizeof *colours);
    if (colours == NULL) {
        fail_memory(why);
        return false;
    }
    for (int y = 0; y < canvas->height; y++) {
        const uint32_t *row = lcdemu_paint_row(canvas, y);
        for (int x = 0, width = canvas->width; x < width; x++) {
            colours->seen[find(colours, row[x])].uses++;
        }
    }
    for (size_t i = 0; i < colours->count; i++) {
        colours->ranked[i] = colours->seen[i];
    }
    qsort(colours->ranked, colours->count, sizeof(tally), commonest_first);
    *count = min_int((int)colours->count, PALETTE_SIZE);
    for (int i = 0; i < *count; i++) {
        palette[i] = colours->ranked[i].colour;
    }
    for (size_t i = 0; i < colours->count; i++) {
        colours->index[i] = nearest(palette, *count, colours->seen[i].colour);
    }
    for (int y = 0; y < canvas->height; y++) {
        const uint32_t *row = lcdemu_paint_row(canvas, y);
        for (int x = 0, width = canvas->width; x < width; x++) {
            *indexes++ = colours->index[find(colours, row[x])];
        }
    }
    free(colours);
    return true;
}
