/* Transfers in words. Text is joined by hand, since `decode` asks for millions of these. */
#include "chip/names.h"
#include "glass/glass.h"

const char *lcdemu_op_name(lcdemu_op op) {
    static const char *const names[] = {
        [LCDEMU_OP_UNDEFINED] = "Undefined instruction",
        [LCDEMU_OP_CLEAR] = "Clear",
        [LCDEMU_OP_HOME] = "Home",
        [LCDEMU_OP_ENTRY_MODE] = "Entry mode",
        [LCDEMU_OP_DISPLAY_CONTROL] = "Display control",
        [LCDEMU_OP_MOVE_CURSOR] = "Move cursor",
        [LCDEMU_OP_SHIFT_DISPLAY] = "Shift display",
        [LCDEMU_OP_FUNCTION_SET] = "Function set",
        [LCDEMU_OP_CGRAM_ADDRESS] = "Set CGRAM address",
        [LCDEMU_OP_DDRAM_ADDRESS] = "Set DDRAM address",
        [LCDEMU_OP_WRITE] = "Write",
        [LCDEMU_OP_READ] = "Read",
        [LCDEMU_OP_STATUS] = "Read status",
        [LCDEMU_OP_BIAS] = "Set bias resistors",
        [LCDEMU_OP_DIRECTION] = "Set COM/SEG direction",
        [LCDEMU_OP_DATA_LENGTH] = "Set data length",
        [LCDEMU_OP_STANDBY] = "Standby",
        [LCDEMU_OP_SCROLL_SELECT] = "Scroll select",
        [LCDEMU_OP_REVERSE] = "Toggle line reverse",
        [LCDEMU_OP_SCROLL] = "Set vertical scroll",
        [LCDEMU_OP_ICON_ADDRESS] = "Set icon RAM address",
        [LCDEMU_OP_GDRAM_Y] = "Set GDRAM Y",
        [LCDEMU_OP_GDRAM_X] = "Set GDRAM X",
        [LCDEMU_OP_DUMMY_READ] = "Dummy read",
        [LCDEMU_OP_NONE] = "Spare strobe",
        [LCDEMU_OP_RESET] = "Reset",
        [LCDEMU_OP_POWER] = "Power",
        [LCDEMU_OP_BACKLIGHT] = "Backlight",
    };
    return (size_t)op < sizeof names / sizeof names[0] ? names[op] : names[LCDEMU_OP_UNDEFINED];
}

const char *lcdemu_ram_name(lcdemu_ram ram) {
    return ram == LCDEMU_DDRAM ? "DDRAM" : ram == LCDEMU_CGRAM ? "CGRAM" : ram == LCDEMU_GDRAM ? "GDRAM" : "icon RAM";
}

typedef struct {
    char *at;
    const char *end;
} pen;

static void say(pen *out, const char *words) {
    while (*words != '\0' && out->at < out->end) {
        *out->at++ = *words++;
    }
}

static void say_bit(pen *out, unsigned bit, const char *if_set, const char *if_clear) {
    say(out, bit != 0 ? if_set : if_clear);
}

static void say_hex(pen *out, const char *before, unsigned byte) {
    static const char digits[] = "0123456789ABCDEF";
    say(out, before);
    say(out, (const char[]){'0', 'x', digits[byte >> 4 & 15], digits[byte & 15], '\0'});
}

static void say_number(pen *out, const char *before, unsigned number) {
    const char digits[] = {(char)('0' + number / 100 % 10), (char)('0' + number / 10 % 10), (char)('0' + number % 10),
                           '\0'};
    say(out, before);
    say(out, digits + (number < 100) + (number < 10));
}

static void say_place(pen *out, const lcdemu *lcd, const lcdemu_transfer *transfer) {
    if (transfer->ram == LCDEMU_CGRAM) {
        const unsigned rows = lcd->config.panel.graphic ? 16 : 8;
        say_number(out, " (glyph ", transfer->address / rows);
        say_number(out, ", row ", transfer->address % rows + 1);
        say(out, ")");
    } else if (transfer->ram == LCDEMU_DDRAM && transfer->row == LCDEMU_OFF_GLASS) {
        say(out, " (off the glass)");
    } else if (transfer->ram == LCDEMU_DDRAM) {
        say_number(out, " (row ", transfer->row + 1U);
        say_number(out, ", column ", transfer->column + 1U);
        say(out, ")");
    }
}

static void say_dots(pen *out, uint8_t byte, unsigned width) {
    say(out, " ");
    while (width-- > 0) {
        say_bit(out, byte >> width & 1, "#", ".");
    }
}

static void say_data(pen *out, const lcdemu *lcd, const lcdemu_transfer *transfer) {
    char character[CHARACTER_TEXT_SIZE];
    if (lcdemu_transfer_character(lcd, transfer, character)) {
        say(out, " '");
        say(out, character);
        say(out, "'");
    } else if (transfer->ram == LCDEMU_DDRAM) {
        say_hex(out, " ", transfer->byte);
    } else {
        say_dots(out, transfer->byte, lcd->config.panel.graphic ? 8 : 5);
    }
    say_bit(out, transfer->op == LCDEMU_OP_WRITE, " to ", " from ");
    say(out, lcdemu_ram_name(transfer->ram));
    if (transfer->ram == LCDEMU_GDRAM) {
        say_number(out, " Y ", transfer->address / LCDEMU_GDRAM_WORDS);
        say_number(out, ", X ", transfer->address % LCDEMU_GDRAM_WORDS);
    } else {
        say_hex(out, " ", transfer->address);
    }
    if (lcd->config.panel.graphic) {
        say_bit(out, transfer->low_byte, ", low byte", ", high byte");
    }
    say_place(out, lcd, transfer);
}

