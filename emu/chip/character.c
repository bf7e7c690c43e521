/* The HD44780's instruction set, with the KB1013VG6's and the ST7070's changes to it. */
#include "chip/chip.h"

enum {
    LONGEST_DATA_LENGTH = 79
};

/* An undefined address acts as the cell that counting on would reach. Working firmware selects line two with 0xA8;
 * the rest is assumed. */
static uint8_t fold(const lcdemu_state *reg, unsigned address) {
    if (!reg->two_lines) {
        return (uint8_t)(address < CHARACTER_CELLS ? address : address - CHARACTER_CELLS);
    }
    if (address > LAST_OF_LINE_TWO) {
        return (uint8_t)(address - LAST_OF_LINE_TWO - 1);
    }
    return (uint8_t)(address > LAST_OF_LINE_ONE && address < SECOND_LINE ? address - LINE_CELLS + SECOND_LINE
                                                                         : address);
}

static inline void step_ac(lcdemu_state *reg, bool up) {
    if (reg->ram == LCDEMU_CGRAM) {
        reg->ac = ring_step(reg->ac, up, LCDEMU_CGRAM_SIZE);
    } else if (!reg->two_lines) {
        reg->ac = ring_step(reg->ac, up, CHARACTER_CELLS);
    } else if (reg->ac == (up ? LAST_OF_LINE_ONE : SECOND_LINE)) {
        reg->ac = up ? SECOND_LINE : LAST_OF_LINE_ONE;
    } else {
        reg->ac = ring_step(reg->ac, up, LAST_OF_LINE_TWO + 1);
    }
}

static inline void shift_display(lcdemu_state *reg, bool left) {
    reg->shift = ring_step(reg->shift, left, cells_in_line(reg));
}

static inline void write_data(chip *self, const lcdemu_transfer *transfer) {
    lcdemu_state *reg = &self->reg;
    reg->dr = transfer->byte;
    self->dr_stale = true;
    if (reg->ram == LCDEMU_CGRAM) {
        reg->cgram[reg->ac] = transfer->byte;
        self->cgram_written |= UINT64_C(1) << reg->ac;
    } else {
        const unsigned cell = chip_cell(self, reg->ac);
        reg->ddram[cell] = self->set == SET_ST7070 ? transfer->code : transfer->byte;
        self->origins[cell] = (origin){transfer->number, transfer->time_ns};
        if (reg->auto_shift) {
            shift_display(reg, reg->increment);
        }
    }
    step_ac(reg, reg->increment);
    if (reg->data_pending != 0) {
        reg->data_pending--;
    }
}

static inline void decode_data(const chip *self, lcdemu_transfer *transfer) {
    transfer->op = transfer->kind == LCDEMU_WRITE_DATA ? LCDEMU_OP_WRITE : LCDEMU_OP_READ;
    transfer->ram = self->reg.ram;
    transfer->address = self->reg.ac;
    transfer->code = (uint16_t)(transfer->byte | (self->reg.page != 0 ? LCDEMU_SECOND_PAGE : 0));
}

static void load_dr(chip *self) {
    lcdemu_state *reg = &self->reg;
    reg->dr = (uint8_t)(reg->ram == LCDEMU_CGRAM ? reg->cgram[reg->ac] : reg->ddram[chip_cell(self, reg->ac)]);
    self->dr_stale = false;
}

static lcdemu_op extended_op(const chip *self, lcdemu_op basic, uint8_t code) {
    switch (basic) {
    case LCDEMU_OP_ENTRY_MODE:
        return LCDEMU_OP_BIAS;
    case LCDEMU_OP_CGRAM_ADDRESS:
        return code < 0x50 ? LCDEMU_OP_DIRECTION : LCDEMU_OP_UNDEFINED;
    case LCDEMU_OP_DDRAM_ADDRESS:
        return self->serial ? LCDEMU_OP_DATA_LENGTH : LCDEMU_OP_UNDEFINED;
    default:
        return basic;
    }
}

void lcdemu_character_decode(const chip *self, lcdemu_transfer *transfer) {
    const lcdemu_state *reg = &self->reg;
    if (transfer->kind != LCDEMU_INSTRUCTION) {
        decode_data(self, transfer);
        return;
    }
    const lcdemu_op basic = basic_op(transfer->byte);
    transfer->op = reg->extended ? extended_op(self, basic, transfer->byte) : basic;
    if (transfer->op == LCDEMU_OP_CGRAM_ADDRESS) {
        transfer->ram = LCDEMU_CGRAM;
        transfer->address = transfer->byte & 0x3F;
    } else if (transfer->op == LCDEMU_OP_DDRAM_ADDRESS) {
        transfer->address = fold(reg, transfer->byte & 0x7FU);
    }
}

static effect read_data(chip *self) {
    const byte_fault fault = self->dr_stale ? FAULT_STALE_READ : FAULT_NONE;
    step_ac(&self->reg, self->reg.increment);
    load_dr(self);
    return (effect){WAIT_DATA, fault};
}

