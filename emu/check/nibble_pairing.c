/* Whether the host and the controller agree on which nibbles make a byte. The controller cannot tell; we can, from RS
 * and RW, which a host changes only between its bytes, and from where it pauses. */
#include "check/nibble_pairing.h"

static const char *access_name(lcdemu_pins pins) {
    static const char *const names[] = {"an instruction", "data", "a status read", "a data read"};
    return names[(pins & ADDRESS_PINS) / LCDEMU_RS];
}

static void slip(lcdemu *lcd, unsigned controller, uint64_t time_ns, const char *detail) {
    nibble_history *memory = &lcd->check.nibbles[controller];
    memory->maybe_resync = false;
    if (memory->slipped) {
        return;
    }
    memory->slipped = true;
    lcdemu_mark_garbled(lcd, controller);
    if (memory->excused) {
        return;
    }
    lcdemu_drop_garbling_symptoms(lcd, memory->in_step_at);
    lcdemu_finding finding = lcdemu_draft_finding(lcd, LCDEMU_RULE_NIBBLE_SLIP, time_ns);
    lcdemu_format(finding.message, "The controller is a nibble out of step with the program");
    lcdemu_format(finding.detail, "%s", detail);
    lcdemu_record_finding(lcd, &finding, 0);
}

static void slip_on_mismatch(lcdemu *lcd, unsigned controller, uint64_t time_ns, lcdemu_pins first,
                             lcdemu_pins second) {
    char detail[LCDEMU_FINDING_TEXT_SIZE];
    const uint64_t in_step_at = lcd->check.nibbles[controller].last_sound_at;
    lcdemu_format(detail, "It joined half of %s to half of %s. The slip came %s %s.", access_name(first),
                  access_name(second),
                  in_step_at != 0 ? "between here and the last byte known to be in step, at" : "before",
                  in_step_at != 0 ? TIME(in_step_at) : "any byte could be seen to be in step");
    slip(lcd, controller, time_ns, detail);
}

void lcdemu_count_inverted_pair(lcdemu *lcd, unsigned controller, uint64_t first_ns, uint64_t between) {
    nibble_history *memory = &lcd->check.nibbles[controller];
    if (memory->inverted == 0) {
        memory->inverted_at = first_ns - between;
    }
    /* An interrupt can part two nibbles once, but does not also take away the wait before them. */
    const bool hurried = between / 2 <= memory->steady_within_ns && first_ns < lcd->chips[controller].busy_until &&
                         lcd->chips[controller].set != SET_ST7920 && memory->last_access == LCDEMU_RS;
    memory->inverted = (uint8_t)(memory->inverted + (memory->inverted < RHYTHM_BYTES));
    if (memory->steady == RHYTHM_BYTES && (memory->inverted == RHYTHM_BYTES || hurried)) {
        slip(lcd, controller, memory->inverted_at,
             "From here on the program's pauses fall in the middle of the controller's bytes.");
    }
}

void lcdemu_check_any_pair(lcdemu *lcd, unsigned controller, const strobe_line *line, lcdemu_pins second) {
    nibble_history *memory = &lcd->check.nibbles[controller];
    const lcdemu_pins access = second & ADDRESS_PINS;
    const bool resynchronising = (second & (ADDRESS_PINS | LCDEMU_DB_HIGH)) == 0x30;
    const bool two_threes = resynchronising && (line->first_pins & LCDEMU_DB_HIGH) == 0x30;
    if (RARELY(line->first_unseen)) {
        /* Nothing to compare with. */
    } else if (RARELY((line->first_pins & ADDRESS_PINS) != access) && resynchronising && !memory->maybe_resync) {
        memory->maybe_resync = !two_threes; /* after 0x33 the bus has 8 bits, and nothing is left to pair */
        memory->maybe_resync_at = lcd->now;
        memory->maybe_resync_pins = line->first_pins;
    } else if (RARELY((line->first_pins & ADDRESS_PINS) != access)) {
        slip_on_mismatch(lcd, controller, lcd->now, line->first_pins, second);
    } else if (RARELY(memory->maybe_resync) && !two_threes) {
        slip_on_mismatch(lcd, controller, memory->maybe_resync_at, memory->maybe_resync_pins, 0);
    } else {
        memory->maybe_resync = false;
        if (RARELY(two_threes) && memory->last_was_three) {
            /* The first 3 of a resynchronisation completed a byte that the host never meant. */
            lcdemu_drop_garbling_symptoms(lcd, memory->last_byte_at - 1);
        }
        if (access != memory->last_access) {
            memory->last_sound_at = memory->last_byte_at;
            memory->in_step_at = lcd->now;
            memory->slipped = memory->excused = false;
            memory->inverted = 0;
        } else {
            check_nibble_spacing(lcd, controller, line->first_ns);
        }
    }
    memory->last_access = access;
    memory->last_was_three = resynchronising && !two_threes;
    memory->last_byte_at = lcd->now;
}

void lcdemu_check_half_wired_data(lcdemu *lcd, unsigned controller) {
    nibble_history *memory = &lcd->check.nibbles[controller];
    if (memory->slipped || lcd->ignoring != NOT_IGNORING) {
        return;
    }
    /* A stray strobe is no proof: a byte takes two. */
    if (++memory->half_wired < 2) {
        return;
    }
    memory->slipped = true;
    lcdemu_mark_garbled(lcd, controller);
    if (!memory->excused) {
        lcdemu_drop_garbling_symptoms(lcd, memory->in_step_at);
        lcdemu_record_fixed_text(lcd, LCDEMU_RULE_NIBBLE_SLIP, 1,
                                 "The controller is in 8-bit mode, but only DB7-DB4 are wired",
                                 "It takes each nibble of data as a whole byte.", NULL);
        lcdemu_report_too_few_lines(lcd, controller);
    }
}
