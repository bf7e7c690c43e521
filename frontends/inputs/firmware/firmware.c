#include "inputs/firmware/firmware.h"

#include "inputs/firmware/board_options.h"
#include "inputs/firmware/end_of_run.h"
#include "inputs/firmware/run_length.h"
#include "inputs/firmware/wire_up.h"
#include "player/transcript.h"
#include "support/numbers.h"

#include <stdlib.h>
#include <string.h>

/* As they leave the factory, an AVR's fuses hold it in reset for this long, and an 8051's RC circuit takes about as
 * long. */
static const int64_t usual_startup_ns = 65 * LCDEMU_MS;

typedef struct {
    source base;
    const options *given;
    const firmware_image *image;
    firmware_image *own_image; /* NULL if the image is an earlier run's */
    mcu_setup setup;
    board_wiring wiring;
    circuit board;
    screen_activity screen;
    run_length length;
    bool inputs_changed, was_operated;
} firmware;

static read_status run(source *base, lcdemu *lcd, uint64_t until_ns, failure *why) {
    firmware *self = (firmware *)base;
    mcu *chip = self->board.chip;
    if (self->screen.lcd == NULL && !screen_activity_start(&self->screen, lcd, chip)) {
        fail(why, "the module has too many observers");
        return READ_FAILED;
    }
    circuit_attach(&self->board, lcd);
    if (self->inputs_changed) {
        self->inputs_changed = chip->at_rest = false;
        chip->type->apply_buttons(chip);
    }
    const uint64_t stop_ns =
        min_u64(until_ns, run_length_next_stop(&self->length, &self->screen, base->time_ns, chip->at_rest));
    if (stop_ns >= base->time_ns) {
        chip->type->run(chip, stop_ns);
        lcdemu_advance(lcd, stop_ns);
        base->time_ns = stop_ns;
        screen_activity_look(&self->screen, stop_ns);
    }
    const bool over = run_length_next_stop(&self->length, &self->screen, base->time_ns, chip->at_rest) == base->time_ns;
    base->at_rest = chip->at_rest;
    poll_monitor_report(&self->board.polling, lcd, base->time_ns, over);
    if (over) {
        explain_end_of_run(&(ended_run){&self->setup, self->image, &self->board, &self->screen, self->was_operated,
                                        base, self->given});
    }
    circuit_detach(&self->board);
    return over ? READ_END : READ_OK;
}

static bool note_operation(firmware *self) {
    self->inputs_changed = self->was_operated = true;
    run_length_extend(&self->length, self->base.time_ns);
    return true;
}

static bool drive(source *base, const char *name, int level, failure *why) {
    firmware *self = (firmware *)base;
    mcu_pin pin = NO_PIN;
    if (!pin_parse(&self->setup, name, &pin, why)) {
        return false;
    }
    const lcdemu_pins signal = pin_map_signal(&self->board.map, pin);
    if (signal != 0) {
        return fail(why, "pin %s is wired to the module's %s, so it cannot be a button", name, lcdemu_pin_name(signal));
    }
    circuit_hold(&self->board, pin, level);
    return note_operation(self);
}

static void list_inputs(const source *base, char *text, size_t size) {
    const firmware *self = (const firmware *)base;
    const unsigned width = self->board.port_width;
    size_t used = 0;
    text[0] = '\0';
    for (unsigned pin = 0; pin < MCU_PORTS * width && used < size; pin++) {
        const circuit_port *port = &self->board.ports[pin / width];
        if ((port->tested & ~port->wired) >> pin % width & 1) {
            char name[PIN_NAME_SIZE];
            used += (size_t)snprintf(text + used, size - used, FAILURE_BREAK "%s",
                                     pin_text(&self->setup, (mcu_pin)pin, name));
        }
    }
}

static bool set_voltage(source *base, const char *input, const char *volts, failure *why) {
    firmware *self = (firmware *)base;
    return set_analog_input(&self->setup, &self->board.around, input, volts, why) && note_operation(self);
}

