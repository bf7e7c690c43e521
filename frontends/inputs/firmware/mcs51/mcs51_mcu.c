/* An 8051 in the circuit: its ports, and its external data space with RAM and perhaps the module in it. */
#include "inputs/firmware/mcs51/find_wait.h"
#include "inputs/firmware/mcs51/mcs51_family.h"
#include "inputs/firmware/mcs51/opcodes.h"
#include "inputs/firmware/mcs51/peripherals.h"
#include "inputs/firmware/mcs51/port_use.h"

#include <stdlib.h>

/* In clock periods before the end of the instruction. WR and RD last six. */
enum {
    PORT_SAMPLED = 4,
    ADDRESS_VALID = 12,
    DATA_VALID = 9,
    STROBE_BEGINS = 8,
    BUS_SAMPLED = 3,
    STROBE_ENDS = 2,
    DATA_RELEASED = 1
};

enum {
    MODULE_ADDRESSES = 4
};

enum {
    JUMP_TO_ITSELF = 0xFD /* as the offset of JB */
};

static const uint64_t longest_request_ns = 20 * LCDEMU_MS;
static const uint64_t answer_delay_ns = 100 * LCDEMU_US;

typedef struct {
    mcu base;
    mcs51 cpu;
    timebase clock;
    const firmware_image *image;
    circuit *board;
    bool crash_reported;
    uint8_t moved[MCS51_PORTS]; /* the pins, other than the module's, that the program has changed */
    uint64_t pulse_ns;          /* when one of them last changed again; 0 if none has */
    uint64_t wait_began_ns;     /* of the present JB PIN,$; 0 if there is none */
    uint8_t xram[MCS51_SPACE];
} mcs51_mcu;

static uint64_t time_before_end(mcs51_mcu *self, unsigned clocks) {
    return tick_time(&self->clock, self->cpu.cycle * self->cpu.model->clocks_per_cycle - clocks);
}

static bool is_classic(const mcs51_mcu *self) {
    return self->cpu.model->core == CORE_CLASSIC;
}

/* In the classic mode a 1 is only a pull-up, which is what lets the module answer. P0 is taken to have resistors for
 * that. */
static port_drive drive_of(const mcs51_mcu *self, unsigned port, uint8_t latch) {
    if (is_classic(self)) {
        return (port_drive){.low = (uint8_t)~latch, .pulled_up = latch};
    }
    const port_mode mode = mcs51_port_mode(&self->cpu, port);
    return (port_drive){.low = (uint8_t)(~latch & (mode.m0 | ~mode.m1)),
                        .high = (uint8_t)(latch & mode.m0 & ~mode.m1),
                        .pulled_up = (uint8_t)(latch & ~mode.m0 & ~mode.m1)};
}

static void write_port(void *user, unsigned port, uint8_t latch) {
    mcs51_mcu *self = user;
    const circuit_port *before = &self->board->ports[port];
    const unsigned changed = (before->drive.low ^ (uint8_t)~latch) & ~(unsigned)before->wired;
    if (changed & self->moved[port]) {
        self->pulse_ns = time_before_end(self, 0);
        self->wait_began_ns = 0;
    }
    self->moved[port] |= (uint8_t)changed;
    circuit_drive_port(self->board, time_before_end(self, 0), port, drive_of(self, port, latch));
}

/* Many programs poll without first writing a 1 to D7, and work. The module's flag is taken to win over the latch, and
 * the module reports the contention. */
static uint8_t overriding_busy_flag(const mcs51_mcu *self, uint64_t time_ns, unsigned port) {
    const circuit *board = self->board;
    const lcdemu_pins held_low = LCDEMU_RW | LCDEMU_DRIVEN(LCDEMU_DB7), busy = LCDEMU_DB7 | LCDEMU_DRIVEN(LCDEMU_DB7);
    if ((board->pins & (held_low | LCDEMU_RS | LCDEMU_DB7)) != held_low || !(board->map.wired & LCDEMU_DB7)) {
        return 0;
    }
    const mcu_pin d7 = pin_map_pin(&board->map, LCDEMU_DB7);
    return d7 / 8 == port && (lcdemu_peek_pins(board->lcd, time_ns) & busy) == busy ? (uint8_t)(1U << d7 % 8) : 0;
}

/* The pins of a port that something other than the program or a missing chip has a say in. */
static unsigned attended_pins(const circuit *board, unsigned number) {
    const circuit_port *port = &board->ports[number];
    return port->wired | port->held_low | port->held_high | board->around.idle_high[number];
}

/* A converter or a sensor answers a pulse by pulling a pin low, and JB PIN,$ waits for that with no timeout. While
 * there is no text yet, such a wait gets its answer, so that the program reaches its screen. */