static void say_function(pen *out, instruction_set set, uint8_t code) {
    say_bit(out, code & 0x10, ": 8-bit", ": 4-bit");
    if (set == SET_ST7920) {
        say_bit(out, code & 4, ", extended set", ", basic set");
        say_bit(out, code & 4, (code & 2) != 0 ? ", graphics on" : ", graphics off", "");
        return;
    }
    say_bit(out, code & 8, ", 2 lines", ", 1 line");
    if (set == SET_ST7070) {
        say_bit(out, code & 4, ", extended set", ", basic set");
    } else if (set == SET_KB1013VG6) {
        say_number(out, ", page ", code >> 1 & 1);
    } else {
        say_bit(out, (code & 0x0C) == 4, ", 5x10", ", 5x8");
    }
}

static void say_display(pen *out, instruction_set set, uint8_t code) {
    say_bit(out, code & 4, ": display on", ": display off");
    say_bit(out, code & 2, ", cursor on", ", cursor off");
    if (set == SET_ST7070) {
        say_number(out, ", page ", code & 1);
    } else {
        say_bit(out, code & 1, ", blink on", ", blink off");
    }
}

static void say_direction(pen *out, uint8_t code) {
    static const char *const groups[] = {" COM1-8", " COM9-16", " SEG1-40", " SEG41-80"};
    say_bit(out, code & 0x0F, ": reverse", ": normal");
    for (unsigned i = 0; i < 4; i++) {
        say_bit(out, code & 8U >> i, groups[i], "");
    }
}

static void say_operands(pen *out, const lcdemu *lcd, const lcdemu_transfer *transfer) {
    static const char *const resistors[] = {": external", ": 2.2 kOhm", ": 6.8 kOhm", ": 9 kOhm"};
    const uint8_t code = transfer->byte;
    switch (transfer->op) {
    case LCDEMU_OP_ENTRY_MODE:
        say_bit(out, code & 2, ": increment", ": decrement");
        say_bit(out, code & 1, ", shift the display", ", no shift");
        break;
    case LCDEMU_OP_DISPLAY_CONTROL:
        say_display(out, lcd->profile->set, code);
        break;
    case LCDEMU_OP_MOVE_CURSOR:
    case LCDEMU_OP_SHIFT_DISPLAY:
        say_bit(out, code & 4, " right", " left");
        break;
    case LCDEMU_OP_FUNCTION_SET:
        say_function(out, lcd->profile->set, code);
        break;
    case LCDEMU_OP_DDRAM_ADDRESS:
    case LCDEMU_OP_CGRAM_ADDRESS:
    case LCDEMU_OP_ICON_ADDRESS:
        say_hex(out, " ", transfer->ram == LCDEMU_DDRAM ? code & 0x7FU : transfer->address);
        say_place(out, lcd, transfer);
        break;
    case LCDEMU_OP_WRITE:
    case LCDEMU_OP_READ:
        say_data(out, lcd, transfer);
        break;
    case LCDEMU_OP_STATUS:
        say_hex(out, (code & BUSY_FLAG) != 0 ? ": busy, AC " : ": ready, AC ", code & 0x7FU);
        break;
    case LCDEMU_OP_BIAS:
        say(out, resistors[code & 3]);
        break;
    case LCDEMU_OP_DIRECTION:
        say_direction(out, code);
        break;
    case LCDEMU_OP_DATA_LENGTH:
        say_number(out, ": ", (code & 0x7FU) + 1);
        say_bit(out, code & 0x7F, " bytes", " byte");
        break;
    case LCDEMU_OP_SCROLL_SELECT:
        say_bit(out, code & 1, ": scroll address", ": CGRAM address");
        break;
    case LCDEMU_OP_REVERSE:
        say_number(out, ": DDRAM line ", code & 3);
        break;
    case LCDEMU_OP_SCROLL:
    case LCDEMU_OP_GDRAM_Y:
    case LCDEMU_OP_GDRAM_X:
        say_number(out, " ", code & (transfer->op == LCDEMU_OP_SCROLL ? 0x3FU : 0x7FU));
        break;
    case LCDEMU_OP_RESET:
        say_bit(out, code, " released", " held");
        break;
    case LCDEMU_OP_POWER:
    case LCDEMU_OP_BACKLIGHT:
        say_bit(out, code, " on", " off");
        break;
    default:
        break;
    }
}

const char *lcdemu_describe(const lcdemu *lcd, const lcdemu_transfer *transfer, char text[LCDEMU_MEANING_SIZE]) {
    pen out = {text, text + LCDEMU_MEANING_SIZE - 1};
    say(&out, lcdemu_op_name(transfer->op));
    say_operands(&out, lcd, transfer);
    text[out.at - text] = '\0';
    return text;
}