static bool send(source *base, const char *bytes, size_t count, failure *why) {
    firmware *self = (firmware *)base;
    return mcu_send(self->board.chip, bytes, count, why) && note_operation(self);
}

static uint64_t uart_output(const source *base, char *bytes, size_t room, size_t *count) {
    const surroundings *around = &((const firmware *)base)->board.around;
    *count = (size_t)min_u64(min_u64(room, UART_KEPT), around->uart_count);
    for (size_t i = 0; i < *count; i++) {
        bytes[i] = (char)around->uart[(around->uart_count - *count + i) % UART_KEPT];
    }
    return around->uart_count;
}

static void locate(const source *base, uint32_t context, char *text, size_t size) {
    code_context_text(&((const firmware *)base)->image->functions, context, text, size);
}

static double progress(const source *base) {
    const uint64_t planned_ns = ((const firmware *)base)->length.planned_ns;
    return base->time_ns < planned_ns ? (double)base->time_ns / (double)planned_ns : 1;
}

static void close_firmware(source *base) {
    firmware *self = (firmware *)base;
    if (self->board.chip != NULL) {
        self->board.chip->type->close(self->board.chip);
    }
    firmware_image_free(self->own_image);
    free(self);
}

static void tell_guesses(firmware *self, const options *given) {
    const mcu_setup *setup = &self->setup;
    if (setup->part_is_guessed && setup->guess.part_evidence[0] != '\0') {
        source_remark(&self->base, "The microcontroller is a guess, based on %s.", setup->guess.part_evidence);
    }
    if (setup->guess.needs_no_clock) {
        source_remark(&self->base, "The program runs the core at %.4g MHz from the internal oscillator.",
                      setup->guess.core_hz / 1e6);
    } else if (given->clock_hz == 0 && given->board == NULL && self->image->clock_hz == 0 &&
               setup->guess.clock_hz == setup->clock_hz) {
        source_remark(&self->base, "The clock speed is %s %s.",
                      setup->clock_is_assumed ? "a guess, based on" : "worked out from", setup->guess.clock_evidence);
    } else if (setup->clock_is_assumed) {
        source_remark(&self->base, "The clock speed is a guess. Give your board's with --clock.");
    }
}

/* Power is put before time 0, so that the first instruction stays there. */
static void assume_startup(firmware *self, const options *given, lcdemu_config *config) {
    self->base.power_is_assumed = !given->has_startup && !given->has_start && self->setup.startup_ns == 0;
    if (self->base.power_is_assumed) {
        config->power_on_ns = -usual_startup_ns;
    }
}

/* Whatever the options say of the module overrules the board. */
static options with_board_module(firmware *self, const options *given, lcdemu_config *config) {
    const board_module *module = self->setup.board != NULL ? self->setup.board->module : NULL;
    options merged = *given;
    if (module != NULL && self->base.power_is_assumed) {
        self->base.power_is_assumed = false;
        config->power_on_ns = -(int64_t)LCDEMU_S;
    }
    lcdemu_config usual;
    if (module != NULL && given->panel == NULL && !config->panel.graphic && lcdemu_config_init(&usual, module->panel)) {
        config->panel = usual.panel;
    }
    if (module != NULL && config->rom == NULL && lcdemu_config_rom(config) == lcdemu_rom_named("a00")) {
        config->rom = lcdemu_rom_named(module->rom);
    }
    if (module != NULL && given->map == NULL && !given->has_xdata && !given->has_bus) {
        merged.has_xdata = true;
        merged.xdata = module->xdata;
    }
    return merged;
}

/* An earlier run of the same input, or NULL. */
static const firmware *earlier_run(const firmware *self) {
    const source *like = self->given->like;
    return like != NULL && like->type == self->base.type ? (const firmware *)like : NULL;
}

