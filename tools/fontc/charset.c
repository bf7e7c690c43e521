#include "charset.h"

#ifdef LCDEMU_HAVE_ICONV
#include <iconv.h>
#endif

/* The codes are listed here because some iconvs and fonts fill the standards' gaps with later additions. */
static const wide_range gb2312_ranges[] = {
    {0xA1A1, 0xA1FE}, {0xA2B1, 0xA2E2}, {0xA2E5, 0xA2EE}, {0xA2F1, 0xA2FC}, {0xA3A1, 0xA4F3}, {0xA5A1, 0xA5F6},
    {0xA6A1, 0xA6B8}, {0xA6C1, 0xA6D8}, {0xA7A1, 0xA7C1}, {0xA7D1, 0xA7F1}, {0xA8A1, 0xA8BA}, {0xA8C5, 0xA8E9},
    {0xA9A4, 0xA9EF}, {0xB0A1, 0xD7F9}, {0xD8A1, 0xF7FE}, {0, 0},
};

/* The chip's ROM ends at D75F, part of the way through the less common hanzi. */
static const wide_range big5_ranges[] = {{0xA140, 0xA3BF}, {0xA440, 0xC67E}, {0xC940, 0xD75F}, {0, 0}};

const charset charset_gb2312 = {"GB2312", gb2312_ranges, false, 0x7F7F, 0xB0A1};
const charset charset_big5 = {"BIG5", big5_ranges, true, 0xFFFF, 0xA440};

static bool is_second_byte(const charset *set, unsigned byte) {
    return (byte >= 0xA1 && byte <= 0xFE) || (set->low_second_bytes && byte >= 0x40 && byte <= 0x7E);
}

#ifdef LCDEMU_HAVE_ICONV
static void name_characters(const charset *set, rom_pair *pairs, size_t count) {
    iconv_t converter = iconv_open("UTF-16BE", set->name);
    if ((intptr_t)converter == -1) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        unsigned char code[2] = {(unsigned char)(pairs[i].key >> 8), (unsigned char)pairs[i].key}, character[2];
        char *in = (char *)code, *out = (char *)character;
        size_t in_left = sizeof code, out_left = sizeof character;
        if (iconv(converter, &in, &in_left, &out, &out_left) == 0 && out_left == 0) {
            pairs[i].value = (uint16_t)(character[0] << 8 | character[1]);
        }
    }
    iconv_close(converter);
}
#endif

size_t charset_list(const charset *set, rom_pair by_code[MAX_WIDE_CODES]) {
    size_t count = 0;
    for (const wide_range *range = set->ranges; range->first; range++) {
        for (unsigned code = range->first; code <= range->last; code++) {
            if (is_second_byte(set, code & 0xFF)) {
                by_code[count++] = (rom_pair){(uint16_t)code, LCDEMU_NO_CHARACTER};
            }
        }
    }
#ifdef LCDEMU_HAVE_ICONV
    name_characters(set, by_code, count);
#endif
    return count;
}
