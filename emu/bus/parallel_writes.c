/* The 8-bit and 4-bit buses: what a strobe writes, and how nibbles pair up. */
#include "bus/parallel_edges.h"
#include "check/nibble_pairing.h"
#include "text_shortcut.h"

/* A strobe just after the one that selects 4 bits finds the controller busy, and does not count. The ST7920's
 * datasheets disagree on whether there should be one. Samsung's chart begins its Function set there, so elsewhere a 2
 * does count. */
static bool meets_narrowing(const lcdemu *lcd, const chip *self, const strobe_line *line, lcdemu_pins pins) {
    if (self->set == SET_ST7920) {
        return line->fell == self->wait_from && lcd->now < self->busy_until;
    }
    const bool none_counted = line->fell == self->wait_from || line->fell == line->last_dropped;
    return none_counted && (pins & LCDEMU_DB_HIGH) != 0x20 && !self->released &&
           lcd->config.busy != LCDEMU_BUSY_IGNORE &&
           proven_shorter(lcd, lcd->now - self->wait_from, lcd->waits[WAIT_NARROWING].busy);
}

/* The commonest STM32 driver sends 0x30, 0x30, 0x30 and 0x20 as two strobes each. By the datasheet the last strobe
 * begins a new byte, yet modules in the field work with it. So it does not count where the rhythm shows it to be the
 * second half of that Function set. */
static bool ends_whole_byte_start(const lcdemu *lcd, const chip *self, const strobe_line *line, lcdemu_pins pins) {
    const uint64_t *at = line->lone_ns, pause = at[0] - at[1];
    return (line->lone_nibbles & 0xFFF) == 0x302 && line->fell == at[0] && (pins & (LCDEMU_RS | 0x30)) == 0 &&
           self->set != SET_ST7920 && lcd->config.busy != LCDEMU_BUSY_DATASHEET && at[1] - at[2] < pause &&
           lcd->now - at[0] < pause;
}

static NEVER_INLINE bool drops_strobe(lcdemu *lcd, unsigned controller, lcdemu_pins pins) {
    strobe_line *line = &lcd->parallel.lines[controller];
    const chip *self = &lcd->chips[controller];
    if (line->skips_strobe) {
        /* The input began in the middle of this byte. */
    } else if (meets_narrowing(lcd, self, line, pins)) {
        if (self->set != SET_ST7920) {
            lcdemu_report_uncounted_strobe(lcd, controller, line->last_dropped > self->wait_from);
        }
        line->last_dropped = lcd->now;
    } else if (ends_whole_byte_start(lcd, self, line, pins)) {
        lcdemu_report_whole_byte_start(lcd);
    } else {
        return false;
    }
    lcdemu_drop_strobe(lcd, controller, pins);
    return true;
}

static NEVER_INLINE void note_lone_nibble(lcdemu *lcd, unsigned controller, lcdemu_pins pins) {
    strobe_line *line = &lcd->parallel.lines[controller];
    line->lone_ns[2] = line->lone_ns[1];
    line->lone_ns[1] = line->lone_ns[0];
    line->lone_ns[0] = lcd->now;
    line->lone_nibbles = (uint16_t)(line->lone_nibbles << 4 | (pins >> 4 & 0x0F));
    if ((pins & LCDEMU_RS) != 0) {
        lcdemu_check_half_wired_data(lcd, controller);
    }
}

static ALWAYS_INLINE void end_write(lcdemu *lcd, unsigned controller, uint64_t now, lcdemu_pins pins) {
    strobe_line *line = &lcd->parallel.lines[controller];
    chip *self = &lcd->chips[controller];
    if (RARELY(line->skips_strobe || self->wait == WAIT_NARROWING) && drops_strobe(lcd, controller, pins)) {
        return;
    }
    uint8_t byte = (uint8_t)pins;
    uint64_t began_ns = now;
    if (self->reg.eight_bit) {
        if (RARELY(reads_unwired_pins(lcd, self))) {
            note_lone_nibble(lcd, controller, pins);
        }
    } else if (!self->reg.second_nibble) {
        self->reg.second_nibble = true;
        line->first_ns = now;
        line->first_pins = pins;
        line->first_model = 0xFF;
        line->first_known = 0;
        return;
    } else {
        self->reg.second_nibble = false;
        check_nibble_pair(lcd, controller, line, pins);
        byte = (uint8_t)((line->first_pins & 0xF0) | byte >> 4);
        began_ns = line->first_unseen ? now : line->first_ns;
        line->first_unseen = false;
    }
    const bool data = (pins & LCDEMU_RS) != 0;
    if (data && controller == 0 && began_ns >= self->wait_from + lcd->shortcut.needed_ns &&
        fits_text_shortcut(lcd, now)) {
        take_text_shortcut(lcd, now, byte);
    } else {
        lcdemu_take_write(lcd, controller, data, byte, began_ns);
    }
}

void lcdemu_end_write(lcdemu *lcd, unsigned controller, lcdemu_pins pins) {
    if (controller == 0) {
        end_write(lcd, 0, lcd->now, pins);
    } else {
        end_write(lcd, 1, lcd->now, pins);
    }
}

/* Whether measure() would record nothing for a pulse. */
static ALWAYS_INLINE bool is_easy_pulse(const lcdemu *lcd, uint64_t rose, uint64_t fell) {
    const parallel_bus *bus = &lcd->parallel;
    const uint64_t *watch = lcd->check.watch;
    return rose - bus->lines[0].rose >= watch[LIMIT_E_CYCLE] && rose - bus->lines[0].fell >= watch[LIMIT_E_LOW] &&
           rose - bus->address_changed >= watch[LIMIT_ADDRESS_SETUP] && fell - rose >= watch[LIMIT_E_HIGH] &&
           fell - bus->data_changed[!lcd->chips[0].reg.eight_bit] >= watch[LIMIT_DATA_SETUP];
}

const lcdemu_change *lcdemu_play_writes(lcdemu *lcd, const lcdemu_change *change, const lcdemu_change *last) {
    parallel_bus *bus = &lcd->parallel;
    const lcdemu_pins data_lines = lcd->wired & LCDEMU_DB;
    lcdemu_pins given = lcd->given, pins = lcd->pins;
    uint64_t now = lcd->now;
    while (change < last) {
        const lcdemu_pins changed = change->pins ^ given;
        if (changed == LCDEMU_E) {
            const uint64_t rose = change[0].time_ns, fell = change[1].time_ns;
            if (RARELY(change[1].pins != given || rose < now || fell < rose || fell > LCDEMU_TIME_MAX ||
                       !is_easy_pulse(lcd, rose, fell))) {
                break;
            }
            lcd->now = now = bus->address_held_from = bus->data_held_from = fell;
            lcd->given = given;
            lcd->pins = bus->pins = pins;
            bus->held_data = lines_in_use(&lcd->chips[0]);
            bus->lines[0].rose = rose;
            end_write(lcd, 0, now, pins);
            bus->lines[0].fell = now;
            change += 2;
        } else if ((changed & ~data_lines) == 0 && changed != 0 && change->time_ns >= now &&
                   change->time_ns <= LCDEMU_TIME_MAX) {
            lcd->now = now = change->time_ns;
            given ^= changed;
            pins ^= changed;
            data_changes(lcd, now, changed);
            change++;
        } else {
            break;
        }
    }
    lcd->given = given;
    lcd->pins = bus->pins = pins;
    return change;
}