static bool choose_setup(firmware *self, const options *given, failure *why) {
    if (earlier_run(self) == NULL) {
        return mcu_setup_choose(self->image, given, &self->setup, why);
    }
    self->setup = earlier_run(self)->setup;
    self->setup.startup_ns = given->has_startup ? given->startup_ns : self->setup.startup_ns;
    return true;
}

static bool choose_wiring(firmware *self, const options *given, lcdemu_config *config, failure *why) {
    const options on_board = with_board_module(self, given, config);
    const firmware *earlier = earlier_run(self);
    if (earlier != NULL) {
        self->wiring = earlier->wiring;
        memcpy(self->base.wiring, earlier->base.wiring, SOURCE_TEXT_SIZE);
        memcpy(self->base.remarks, earlier->base.remarks, SOURCE_TEXT_SIZE);
        memcpy(self->base.doubt, earlier->base.doubt, SOURCE_TEXT_SIZE);
        return wire_up_again(&self->setup, &on_board, config, &self->wiring, why);
    }
    if (!wire_up(&self->setup, self->image, &on_board, config, &self->base, &self->wiring, why)) {
        return false;
    }
    tell_guesses(self, given);
    return true;
}

static bool prepare(firmware *self, stream *in, const options *given, failure *why) {
    if (given->transcript != NULL && earlier_run(self) != NULL) {
        self->image = earlier_run(self)->image;
        return choose_setup(self, given, why);
    }
    firmware_image *image = firmware_image_load(in, why);
    self->image = self->own_image = image;
    if (image == NULL || !choose_setup(self, given, why)) {
        return false;
    }
    if (image->is_raw) {
        image->code_origin = family_of(&self->setup)->memory[0].origin;
        image->functions.code_origin = image->code_origin;
    }
    return load_eeprom(image, stream_path(in), given, &self->base, why) && read_surroundings(&self->setup, given, why);
}

static bool build_board(firmware *self, const options *given, lcdemu_config *config, failure *why) {
    assume_startup(self, given, config);
    if (!choose_wiring(self, given, config, why)) {
        return false;
    }
    self->length = (run_length){.is_given = given->for_ns != 0 || given->endless,
                                .planned_ns = given->for_ns != 0 ? given->for_ns
                                              : given->endless   ? LCDEMU_TIME_MAX / 2
                                                                 : self->setup.startup_ns + DEFAULT_LENGTH_NS};
    if (self->wiring.first_text_ns > self->length.planned_ns) {
        run_length_extend(&self->length, self->wiring.first_text_ns - DEFAULT_LENGTH_NS / 2);
    }
    if (transcript_is_followed(given->transcript)) {
        return true;
    }
    circuit_init(&self->board, &self->wiring.map, &self->setup);
    self->board.transcript = given->transcript;
    self->board.chip = mcu_open(&self->setup, self->image, &self->board, why);
    return self->board.chip != NULL;
}

bool firmware_recognise(const uint8_t *head, size_t size) {
    return image_is_elf(head, size) || image_is_hex(head, size);
}

bool raw_firmware_recognise(const uint8_t *head, size_t size) {
    return image_is_binary(head, size);
}

source *firmware_open(stream *in, const options *given, lcdemu_config *config, failure *why) {
    static const source_type type = {.run = run,
                                     .drive = drive,
                                     .list_inputs = list_inputs,
                                     .set_voltage = set_voltage,
                                     .send = send,
                                     .uart_output = uart_output,
                                     .locate = locate,
                                     .progress = progress,
                                     .close = close_firmware};
    firmware *self = calloc(1, sizeof *self);
    if (self == NULL) {
        fail_memory(why);
        return NULL;
    }
    self->base.type = &type;
    self->given = given;
    self->base.is_repeatable = true;
    self->base.default_length_ns = DEFAULT_LENGTH_NS;
    if (!prepare(self, in, given, why) || !build_board(self, given, config, why)) {
        close_firmware(&self->base);
        return NULL;
    }
    return &self->base;
}
