/* The pins that are no part of a bus: supply, reset, PSB and backlight. */
#include "check/check.h"

static bool wired_for_serial(const lcdemu *lcd) {
    return (lcd->wired & LCDEMU_SCLK) != 0 && !has_backpack(lcd);
}

void lcdemu_choose_route(lcdemu *lcd) {
    const bool serial = (lcd->pins & LCDEMU_PSB) == 0;
    for (unsigned i = 0; i < lcd->controllers; i++) {
        lcd->chips[i].serial = serial;
    }
    if (has_backpack(lcd)) {
        lcd->route = lcd->expander->change_pins == NULL ? ROUTE_I2C_EXPANDER : ROUTE_OTHER_EXPANDER;
        lcdemu_backpack_start(lcd,
                              lcd->config.start == LCDEMU_START_POWER_ON || lcd->config.start == LCDEMU_START_8BIT);
    } else if (wired_for_serial(lcd)) {
        lcd->route = ROUTE_SERIAL;
        lcdemu_serial_assume_levels(lcd, lcd->pins);
    } else if (serial) {
        lcd->route = ROUTE_SERIAL_ON_PARALLEL_PINS;
        lcdemu_serial_assume_levels(lcd, lcdemu_serial_pins(lcd->config.chip, lcd->pins));
    } else {
        lcd->route = ROUTE_PARALLEL;
        lcdemu_parallel_assume_levels(lcd, lcd->pins);
    }
}

static ignore_reason why_ignoring(const lcdemu *lcd) {
    if ((lcd->pins & LCDEMU_VCC) == 0) {
        return IGNORING_UNPOWERED;
    }
    if ((lcd->pins & LCDEMU_RST) == 0) {
        return IGNORING_IN_RESET;
    }
    return wired_for_serial(lcd) && (lcd->pins & LCDEMU_PSB) != 0 ? IGNORING_IN_PARALLEL_MODE : NOT_IGNORING;
}

static void switch_supply(lcdemu *lcd, bool on) {
    if (!on) {
        lcdemu_begin_reset(lcd);
        return;
    }
    lcdemu_power_on(lcd, lcd->now);
    if (has_backpack(lcd)) {
        lcdemu_backpack_start(lcd, true);
    } else {
        lcdemu_choose_route(lcd);
    }
}

static void switch_reset(lcdemu *lcd, bool high, bool starting) {
    if (high) {
        measure(lcd, LIMIT_RESET_PULSE, lcd->now - lcd->reset_fell);
        lcdemu_end_reset(lcd, lcd->now);
    } else {
        lcd->reset_fell = starting ? LONG_AGO : lcd->now;
        lcdemu_begin_reset(lcd);
    }
}

void lcdemu_control_step(lcdemu *lcd, lcdemu_pins before, bool starting) {
    const lcdemu_pins changed = before ^ lcd->pins;
    close_text_shortcut(lcd);
    if (starting || (changed & LCDEMU_PSB) != 0) {
        lcdemu_choose_route(lcd);
    }
    if (!starting && (changed & LCDEMU_PSB) != 0) {
        lcd->chips[0].reg.second_nibble = lcd->chips[1].reg.second_nibble = false;
    }
    lcd->ignoring = why_ignoring(lcd);
    if ((changed & LCDEMU_VCC) != 0) {
        switch_supply(lcd, (lcd->pins & LCDEMU_VCC) != 0);
        lcdemu_take_signal(lcd, LCDEMU_OP_POWER, (lcd->pins & LCDEMU_VCC) != 0);
    }
    if ((changed & LCDEMU_RST) != 0) {
        switch_reset(lcd, (lcd->pins & LCDEMU_RST) != 0, starting);
        lcdemu_take_signal(lcd, LCDEMU_OP_RESET, (lcd->pins & LCDEMU_RST) != 0);
    }
    if ((changed & LCDEMU_BACKLIGHT) != 0) {
        lcd->backlight = (lcd->pins & LCDEMU_BACKLIGHT) != 0;
        lcdemu_take_signal(lcd, LCDEMU_OP_BACKLIGHT, lcd->backlight);
    }
}
