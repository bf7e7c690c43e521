/* Legal traffic that is hardly what was meant: follows each executed byte, and judges what is left at the end. */
#include "check/check.h"

#include <string.h>

enum {
    FLICKER_CLEARS = 4,
    SUSPECT_DESELECTED_CLOCKS = 24
};

static const uint64_t flicker_period_ns = 250 * LCDEMU_MS;
static const uint64_t silence_ns = 20 * LCDEMU_MS;

void lcdemu_mark_garbled(lcdemu *lcd, unsigned controller) {
    write_history *memory = &lcd->check.usage[controller];
    close_text_shortcut(lcd);
    memory->garbled = memory->was_garbled = true;
    memory->cgram.length = memory->cgram.text = 0;
    memory->text.run.length = 0;
    if (lcd->check.nibbles[controller].slipped &&
        memory->hidden.first.time_ns > lcd->check.nibbles[controller].in_step_at) {
        memory->hidden.count = 0;
    }
}

void lcdemu_check_pause(lcdemu *lcd, unsigned controller) {
    lcdemu_finding finding;
    if (lcdemu_judge_other_meaning(lcd, controller, &finding)) {
        lcdemu_record_finding(lcd, &finding, 0);
    }
    if (lcdemu_judge_unwritten(lcd, controller, &finding)) {
        lcdemu_record_finding(lcd, &finding, 0);
    }
}

static void follow_clear(lcdemu *lcd, unsigned controller) {
    write_history *memory = &lcd->check.usage[controller];
    const uint64_t period = lcd->now - memory->cleared_at;
    const bool quick = memory->written_since_clear && lcd->chips[controller].reg.display && period < flicker_period_ns;
    memory->quick_clears = quick ? (uint8_t)(memory->quick_clears + (memory->quick_clears < FLICKER_CLEARS)) : 0;
    memory->cleared_at = lcd->now;
    memory->written_since_clear = memory->text.left.is_set = false;
    memset(memory->text.run_length, 0, sizeof memory->text.run_length);
    memory->garbled = lcd->check.nibbles[controller].slipped;
    if (memory->quick_clears == FLICKER_CLEARS && lcdemu_is_new_finding(lcd, LCDEMU_RULE_FLICKER, 0)) {
        lcdemu_finding finding = lcdemu_draft_finding(lcd, LCDEMU_RULE_FLICKER, lcd->now);
        lcdemu_format(finding.message, "The screen is cleared and redrawn every %s", TIME(period));
        lcdemu_format(finding.detail, "Each time, the text is gone for at least %s.",
                      TIME(lcd->waits[WAIT_CLEAR].needed));
        lcdemu_record_finding(lcd, &finding, 0);
    }
}

static inline void follow_text(lcdemu *lcd, text_run *run, const lcdemu_transfer *transfer) {
    if (RARELY(run->length == LONGEST_RUN)) {
        lcdemu_end_text_run(lcd, transfer->controller);
    }
    if (run->length == 0) {
        lcdemu_start_text_run(lcd, transfer);
    }
    if (run->on_row == run->length) {
        const bool has_room = run->backward || run->first.column + run->on_row < LCDEMU_MAX_COLUMNS;
        if (transfer->row == run->first.row && transfer->row != LCDEMU_OFF_GLASS && has_room) {
            run->on_row++;
        } else {
            run->address_after_row = (uint8_t)transfer->address;
        }
    }
    append_to_text_run(run, lcd->now, transfer->wait_given_ns, transfer->byte);
}

static void follow_data(lcdemu *lcd, write_history *memory, const lcdemu_transfer *transfer) {
    if (transfer->ram == LCDEMU_CGRAM) {
        lcdemu_follow_cgram(lcd, transfer);
        return;
    }
    const bool text = transfer->ram == LCDEMU_DDRAM;
    if (text) {
        follow_text(lcd, &memory->text.run, transfer);
        if (lcd->config.panel.graphic) {
            lcdemu_check_wide_text(lcd, transfer);
        }
    }
    if (text ? transfer->byte == BLANK : transfer->byte == 0 || transfer->ram == LCDEMU_ICON_RAM) {
        return;
    }
    memory->written_since_clear = true;
    if (RARELY(!memory->has_content)) {
        memory->has_content = true;
        memory->first_content_at = lcd->now;
        memory->first_content_context = lcd->check.context;
    }
    if (transfer->row == LCDEMU_OFF_GLASS) {
        lcdemu_note_off_glass_text(lcd, transfer);
    }
}

static void follow_instruction(lcdemu *lcd, write_history *memory, const lcdemu_transfer *transfer) {
    memory->was_on |= lcd->chips[transfer->controller].reg.display;
    if (memory->text.run.length != 0) {
        lcdemu_end_text_run(lcd, transfer->controller);
    }
    memory->misaligned = memory->is_utf8 = false;
    lcd->check.bus.has_written |= transfer->byte != 0 && transfer->byte != 0xFF;
    if (RARELY(transfer->op == LCDEMU_OP_FUNCTION_SET)) {
        lcd->check.bus.function_set = transfer->byte;
        memory->was_narrow |= !lcd->chips[transfer->controller].reg.eight_bit;
    }
    const bool moves_ac =
        transfer->op == LCDEMU_OP_CGRAM_ADDRESS || lcd->chips[transfer->controller].reg.ram != LCDEMU_CGRAM;
    if (memory->cgram.length != 0 && moves_ac) {
        lcdemu_finding finding;
        if (lcdemu_judge_cgram(lcd, transfer->controller, &finding)) {
            lcdemu_record_finding(lcd, &finding, 0);
        }
        memory->cgram.length = memory->cgram.text = 0;
    }
    if (transfer->op == LCDEMU_OP_CLEAR) {
        follow_clear(lcd, transfer->controller);
    }
}

