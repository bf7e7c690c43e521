/* A module's life: making it, its state at the start, power and reset, snapshots and observers. */
#include "check/check.h"
#include "compatibility/struct_size.h"
#include "glass/glass.h"

#include <stdlib.h>
#include <string.h>

static void scale_waits(lcdemu *lcd) {
    const chip_profile *profile = lcd->profile;
    const uint32_t slowest = lcd->osc_hz < profile->info.slowest_hz ? lcd->osc_hz : profile->info.slowest_hz;
    for (size_t kind = 0; kind < WAIT_KINDS; kind++) {
        const wait_cycles *cycles = &profile->waits[kind];
        wait_times *times = &lcd->waits[kind];
        times->busy = centicycles_to_ns(cycles->busy, lcd->osc_hz);
        times->needed = centicycles_to_ns(cycles->needed, lcd->osc_hz);
        times->safe = cycles->needed == 0 ? 0 : centicycles_to_ns(cycles->needed, slowest) + 1;
        for (size_t data = 0; data < 2; data++) {
            times->marginal[data] = centicycles_to_ns(cycles->marginal[data], lcd->osc_hz);
            times->lost[data] = lcd->config.busy == LCDEMU_BUSY_DATASHEET
                                    ? times->needed
                                    : centicycles_to_ns(cycles->lost[data], lcd->osc_hz);
        }
    }
    /* The wait that a datasheet asks at power-on holds over its whole oscillator range. */
    wait_times *reset = &lcd->waits[WAIT_RESET];
    const uint64_t promised = profile->power_wait_ms[lcd->config.supply] * LCDEMU_MS;
    if (lcd->osc_hz >= profile->info.slowest_hz && reset->safe > promised) {
        const uint64_t busy = reset->busy < promised ? reset->busy : promised;
        *reset = (wait_times){busy, busy, {busy, busy}, {busy, busy}, promised};
    }
    lcd->address_delay_ns = centicycles_to_ns(profile->address_delay, lcd->osc_hz);
}

static void fill_ram(lcdemu *lcd) {
    const bool blank = lcd->config.blank_ram || (lcd->config.start == LCDEMU_START_RUNNING && !lcd->started);
    for (unsigned i = 0; i < lcd->controllers; i++) {
        lcdemu_chip_power_on(&lcd->chips[i], lcd->profile, blank, lcd->config.noise_seed + i);
        lcd->chips[i].four_lines = has_four_lines(lcd);
    }
}

void lcdemu_begin_reset(lcdemu *lcd) {
    for (unsigned i = 0; i < lcd->controllers; i++) {
        lcdemu_chip_reset(&lcd->chips[i], lcd->profile);
        lcd->parallel.lines[i].skips_strobe = false;
        memset(&lcd->check.nibbles[i], 0, sizeof lcd->check.nibbles[i]);
    }
    lcd->serial.phase = FRAME_HUNTING;
    lcd->serial.count = lcd->serial.ones = lcd->serial.bits = 0;
}

void lcdemu_end_reset(lcdemu *lcd, uint64_t time_ns) {
    lcdemu_begin_reset(lcd);
    for (unsigned i = 0; i < lcd->controllers; i++) {
        chip *self = &lcd->chips[i];
        self->wait = WAIT_RESET;
        self->wait_op = LCDEMU_OP_RESET;
        self->reset_at = self->wait_from = time_ns;
        self->busy_until = not_before_zero(time_ns + lcd->waits[WAIT_RESET].busy);
        self->polled = self->released = false;
    }
}

void lcdemu_power_on(lcdemu *lcd, uint64_t time_ns) {
    fill_ram(lcd);
    lcdemu_end_reset(lcd, time_ns);
    for (unsigned i = 0; i < lcd->controllers; i++) {
        lcd->chips[i].wait_op = LCDEMU_OP_POWER;
    }
    lcd->check.waits.power_wait_due = true;
    lcd->check.waits.power_at = time_ns;
    lcd->check.waits.start_sets = 0;
}

static void start_running(lcdemu *lcd, chip *self) {
    const lcdemu_config *config = &lcd->config;
    self->reg.display = true;
    self->reg.eight_bit = !has_four_lines(lcd);
    self->reg.two_lines = !config->panel.graphic && lcdemu_has_second_line(&config->panel);
    self->ac_guessed = config->address_unknown;
    self->set_guessed = config->address_unknown && config->panel.graphic;
}

