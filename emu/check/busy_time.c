/* Whether a byte came late enough for the controller to take it. */
#include "check/check.h"

#include <string.h>

static bool can_poll(const lcdemu *lcd) {
    return !lcd->chips[0].serial;
}

/* One missing delay is one cause, whichever of the short instructions it follows. */
static uint32_t cause_of(const chip *self) {
    const bool own = self->wait == WAIT_RESET || self->wait == WAIT_CLEAR || self->wait == WAIT_HOME;
    return own ? self->wait : WAIT_INSTRUCTION;
}

static lcdemu_finding draft_wait(const lcdemu *lcd, const chip *self, lcdemu_rule rule, uint64_t given_ns) {
    lcdemu_finding finding = lcdemu_draft_finding(lcd, rule, lcd->now);
    finding.measured_ns = given_ns;
    finding.required_ns = lcd->waits[self->wait].needed;
    lcdemu_format(finding.detail, "It came %s after %s, which takes %s at %s.", TIME(given_ns),
                  lcdemu_wait_name(self->wait_op), TIME(finding.required_ns), RATE(lcd->osc_hz));
    const uint64_t safe = lcd->waits[self->wait].safe;
    const char *const polling = can_poll(lcd) ? ", or poll the busy flag" : "";
    if (safe > finding.required_ns + 1) {
        lcdemu_format(finding.cure, "Wait %s longer (%s for the slowest oscillator)%s.",
                      WAIT(finding.required_ns - given_ns), WAIT(safe - given_ns), polling);
    } else {
        lcdemu_format(finding.cure, "Wait %s longer%s.", WAIT(finding.required_ns - given_ns), polling);
    }
    return finding;
}

/* To read "busy" and write all the same is a fault of the test, which no longer wait would mend. */
static void blame_busy_test(const chip *self, lcdemu_finding *finding) {
    if (self->seen_busy) {
        char message[LCDEMU_FINDING_TEXT_SIZE];
        lcdemu_format(message, "%s, although the program had just read the busy flag as 1", finding->message);
        memcpy(finding->message, message, sizeof message);
        lcdemu_format(finding->cure,
                      "1 means busy, so loop while DB7 is 1. The test is missing, has the wrong sense, looks at "
                      "another bit, or gives up too soon.");
    }
}

static void count_loss(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer) {
    lcd->check.waits.lost_bytes++;
    lcd->check.waits.last_lost_at = lcd->now;
    if (transfer->kind == LCDEMU_INSTRUCTION || self->set == SET_ST7920) {
        lcdemu_mark_garbled(lcd, transfer->controller);
    }
    if (transfer->op == LCDEMU_OP_FUNCTION_SET && has_four_lines(lcd)) {
        lcd->check.nibbles[transfer->controller].excused = true;
    }
}

static void lose_to_reset(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer) {
    if (lcdemu_is_startup_glitch(lcd, transfer)) {
        return;
    }
    count_loss(lcd, self, transfer);
    if (!lcdemu_is_new_finding(lcd, LCDEMU_RULE_WRITE_DURING_RESET, 0)) {
        return;
    }
    lcdemu_finding finding = draft_wait(lcd, self, LCDEMU_RULE_WRITE_DURING_RESET, transfer->wait_given_ns);
    lcdemu_format(finding.message, "%s was lost", BYTE(lcd, transfer));
    if (lcd->now < not_before_zero(self->wait_from)) {
        lcdemu_format(finding.detail, "It came %s before power-on.", TIME(self->wait_from - lcd->now));
    } else {
        lcdemu_format(finding.detail, "It came %s after %s, and the internal reset takes %s at %s.",
                      TIME(finding.measured_ns), lcdemu_wait_name(self->wait_op), TIME(finding.required_ns),
                      RATE(lcd->osc_hz));
    }
    lcdemu_format(finding.cure, "Wait at least %u ms after %s before the first byte.",
                  (unsigned)lcd->profile->power_wait_ms[lcd->config.supply], lcdemu_wait_name(self->wait_op));
    blame_busy_test(self, &finding);
    lcdemu_record_finding(lcd, &finding, 0);
}

/* Whether a short wait only follows from an earlier error: nibbles that pair up wrongly, perhaps since a Function set
 * was lost, or a byte lost in this same wait. Repeats of that error itself are still counted. */
static bool is_explained(const lcdemu *lcd, const chip *self, unsigned controller, lcdemu_rule rule) {
    const nibble_history *nibbles = &lcd->check.nibbles[controller];
    const bool follows_loss = lcd->check.waits.last_lost_at > not_before_zero(self->wait_from);
    return nibbles->slipped || ((nibbles->excused || follows_loss) && lcd->check.findings.first_of[rule] == 0);
}