void lcdemu_check_mistakes(lcdemu *lcd, const lcdemu_transfer *transfer, byte_fault fault) {
    write_history *memory = &lcd->check.usage[transfer->controller];
    if (transfer->kind == LCDEMU_INSTRUCTION) {
        follow_instruction(lcd, memory, transfer);
    }
    if (RARELY(memory->garbled)) {
        return;
    }
    if (RARELY(fault != FAULT_NONE)) {
        lcdemu_report_byte_fault(lcd, transfer, fault);
    }
    if (transfer->kind == LCDEMU_WRITE_DATA) {
        follow_data(lcd, memory, transfer);
    }
    if (RARELY(memory->hidden.count != 0)) {
        lcdemu_check_text_brought_back(lcd, transfer);
    }
}

static bool judge_switching_on(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding) {
    const write_history *memory = &lcd->check.usage[controller];
    if (memory->was_on || !memory->has_content || memory->was_garbled) {
        return false;
    }
    *finding = lcdemu_draft_finding(lcd, LCDEMU_RULE_NEVER_SWITCHED_ON, memory->first_content_at);
    finding->context = memory->first_content_context;
    lcdemu_format(finding->message, "The display was written to but never switched on");
    lcdemu_format(finding->detail, "It is off after power-on, and no instruction%s switched it on.",
                  lcd->controllers == 1 ? ""
                  : controller == 0     ? " on E"
                                        : " on E2");
    return true;
}

/* An ST7070 may share its bus, so clocks for others are suspect only if it never got a byte of its own. */
static bool judge_selection(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding) {
    const chip *self = &lcd->chips[controller];
    if (self->set != SET_ST7070 || lcd->serial.all_deselected_clocks < SUSPECT_DESELECTED_CLOCKS ||
        self->wait > WAIT_RESET || lcd->check.waits.lost_bytes != 0) {
        return false;
    }
    *finding = lcdemu_draft_finding(lcd, LCDEMU_RULE_CLOCK_WHILE_DESELECTED, lcd->now);
    lcdemu_format(finding->message, "SCLK ran only while CS was high");
    lcdemu_format(finding->detail, "An ST7070 listens while CS is low, so it took no byte at all.");
    lcdemu_format(finding->cure, "Lower CS to select the ST7070.");
    return true;
}

/* The host has fallen silent, so this is no capture that was merely cut off. */
static bool judge_data_length(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding) {
    const chip *self = &lcd->chips[controller];
    if (self->reg.data_pending == 0 || lcd->now - self->wait_from < silence_ns ||
        lcd->check.usage[controller].was_garbled) {
        return false;
    }
    *finding = lcdemu_draft_finding(lcd, LCDEMU_RULE_SERIAL_FRAMING, self->wait_from);
    lcdemu_format(finding->message, "Set data length announced more bytes than came");
    lcdemu_format(finding->detail, "The controller still waits for %u, and takes instructions as text until then.",
                  self->reg.data_pending);
    lcdemu_format(finding->cure, "For n bytes send 0x80 + n - 1, and clear EXT before setting an address.");
    finding->severity = LCDEMU_WARNING;
    return true;
}

static bool judge_backlight(const lcdemu *lcd, unsigned controller, lcdemu_finding *finding) {
    const write_history *memory = &lcd->check.usage[controller];
    const lcdemu_backpack *board = &lcd->config.backpack;
    if (lcd->backlight || !memory->has_content || memory->was_garbled ||
        lcd->check.backlight_changed_at > memory->first_content_at) {
        return false;
    }
    *finding = lcdemu_draft_finding(lcd, LCDEMU_RULE_BACKLIGHT_OFF, lcd->now);
    lcdemu_format(finding->message, "The backlight was off the whole time that there was text");
    if (has_backpack(lcd)) {
        lcdemu_format(finding->cure,
                      "%s bit P%u (0x%02X) in every byte to the backpack, as backlight() does. If your board is lit "
                      "already, it has the other polarity: say so in --backpack.",
                      board->backlight_active_low ? "Clear" : "Set", board->backlight, 1U << board->backlight);
    }
    return true;
}

void lcdemu_report_mistakes(const lcdemu *lcd, lcdemu_report *report) {
    static finding_judge *const judges[] = {lcdemu_judge_cgram,
                                            lcdemu_judge_off_glass_text,
                                            lcdemu_judge_unwritten,
                                            judge_switching_on,
                                            judge_selection,
                                            judge_data_length,
                                            lcdemu_judge_i2c_address,
                                            judge_backlight,
                                            lcdemu_judge_rw_level,
                                            lcdemu_judge_polls_as_writes,
                                            lcdemu_judge_whole_bytes,
                                            lcdemu_judge_utf8,
                                            lcdemu_judge_latin1,
                                            lcdemu_judge_any_line_ending,
                                            lcdemu_judge_direction,
                                            lcdemu_judge_row_overrun,
                                            lcdemu_judge_leftover,
                                            lcdemu_judge_other_meaning,
                                            lcdemu_judge_initialisation};
    for (unsigned controller = 0; controller < lcd->controllers; controller++) {
        for (size_t i = 0; i < sizeof judges / sizeof judges[0]; i++) {
            lcdemu_finding finding;
            if (judges[i](lcd, controller, &finding)) {
                lcdemu_add_to_report(lcd, report, &finding);
            }
        }
    }
}
