/* The ROMs and look-alikes that are compiled in. */
#include "font/rom_data.h"

#include <string.h>

#include "fonts.inc"

#define FONT(name) .rows = name##_rows, .characters = name##_characters, .present = name##_present

static const lcdemu_rom roms[] = {
    {.info = {"a00", "HD44780 A00: English and Japanese", 1, false}, FONT(a00)},
};

const lcdemu_rom *lcdemu_rom_at(size_t index) {
    return index < sizeof roms / sizeof roms[0] ? &roms[index] : NULL;
}

const lcdemu_rom *lcdemu_rom_named(const char *name) {
    for (size_t i = 0; name && lcdemu_rom_at(i); i++) {
        if (strcmp(roms[i].info.name, name) == 0) {
            return &roms[i];
        }
    }
    return NULL;
}

const lcdemu_rom_info *lcdemu_rom_describe(const lcdemu_rom *rom) {
    return &rom->info;
}

const rom_lookalike *lcdemu_lookalikes(uint32_t wanted, size_t *count) {
    const size_t total = sizeof lookalikes / sizeof lookalikes[0];
    size_t first = 0;
    for (size_t end = total; first < end;) {
        const size_t middle = first + (end - first) / 2;
        if (lookalikes[middle].wanted < wanted) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    *count = 0;
    while (first + *count < total && lookalikes[first + *count].wanted == wanted) {
        ++*count;
    }
    return lookalikes + first;
}