static void go_home(chip *self) {
    self->reg.ram = LCDEMU_DDRAM;
    self->reg.ac = self->reg.shift = 0;
    self->dr_stale = true;
}

static effect set_function(chip *self, uint8_t code) {
    lcdemu_state *reg = &self->reg;
    const bool was_eight_bit = reg->eight_bit;
    self->function = code;
    reg->eight_bit = (code & 0x10) != 0;
    reg->two_lines = (code & 0x08) != 0;
    if (self->set == SET_ST7070) {
        reg->extended = (code & 0x04) != 0;
    } else if (self->set == SET_KB1013VG6) {
        reg->page = code >> 1 & 1;
    } else {
        reg->tall_font = (code & 0x04) != 0;
    }
    if (reg->ram == LCDEMU_DDRAM) {
        reg->ac = fold(reg, reg->ac);
    }
    if (reg->two_lines) {
        reg->shift %= LINE_CELLS;
    }
    if (self->serial) {
        return (effect){WAIT_INSTRUCTION, reg->eight_bit ? FAULT_NONE : FAULT_NARROW_SERIAL};
    }
    return (effect){was_eight_bit && !reg->eight_bit ? WAIT_NARROWING : WAIT_INSTRUCTION, FAULT_NONE};
}

static void control_display(chip *self, uint8_t code) {
    self->reg.display = (code & 4) != 0;
    self->reg.cursor = (code & 2) != 0;
    if (self->set == SET_ST7070) {
        self->reg.page = code & 1;
    } else {
        self->reg.blink = (code & 1) != 0;
    }
}

static byte_fault set_address(chip *self, const lcdemu_transfer *transfer) {
    lcdemu_chip_take_address(self);
    self->reg.ram = transfer->ram;
    self->reg.ac = (uint8_t)transfer->address;
    load_dr(self);
    const bool folded = transfer->ram == LCDEMU_DDRAM && transfer->address != (transfer->byte & 0x7F);
    return folded ? FAULT_DDRAM_ADDRESS : FAULT_NONE;
}

static effect ignore(uint8_t code) {
    if (code == 0) {
        return (effect){WAIT_NONE, FAULT_ZERO_INSTRUCTION};
    }
    return (effect){WAIT_INSTRUCTION, code < 0x80 ? FAULT_EXTENDED_CODE : FAULT_LENGTH_IN_PARALLEL};
}

static effect execute_instruction(chip *self, const lcdemu_transfer *transfer) {
    lcdemu_state *reg = &self->reg;
    const uint8_t code = reg->ir = transfer->byte;
    byte_fault fault = FAULT_NONE;
    switch (transfer->op) {
    case LCDEMU_OP_CLEAR:
        lcdemu_chip_clear(self, BLANK, transfer);
        go_home(self);
        return (effect){WAIT_CLEAR, FAULT_NONE};
    case LCDEMU_OP_HOME:
        lcdemu_chip_take_address(self);
        go_home(self);
        return (effect){WAIT_HOME, FAULT_NONE};
    case LCDEMU_OP_ENTRY_MODE:
        reg->increment = (code & 2) != 0;
        reg->auto_shift = (code & 1) != 0;
        break;
    case LCDEMU_OP_DISPLAY_CONTROL:
        control_display(self, code);
        break;
    case LCDEMU_OP_MOVE_CURSOR:
        step_ac(reg, (code & 4) != 0);
        self->dr_stale = true;
        if (reg->ram == LCDEMU_DDRAM) {
            load_dr(self);
        }
        break;
    case LCDEMU_OP_SHIFT_DISPLAY:
        shift_display(reg, (code & 4) == 0);
        break;
    case LCDEMU_OP_FUNCTION_SET:
        return set_function(self, code);
    case LCDEMU_OP_CGRAM_ADDRESS:
    case LCDEMU_OP_DDRAM_ADDRESS:
        fault = set_address(self, transfer);
        break;
    case LCDEMU_OP_BIAS:
        reg->bias = code & 3;
        break;
    case LCDEMU_OP_DIRECTION:
        reg->direction = code & 0x0F;
        break;
    case LCDEMU_OP_DATA_LENGTH:
        reg->data_pending = (uint8_t)((code & 0x7F) + 1);
        fault = (code & 0x7F) > LONGEST_DATA_LENGTH ? FAULT_LENGTH_TOO_LONG : FAULT_NONE;
        break;
    default:
        return ignore(code);
    }
    return (effect){WAIT_INSTRUCTION, fault};
}

effect lcdemu_character_execute(chip *self, const lcdemu_transfer *transfer) {
    if (transfer->op == LCDEMU_OP_WRITE) {
        write_data(self, transfer);
        return (effect){WAIT_DATA, FAULT_NONE};
    }
    return transfer->op == LCDEMU_OP_READ ? read_data(self) : execute_instruction(self, transfer);
}