static bool absent_chip_answers(mcs51_mcu *self, uint64_t time_ns, unsigned port, uint8_t wanted) {
    const uint8_t *code = self->cpu.code;
    const uint16_t pc = self->cpu.instruction_pc;
    if (code[pc] != OPCODE_JB || self->board->has_text || code[(uint16_t)(pc + 2)] != JUMP_TO_ITSELF ||
        (wanted & attended_pins(self->board, port))) {
        return false;
    }
    if (self->wait_began_ns == 0) {
        self->wait_began_ns = time_ns;
    }
    if (self->pulse_ns == 0 || self->wait_began_ns > self->pulse_ns + longest_request_ns ||
        time_ns < self->wait_began_ns + answer_delay_ns) {
        return false;
    }
    self->wait_began_ns = 0;
    self->board->answered_pin = (mcu_pin)(8 * port + (unsigned)__builtin_ctz(wanted));
    return true;
}

static uint8_t read_port(void *user, unsigned port, uint8_t wanted) {
    mcs51_mcu *self = user;
    const uint64_t time_ns = time_before_end(self, is_classic(self) ? PORT_SAMPLED : 0);
    const uint8_t levels = (uint8_t)circuit_read_port(self->board, time_ns, port, wanted);
    if ((levels & wanted) && absent_chip_answers(self, time_ns, port, wanted)) {
        return levels & (uint8_t)~wanted;
    }
    return levels | overriding_busy_flag(self, time_ns, port);
}

static void set_bus(mcs51_mcu *self, unsigned clocks, lcdemu_pins affected, lcdemu_pins levels) {
    circuit_set_pins(self->board, time_before_end(self, clocks), affected, levels);
}

/* Either of WR and RD makes E. */
static uint8_t access_module(mcs51_mcu *self, uint16_t address, bool writing, uint8_t byte) {
    const lcdemu_pins data = LCDEMU_DB | LCDEMU_DRIVEN(LCDEMU_DB);
    lcdemu_pins levels = 0;
    const lcdemu_pins controls = pin_map_bus_controls(&self->board->map, address, writing, &levels);
    self->cpu.cycle += is_classic(self) ? 0 : ADDRESS_VALID; /* a single-cycle core slows down for the outside */
    set_bus(self, ADDRESS_VALID, controls, levels);
    set_bus(self, DATA_VALID, data, writing ? byte | LCDEMU_DRIVEN(LCDEMU_DB) : LCDEMU_DB);
    set_bus(self, STROBE_BEGINS, LCDEMU_E, LCDEMU_E);
    if (!writing) {
        byte = (uint8_t)circuit_read_pins(self->board, time_before_end(self, BUS_SAMPLED), LCDEMU_DB);
    }
    set_bus(self, STROBE_ENDS, LCDEMU_E, 0);
    set_bus(self, DATA_RELEASED, data, LCDEMU_DB);
    return byte;
}

static void write_external(void *user, uint16_t address, uint8_t byte) {
    mcs51_mcu *self = user;
    const circuit_probe *probe = &self->board->probe;
    if (probe->user != NULL) {
        probe->on_xdata(probe->user, address, byte);
    }
    if (pin_map_selects(&self->board->map, address)) {
        access_module(self, address, true, byte);
    } else {
        self->xram[mcs51_xram_index(&self->cpu, address)] = byte;
    }
}

static uint8_t read_external(void *user, uint16_t address) {
    mcs51_mcu *self = user;
    return pin_map_selects(&self->board->map, address) ? access_module(self, address, false, 0)
                                                       : self->xram[mcs51_xram_index(&self->cpu, address)];
}

static void send_byte(void *user, uint8_t byte) {
    surroundings_take_uart(&((mcs51_mcu *)user)->board->around, byte);
}

unsigned mcs51_analog_input(const surroundings *around, unsigned channel) {
    const uint32_t supply_mv = 5000;
    const uint32_t mv = around->has_millivolts[channel] ? around->millivolts[channel] : supply_mv / 2;
    return mv >= supply_mv ? 1023 : mv * 1024 / supply_mv;
}

static unsigned read_analog(void *user, unsigned channel) {
    return mcs51_analog_input(&((mcs51_mcu *)user)->board->around, channel);
}

static uint32_t context(mcu *base) {
    const mcs51_mcu *self = (const mcs51_mcu *)base;
    return code_context(&self->image->functions, self->cpu.instruction_pc, NULL);
}