static void report_wait_as(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer, lcdemu_rule rule,
                           lcdemu_severity severity, const char *outcome) {
    const uint32_t cause = rule == LCDEMU_RULE_FASTER_THAN_DATASHEET ? 0 : cause_of(self);
    if (is_explained(lcd, self, transfer->controller, rule) || !lcdemu_is_worse_finding(lcd, rule, cause, severity)) {
        return;
    }
    lcdemu_finding finding = draft_wait(lcd, self, rule, transfer->wait_given_ns);
    finding.severity = severity;
    lcdemu_format(finding.message, "%s %s", transfer->kind == LCDEMU_READ_DATA ? "A data read" : BYTE(lcd, transfer),
                  outcome);
    const uint64_t works = lcd->waits[self->wait].marginal[transfer->kind != LCDEMU_INSTRUCTION];
    if (rule == LCDEMU_RULE_FASTER_THAN_DATASHEET) {
        lcdemu_format(finding.cure, "%s", lcdemu_rule_at(rule)->cure);
    } else if (works < finding.required_ns && rule != LCDEMU_RULE_READ_WHILE_BUSY &&
               lcd->config.busy == LCDEMU_BUSY_SILICON) {
        lcdemu_format(finding.cure, "Wait %s longer: %s is known to work on real modules.",
                      WAIT(works - finding.measured_ns), WAIT(works));
    }
    if (finding.severity == LCDEMU_ERROR) {
        blame_busy_test(self, &finding);
    }
    lcdemu_record_finding(lcd, &finding, cause);
}

static void report_wait(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer, lcdemu_rule rule,
                        const char *outcome) {
    report_wait_as(lcd, self, transfer, rule, lcdemu_rule_at(rule)->severity, outcome);
}

static void report_early_nibble(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer, uint64_t given_ns) {
    if (!is_explained(lcd, self, transfer->controller, LCDEMU_RULE_MARGINAL_WAIT) &&
        lcdemu_is_new_finding(lcd, LCDEMU_RULE_MARGINAL_WAIT, WAIT_KINDS)) {
        lcdemu_finding finding = draft_wait(lcd, self, LCDEMU_RULE_MARGINAL_WAIT, given_ns);
        lcdemu_format(finding.message, "The first nibble of %s came while the controller was busy",
                      BYTE(lcd, transfer));
        lcdemu_record_finding(lcd, &finding, WAIT_KINDS);
    }
}

/* One such strobe is the other half of a Function set that was sent whole. A second completes a byte that is lost. */
void lcdemu_report_uncounted_strobe(lcdemu *lcd, unsigned controller, bool second) {
    const chip *self = &lcd->chips[controller];
    const lcdemu_rule rule = second ? LCDEMU_RULE_WRITE_WHILE_BUSY : LCDEMU_RULE_MARGINAL_WAIT;
    lcd->check.waits.lost_bytes += second;
    if (!is_explained(lcd, self, controller, rule) &&
        lcdemu_is_worse_finding(lcd, rule, cause_of(self), lcdemu_rule_at(rule)->severity)) {
        lcdemu_finding finding = draft_wait(lcd, self, rule, lcd->now - self->wait_from);
        lcdemu_format(finding.message, "%s",
                      second ? "The byte after the strobe that selects 4 bits was lost"
                             : "A strobe found the controller busy, and did not count");
        if (!second) {
            lcdemu_format(finding.cure,
                          "Select 4 bits with the single nibble 2, wait, and then send the whole Function set.");
        }
        lcdemu_record_finding(lcd, &finding, cause_of(self));
    }
}

void lcdemu_report_whole_byte_start(lcdemu *lcd) {
    lcdemu_record_fixed_text(lcd, LCDEMU_RULE_MARGINAL_WAIT, UINT32_MAX - 1,
                             "The Function set that selects 4 bits was sent as two strobes",
                             "By the datasheet the second begins a new byte, and all that follows is garbled. Modules "
                             "in the field work with it, so it did not count.",
                             "Start with the lone nibbles 3, 3, 3, 2, or with the bytes 0x33 and 0x32.");
}

/* A host that starts the module with whole bytes on four lines loses every second nibble, and gets there all the same.
 */
static bool is_second_half_in_8_bit_mode(const lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer) {
    return reads_unwired_pins(lcd, self) && self->wait == WAIT_INSTRUCTION && transfer->kind == LCDEMU_INSTRUCTION &&
           lcd->check.waits.last_uncounted_at <= self->wait_from && lcd->config.busy == LCDEMU_BUSY_SILICON;
}

