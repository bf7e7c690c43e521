/* A poll that finds the controller busy changes only the count of transfers and the rhythm of the nibbles. */
#include "check/nibble_pairing.h"

bool lcdemu_skip_polls(lcdemu *lcd, unsigned count, unsigned strobes, uint64_t until_ns) {
    if (lcd == NULL || lcd->route != ROUTE_PARALLEL || lcd->ignoring != NOT_IGNORING || lcd->config.recorded_reads) {
        return false;
    }
    const unsigned controller = lcd->controllers > 1 && lcd->parallel.lines[1].fell == lcd->now;
    const chip *self = &lcd->chips[controller];
    const strobe_line *line = &lcd->parallel.lines[controller];
    const bool reads_nibbles = !self->reg.eight_bit;
    if (line->fell != lcd->now || !self->seen_busy || self->reg.second_nibble || strobes != 1U + reads_nibbles ||
        (reads_nibbles && lcd->config.bus == LCDEMU_BUS_8BIT) || until_ns < lcd->now) {
        return false;
    }
    const uint64_t start_ns = lcd->now, within_ns = reads_nibbles ? start_ns - line->first_ns : 0;
    /* The flag comes with the first nibble, and the address with both. */
    if (until_ns - within_ns >= self->busy_until || (self->ac_steps_at > start_ns && self->ac_steps_at <= until_ns)) {
        return false;
    }
    const uint64_t period_ns = count > 0 ? (until_ns - start_ns) / count : 0;
    for (unsigned i = 1; reads_nibbles && i <= count; i++) {
        lcd->now = i < count ? lcd->now + period_ns : until_ns;
        check_nibble_spacing(lcd, controller, lcd->now - within_ns);
    }
    lcd->now = until_ns;
    lcd->transfers += count;
    return true;
}
