/* How a byte, from any bus, reaches a controller, the rules and the observers, unless it takes text_shortcut.h. */
#include "glass/glass.h"
#include "text_shortcut.h"

static ALWAYS_INLINE lcdemu_transfer begin(lcdemu *lcd, unsigned controller, lcdemu_transfer_kind kind, uint8_t byte) {
    const chip *self = &lcd->chips[controller];
    const bool timed = self->wait != WAIT_NONE && kind != LCDEMU_SIGNAL;
    close_text_shortcut(lcd);
    return (lcdemu_transfer){
        .time_ns = lcd->now,
        .number = ++lcd->transfers,
        .wait_given_ns = timed ? not_before_zero(lcd->now - self->wait_from) : 0,
        .wait_needed_ns = timed ? lcd->waits[self->wait].needed : 0,
        .kind = kind,
        .byte = byte,
        .controller = (uint8_t)controller,
        .row = LCDEMU_OFF_GLASS,
        .column = LCDEMU_OFF_GLASS,
    };
}

static void announce(const lcdemu *lcd, const lcdemu_transfer *transfer) {
    if (!lcd->observers.want_transfers) {
        return;
    }
    for (size_t i = 0; i < lcd->observers.count; i++) {
        const lcdemu_observer *observer = &lcd->observers.list[i];
        if (observer->on_transfer != NULL) {
            observer->on_transfer(observer->user, transfer);
        }
    }
}

static void decode(const chip *self, lcdemu_transfer *transfer) {
    if (self->set == SET_ST7920) {
        lcdemu_st7920_decode(self, transfer);
    } else {
        lcdemu_character_decode(self, transfer);
    }
}

static effect execute(chip *self, const lcdemu_transfer *transfer) {
    return self->set == SET_ST7920 ? lcdemu_st7920_execute(self, transfer) : lcdemu_character_execute(self, transfer);
}

/* After execution, since a write may shift the display. */
static ALWAYS_INLINE void locate(const lcdemu *lcd, lcdemu_transfer *transfer) {
    const bool addressed = transfer->kind != LCDEMU_INSTRUCTION || transfer->op == LCDEMU_OP_DDRAM_ADDRESS;
    if (addressed && transfer->ram == LCDEMU_DDRAM) {
        const place where = place_of(lcd, transfer->controller, transfer->address);
        transfer->row = where.row;
        transfer->column = (uint8_t)(where.column + (transfer->low_byte && where.row != LCDEMU_OFF_GLASS));
    }
}

static ALWAYS_INLINE void start_wait(const lcdemu *lcd, chip *self, const lcdemu_transfer *transfer, wait_kind wait,
                                     uint8_t ac_before) {
    self->wait = wait;
    self->wait_op = transfer->op;
    self->wait_from = lcd->now;
    self->busy_until = lcd->now + lcd->waits[wait].busy;
    self->ac_before = ac_before;
    self->ac_steps_at = transfer->kind == LCDEMU_INSTRUCTION ? 0 : self->busy_until + lcd->address_delay_ns;
    self->polled = self->released = self->seen_busy = false;
}

static ALWAYS_INLINE void carry_out(lcdemu *lcd, chip *self, lcdemu_transfer *transfer) {
    const uint8_t ac_before = self->reg.ac;
    const effect done = execute(self, transfer);
    if (done.wait != WAIT_NONE) {
        start_wait(lcd, self, transfer, done.wait, ac_before);
    }
    if (!lcd->check.allows_all || lcd->observers.want_transfers) {
        locate(lcd, transfer);
    }
    if (!lcd->check.allows_all) {
        lcdemu_check_mistakes(lcd, transfer, done.fault);
    }
}

static ALWAYS_INLINE bool take_write(lcdemu *lcd, unsigned controller, bool data, uint8_t byte, uint64_t began_ns) {
    if (RARELY(lcd->ignoring == IGNORING_UNPOWERED)) {
        return false;
    }
    chip *self = &lcd->chips[controller];
    const bool is_data = data || self->reg.data_pending != 0;
    lcdemu_transfer transfer = begin(lcd, controller, is_data ? LCDEMU_WRITE_DATA : LCDEMU_INSTRUCTION, byte);
    decode(self, &transfer);
    if (RARELY(byte == 0xFF) && !is_data) {
        lcdemu_note_open_bus_write(lcd, &transfer);
    }
    if (RARELY(lcd->ignoring != NOT_IGNORING)) {
        transfer.lost = true;
        lcdemu_report_ignored_write(lcd, &transfer);
    } else if (lcd->config.busy != LCDEMU_BUSY_IGNORE) {
        transfer.lost = !lcdemu_write_is_in_time(lcd, self, &transfer, began_ns);
    }
    if (RARELY(transfer.lost)) {
        locate(lcd, &transfer);
    } else {
        if (RARELY(lcd->check.waits.power_wait_due || lcd->check.waits.start_sets < START_SETS)) {
            lcdemu_check_init_waits(lcd, self, &transfer);
        }
        if (RARELY(transfer.wait_given_ns >= LONG_PAUSE_NS)) {
            lcdemu_check_pause(lcd, controller);
        }
        carry_out(lcd, self, &transfer);
        if (is_data && controller == 0) {
            lcdemu_open_text_shortcut(lcd, transfer.wait_given_ns);
        }
    }
    announce(lcd, &transfer);
    return !transfer.lost;
}