/* An ST7920's DDRAM is only assumed to start blank. */
static bool is_blank(const chip *self) {
    for (unsigned cell = 0; cell < CHARACTER_CELLS; cell++) {
        if (self->reg.ddram[cell] != BLANK) {
            return false;
        }
    }
    return self->set != SET_ST7920;
}

/* Whether the registers already are as an instruction would leave them. */
static bool is_in_effect(const lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer) {
    const lcdemu_state *reg = &self->reg;
    const bool at_address = reg->ram == transfer->ram && reg->ac == transfer->address && !reg->low_byte;
    const bool at_home = reg->ram == LCDEMU_DDRAM && reg->ac == 0 && !reg->low_byte && reg->shift == 0;
    switch (transfer->op) {
    case LCDEMU_OP_ENTRY_MODE:
        return (transfer->byte & 3) == (reg->increment << 1 | reg->auto_shift);
    case LCDEMU_OP_DISPLAY_CONTROL:
        return (transfer->byte & 7) ==
               (reg->display << 2 | reg->cursor << 1 | (self->set == SET_ST7070 ? reg->page : reg->blink));
    case LCDEMU_OP_FUNCTION_SET:
        return transfer->byte == self->function &&
               (self->set != SET_ST7920 || reg->extended == ((transfer->byte & 4) != 0));
    case LCDEMU_OP_HOME:
        return at_home;
    case LCDEMU_OP_CLEAR:
        return self->wait_op == LCDEMU_OP_CLEAR ||
               (lcd->config.start == LCDEMU_START_POWER_ON && at_home && reg->increment && is_blank(self));
    case LCDEMU_OP_DDRAM_ADDRESS:
    case LCDEMU_OP_CGRAM_ADDRESS:
        return at_address;
    default:
        return false;
    }
}

/* Such as the Entry mode that many drivers send straight after Clear, which has already set it. The start-up sequence
 * counts its Function sets, so those of 8-bit mode on four lines do matter. */
static bool is_harmless_loss(const lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer) {
    return transfer->kind == LCDEMU_INSTRUCTION && lcd->config.busy == LCDEMU_BUSY_SILICON &&
           self->wait != WAIT_RESET && !reads_unwired_pins(lcd, self) && !self->ac_guessed && !self->reg.standby &&
           is_in_effect(lcd, self, transfer);
}

static bool judge_early_write(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer, uint64_t began_ns) {
    const wait_times *times = &lcd->waits[self->wait];
    const bool data = transfer->kind == LCDEMU_WRITE_DATA;
    const uint64_t given = transfer->wait_given_ns;
    /* Samsung's chart excuses only the Function set after strobe 2. */
    const bool excused =
        self->set == SET_ST7920 || self->wait != WAIT_NARROWING || transfer->op == LCDEMU_OP_FUNCTION_SET;
    const uint64_t lost_below = times->lost[data || !excused];
    const bool unpowered = lcd->now < not_before_zero(self->wait_from);
    if (proven_shorter(lcd, given, lost_below) || unpowered) {
        if (self->wait == WAIT_RESET) {
            lose_to_reset(lcd, self, transfer);
        } else if (is_second_half_in_8_bit_mode(lcd, self, transfer)) {
            report_wait(lcd, self, transfer, LCDEMU_RULE_MARGINAL_WAIT,
                        "came while the controller was busy, and did not count");
            lcd->check.waits.last_uncounted_at = lcd->now;
        } else if (is_harmless_loss(lcd, self, transfer)) {
            lcd->check.waits.lost_bytes++;
            report_wait_as(lcd, self, transfer, LCDEMU_RULE_WRITE_WHILE_BUSY, LCDEMU_WARNING,
                           "was lost, but would have changed nothing");
        } else {
            report_wait(lcd, self, transfer, LCDEMU_RULE_WRITE_WHILE_BUSY, "was lost");
            count_loss(lcd, self, transfer);
        }
        return false;
    }
    const uint64_t first_given = not_before_zero(began_ns - self->wait_from);
    if (proven_shorter(lcd, given, times->marginal[data])) {
        report_wait(lcd, self, transfer, LCDEMU_RULE_MARGINAL_WAIT, "came so soon that some modules lose it");
    } else if (self->set == SET_ST7920) {
        if (proven_shorter(lcd, given, times->needed)) {
            report_wait(lcd, self, transfer, LCDEMU_RULE_FASTER_THAN_DATASHEET,
                        "came sooner than the datasheet allows");
        }
    } else if (proven_shorter(lcd, first_given, times->busy)) {
        report_early_nibble(lcd, self, transfer, first_given);
    }
    return true;
}