static void start(lcdemu *lcd) {
    const lcdemu_config *config = &lcd->config;
    if (config->start == LCDEMU_START_POWER_ON) {
        lcdemu_power_on(lcd, (uint64_t)config->power_on_ns);
        return;
    }
    fill_ram(lcd);
    const bool running = config->start == LCDEMU_START_RUNNING;
    for (unsigned i = 0; i < lcd->controllers; i++) {
        chip *self = &lcd->chips[i];
        if (running) {
            start_running(lcd, self);
            lcd->check.usage[i].was_on = true;
        } else if (config->start == LCDEMU_START_4BIT && !self->serial) {
            self->reg.eight_bit = false;
        }
        if (config->start_mid_byte && !self->reg.eight_bit) {
            /* The stranded nibble is taken to be 0, the worst case: a resynchronising 3 then makes it a Home. */
            self->reg.second_nibble = !running;
            lcd->parallel.lines[i].first_unseen = !running;
            lcd->parallel.lines[i].skips_strobe = running;
        }
    }
    lcd->serial.excused = running;
}

lcdemu *lcdemu_create_sized(const lcdemu_config *config, size_t size, size_t known_rules) {
    if (lcdemu_config_problem_sized(config, size) != NULL) {
        return NULL;
    }
    lcdemu *lcd = malloc(sizeof *lcd);
    if (lcd == NULL) {
        return NULL;
    }
    memset(lcd, 0, offsetof(lcdemu, check.findings.list));
    copy_struct(&lcd->config, sizeof lcd->config, config, size);
    config = &lcd->config;
    lcd->known_rules = known_rules < LCDEMU_RULE_COUNT ? known_rules : LCDEMU_RULE_COUNT;
    lcd->expander = expander_of(config);
    lcd->profile = lcdemu_profile(config->chip);
    lcd->rom = lcdemu_config_rom(config);
    lcd->osc_hz = lcdemu_config_osc_hz(config);
    lcd->controllers = lcdemu_panel_controllers(&config->panel);
    lcd->backlight = true;
    lcd->reset_fell = LONG_AGO;
    scale_waits(lcd);
    lcdemu_map_addresses_to_glass(lcd);
    lcdemu_init_allowed_rules(lcd);
    lcdemu_init_timing_limits(lcd);
    lcdemu_init_fixed_waits(lcd);

    const lcdemu_pins wired = lcdemu_wired_pins(config);
    const lcdemu_pins idle = lcdemu_idle_pins(config);
    lcd->wired = wired | LCDEMU_DRIVEN(wired);
    lcd->fixed = (idle & LCDEMU_OPTIONAL_PINS & ~wired) | (config->low_nibble_grounded ? 0 : 0x0FU & ~wired);
    lcd->given = lcd->last_wires = idle;
    lcd->pins = (idle & lcd->wired) | lcd->fixed;
    lcd->i2c.address = config->backpack.address;
    lcdemu_choose_route(lcd);
    start(lcd);
    return lcd;
}

void lcdemu_destroy(lcdemu *lcd) {
    free(lcd);
}

void lcdemu_copy(lcdemu *to, const lcdemu *from) {
    if (to == NULL || from == NULL) {
        return;
    }
    const size_t first = offsetof(lcdemu, now);
    const size_t end = offsetof(lcdemu, check.findings.list) + from->check.findings.count * sizeof(lcdemu_finding);
    memmove((char *)to + first, (const char *)from + first, end - first);
    to->takes_short_path = false; /* its observers may watch the pins */
    close_text_shortcut(to);
}

const lcdemu_config *lcdemu_get_config(const lcdemu *lcd) {
    return lcd != NULL ? &lcd->config : NULL;
}

uint64_t lcdemu_now(const lcdemu *lcd) {
    return lcd != NULL ? lcd->now : 0;
}

static void note_observers_needs(observer_list *observers) {
    observers->want_pins = observers->want_transfers = false;
    for (size_t i = 0; i < observers->count; i++) {
        observers->want_pins |= observers->list[i].on_pins != NULL;
        observers->want_transfers |= observers->list[i].on_transfer != NULL;
    }
}

bool lcdemu_observe_sized(lcdemu *lcd, const lcdemu_observer *observer, size_t size) {
    if (lcd == NULL || observer == NULL || lcd->observers.count == LCDEMU_MAX_OBSERVERS) {
        return false;
    }
    copy_struct(&lcd->observers.list[lcd->observers.count++], sizeof *observer, observer, size);
    note_observers_needs(&lcd->observers);
    lcd->takes_short_path = false;
    close_text_shortcut(lcd);
    return true;
}

void lcdemu_unobserve(lcdemu *lcd, const void *user) {
    if (lcd == NULL) {
        return;
    }
    observer_list *observers = &lcd->observers;
    size_t kept = 0;
    for (size_t i = 0; i < observers->count; i++) {
        if (observers->list[i].user != user) {
            observers->list[kept++] = observers->list[i];
        }
    }
    observers->count = kept;
    note_observers_needs(observers);
}