static void report_crash(mcs51_mcu *self) {
    static const struct {
        const char *message, *cure;
    } words[] = {
        [MCS51_RESERVED_OPCODE] = {"The firmware crashed on the reserved opcode 0xA5",
                                   "Look for a jump into data, and check that the image is for an 8051."},
        [MCS51_PAST_THE_END] = {"The firmware crashed by running past the end of its code",
                                "End the program in a loop (SJMP $), and look for a jump that goes astray."},
        [MCS51_BAD_RETURN] = {"The firmware crashed by returning to where there is no code",
                              "Do not let main() return, and look for a PUSH without its POP."},
        [MCS51_STACK_OVERFLOW] = {"The firmware crashed with a stack overflow: SP went past 0xFF",
                                  "Look for endless recursion, or a PUSH or call that is never undone."},
    };
    self->crash_reported = true;
    circuit_report_crash(self->board, time_before_end(self, 0), context(&self->base), words[self->cpu.fault].message,
                         "The MCU was stopped there.", words[self->cpu.fault].cure);
}

static void run(mcu *base, uint64_t until_ns) {
    mcs51_mcu *self = (mcs51_mcu *)base;
    mcs51_run(&self->cpu, cycles_begun(&self->clock, until_ns, self->cpu.model->clocks_per_cycle));
    if (self->cpu.fault != MCS51_NO_FAULT && !self->crash_reported) {
        report_crash(self);
    }
    base->at_rest = mcs51_is_at_rest(&self->cpu);
}

static void apply_buttons(mcu *base) {
    mcs51_mcu *self = (mcs51_mcu *)base;
    const circuit_port *port = &self->board->ports[3];
    mcs51_hold_p3(&self->cpu, (uint8_t) ~(port->held_low | (port->idle_low & ~port->held_high)));
}

static bool receive(mcu *base, uint8_t byte) {
    base->at_rest = false;
    return mcs51_receive(&((mcs51_mcu *)base)->cpu, byte);
}

static bool find_wait(mcu *base, mcu_wait *wait) {
    const mcs51_mcu *self = (const mcs51_mcu *)base;
    const uint64_t second_cycles = self->clock.ticks_per_s / self->cpu.model->clocks_per_cycle;
    if (!mcs51_find_wait(&self->cpu, self->xram, self->board, second_cycles, wait)) {
        return false;
    }
    wait->context = code_context(&self->image->functions, wait->context, NULL);
    return true;
}

static void close_mcu(mcu *base) {
    free(base);
}

static bool may_drive(const mcs51_mcu *self, const code_survey *survey, lcdemu_pins signal) {
    const mcu_pin pin = pin_map_pin(&self->board->map, signal);
    return pin == NO_PIN || mcs51_may_drive(survey, self->cpu.model->ports[pin / 8], (uint8_t)(1U << pin % 8));
}

/* Sources often declare a pin for RW and never use it, since their board has RW on GND. And a part that is given as a
 * plain 8051 is often an STC89, whose own RAM does not depend on P2. */
static bool fit_board_to_code(mcs51_mcu *self) {
    code_survey *survey = mcs51_survey(self->image->code, self->image->code_end);
    if (survey == NULL) {
        return false;
    }
    if (!may_drive(self, survey, LCDEMU_RW) && may_drive(self, survey, LCDEMU_E) &&
        may_drive(self, survey, LCDEMU_RS) && may_drive(self, survey, LCDEMU_DB6)) {
        circuit_ground_rw(self->board);
    }
    self->cpu.p2_is_port = self->board->ports[2].wired != 0 || mcs51_writes_single_pins(survey, SFR_P2 - SFR);
    free(survey);
    return true;
}

mcu *mcs51_open(const mcu_setup *setup, const firmware_image *image, circuit *board, failure *why) {
    static const mcu_type type = {.run = run,
                                  .apply_buttons = apply_buttons,
                                  .context = context,
                                  .receive = receive,
                                  .find_wait = find_wait,
                                  .close = close_mcu};
    if (image->code_end > MCS51_SPACE) {
        fail_at(why, image->name, 0, "the code ends at 0x%X, beyond the 8051's 64 KB", (unsigned)image->code_end);
        return NULL;
    }
    mcs51_mcu *self = calloc(1, sizeof *self);
    if (self == NULL) {
        fail_memory(why);
        return NULL;
    }
    self->base.type = &type;
    self->clock = timebase_of(setup->startup_ns, setup->clock_hz);
    self->image = image;
    self->board = board;
    const mcs51_wires wires = {self, write_port, read_port, write_external, read_external, send_byte, read_analog};
    mcs51_reset(&self->cpu, mcs51_model_of(setup->part), image->code, image->code_end, &wires);
    if (!fit_board_to_code(self)) {
        free(self);
        fail_memory(why);
        return NULL;
    }
    apply_buttons(&self->base);
    return &self->base;
}