/* Nearly every module has one controller, and its fields are cheaper to reach at a fixed place. */
bool lcdemu_take_write(lcdemu *lcd, unsigned controller, bool data, uint8_t byte, uint64_t began_ns) {
    return controller == 0 ? take_write(lcd, 0, data, byte, began_ns) : take_write(lcd, 1, data, byte, began_ns);
}

void lcdemu_take_read(lcdemu *lcd, unsigned controller, const bus_read *read) {
    if (RARELY(lcd->ignoring != NOT_IGNORING)) {
        return;
    }
    chip *self = &lcd->chips[controller];
    const uint8_t byte = (uint8_t)((read->recorded & read->known) | (read->model & ~read->known));
    lcdemu_transfer transfer = begin(lcd, controller, read->data ? LCDEMU_READ_DATA : LCDEMU_READ_STATUS, byte);
    if (!read->data) {
        transfer.op = LCDEMU_OP_STATUS;
        transfer.ram = self->reg.ram;
        transfer.address = byte & 0x7FU;
        lcdemu_check_status_read(lcd, self, read);
    } else if (read->accidental) {
        /* It steps AC like any other, but the host cannot be blamed for it or for what follows it. One that began
         * before the module's reset, with the pins of an MCU that was held in reset too, is assumed not to. */
        const bool began_in_reset =
            transfer.number == 1 && lcd->config.start == LCDEMU_START_POWER_ON && lcd->config.power_on_ns < 0;
        decode(self, &transfer);
        if (lcd->now >= self->busy_until && !began_in_reset) {
            execute(self, &transfer);
        }
    } else {
        decode(self, &transfer);
        transfer.lost = !lcdemu_read_is_in_time(lcd, self, &transfer);
        if (!transfer.lost) {
            lcdemu_check_data_read(lcd, self, &transfer, read);
            carry_out(lcd, self, &transfer);
        }
    }
    announce(lcd, &transfer);
}

void lcdemu_take_spare_strobe(lcdemu *lcd, unsigned controller, uint8_t nibble) {
    lcdemu_transfer transfer = begin(lcd, controller, LCDEMU_SPARE_STROBE, nibble);
    transfer.op = LCDEMU_OP_NONE;
    transfer.wait_needed_ns = 0;
    announce(lcd, &transfer);
}

void lcdemu_take_signal(lcdemu *lcd, lcdemu_op op, bool level) {
    lcdemu_transfer transfer = begin(lcd, 0, LCDEMU_SIGNAL, level);
    transfer.op = op;
    lcd->check.backlight_changed_at = op == LCDEMU_OP_BACKLIGHT ? lcd->now : lcd->check.backlight_changed_at;
    announce(lcd, &transfer);
}

static NEVER_INLINE bool write_any_byte(lcdemu *lcd, unsigned controller, uint64_t time_ns, bool data, uint8_t byte) {
    if (lcd == NULL) {
        return false;
    }
    advance_to(lcd, time_ns);
    lcd->started = true;
    return controller < lcd->controllers && lcdemu_take_write(lcd, controller, data, byte, lcd->now);
}

bool lcdemu_write(lcdemu *lcd, unsigned controller, uint64_t time_ns, bool data, uint8_t byte) {
    if (RARELY(lcd == NULL) || RARELY(controller != 0) || RARELY(!data) || RARELY(time_ns < lcd->now) ||
        RARELY(!fits_text_shortcut(lcd, time_ns))) {
        return write_any_byte(lcd, controller, time_ns, data, byte);
    }
    lcd->now = time_ns;
    take_text_shortcut(lcd, time_ns, byte);
    return true;
}

uint8_t lcdemu_read(lcdemu *lcd, unsigned controller, uint64_t time_ns, bool data) {
    if (lcd == NULL) {
        return 0xFF;
    }
    advance_to(lcd, time_ns);
    lcd->started = true;
    if (controller >= lcd->controllers || lcd->ignoring != NOT_IGNORING) {
        return 0xFF;
    }
    const bus_read read = {
        .data = data, .model = chip_answer(&lcd->chips[controller], data, lcd->now), .flag_ns = lcd->now};
    lcdemu_take_read(lcd, controller, &read);
    return read.model;
}

uint64_t lcdemu_safe_time(const lcdemu *lcd, unsigned controller) {
    if (lcd == NULL || controller >= lcd->controllers) {
        return 0;
    }
    const chip *self = &lcd->chips[controller];
    const uint64_t executed =
        self->wait == WAIT_NONE ? 0 : not_before_zero(self->wait_from + lcd->waits[self->wait].safe);
    if (!lcd->check.waits.power_wait_due) {
        return executed;
    }
    const uint64_t settled =
        not_before_zero(lcd->check.waits.power_at + lcd->profile->power_wait_ms[lcd->config.supply] * LCDEMU_MS);
    return executed > settled ? executed : settled;
}