/* A longer pause is the program doing something else. */
static const uint64_t longest_fixed_wait_ns[WAIT_KINDS] = {
    [WAIT_CLEAR] = 20 * LCDEMU_MS,
    [WAIT_HOME] = 20 * LCDEMU_MS,
    [WAIT_INSTRUCTION] = LONGEST_SHORT_WAIT_NS,
    [WAIT_DATA] = LONGEST_SHORT_WAIT_NS,
    [WAIT_HALF_WORD] = LONGEST_SHORT_WAIT_NS,
};

/* What a serial bus took to clock the byte out is no waiting. */
static inline uint64_t time_on_bus(const lcdemu *lcd) {
    const uint64_t cycle =
        lcd->check.limits[lcd->route == ROUTE_I2C_EXPANDER ? LIMIT_SCL_CYCLE : LIMIT_SCLK_CYCLE].tightest_ns;
    return cycle < LCDEMU_S ? lcd->check.waits.clocks * cycle : LCDEMU_TIME_MAX;
}

static inline void measure_wait(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer) {
    wait_history *memory = &lcd->check.waits;
    const uint64_t given = transfer->wait_given_ns;
    uint64_t floor = lcd->waits[self->wait].safe;
    if (RARELY(memory->clocks != 0)) {
        floor = time_on_bus(lcd) > floor ? time_on_bus(lcd) : floor;
        memory->clocks = 0;
    }
    if (self->polled || lcd->check.nibbles[transfer->controller].slipped) {
        return;
    }
    tightest_wait *tightest = &memory->tightest[self->wait][transfer->kind != LCDEMU_INSTRUCTION];
    if (RARELY(given < tightest->seen.tightest_ns) &&
        !(self->wait == WAIT_RESET && lcdemu_is_startup_glitch(lcd, transfer))) {
        *tightest = (tightest_wait){{given, lcd->now, 0}, self->wait_op, lcd->check.context};
    }
    if (given <= longest_fixed_wait_ns[self->wait] && self->wait_op != LCDEMU_OP_FUNCTION_SET) {
        memory->fixed_wait_ns += given;
        if (given > floor) {
            memory->first_wasted_at = memory->wasted_ns == 0 ? lcd->now : memory->first_wasted_at;
            memory->wasted_ns += given - floor;
        }
    }
}

bool lcdemu_write_is_in_time(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer, uint64_t began_ns) {
    if (self->wait == WAIT_NONE || self->released) {
        return true;
    }
    if (!RARELY(transfer->wait_given_ns < lcd->waits[self->wait].lost[0]) || !is_harmless_loss(lcd, self, transfer)) {
        measure_wait(lcd, self, transfer);
    }
    if (began_ns >= not_before_zero(self->wait_from + transfer->wait_needed_ns) ||
        (self->polled && lcd->profile->flag_ends_wait && began_ns >= self->busy_until)) {
        return true;
    }
    return judge_early_write(lcd, self, transfer, began_ns);
}

/* No report says how soon a read works on an ST7920, so reads are held to the datasheet on every chip. */
bool lcdemu_read_is_in_time(lcdemu *lcd, const chip *self, const lcdemu_transfer *transfer) {
    if (self->wait == WAIT_NONE || self->released || lcd->config.busy == LCDEMU_BUSY_IGNORE) {
        return true;
    }
    if (self->set != SET_ST7920) {
        measure_wait(lcd, self, transfer);
    }
    if (!proven_shorter(lcd, transfer->wait_given_ns, lcd->waits[self->wait].busy)) {
        return true;
    }
    lcd->check.waits.lost_bytes++;
    report_wait(lcd, self, transfer, LCDEMU_RULE_READ_WHILE_BUSY, "gave stale data, and did not move the address");
    return false;
}

void lcdemu_report_ignored_write(lcdemu *lcd, const lcdemu_transfer *transfer) {
    if (lcdemu_is_startup_glitch(lcd, transfer)) {
        return;
    }
    count_loss(lcd, &lcd->chips[transfer->controller], transfer);
    const bool in_reset = lcd->ignoring == IGNORING_IN_RESET;
    const lcdemu_rule rule = in_reset ? LCDEMU_RULE_WRITE_DURING_RESET : LCDEMU_RULE_SERIAL_FRAMING;
    const uint32_t cause = WAIT_KINDS;
    if (lcdemu_is_new_finding(lcd, rule, cause)) {
        lcdemu_finding finding = lcdemu_draft_finding(lcd, rule, lcd->now);
        lcdemu_format(finding.message, "%s was lost", BYTE(lcd, transfer));
        lcdemu_format(finding.detail, "%s",
                      in_reset ? "RST was low, and the controller ignores the bus until it rises."
                               : "PSB was high, which selects the parallel interface.");
        lcdemu_format(finding.cure, "%s", in_reset ? "Raise RST before the first byte." : "Hold PSB low.");
        lcdemu_record_finding(lcd, &finding, cause);
    }
}
