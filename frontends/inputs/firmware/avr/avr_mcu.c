#include "inputs/firmware/avr/avr_mcu.h"

#include "inputs/firmware/avr/call_stack.h"
#include "inputs/firmware/avr/idle_loops.h"
#include "inputs/firmware/avr/peripherals/ports.h"
#include "inputs/firmware/avr/peripherals/units.h"
#include "inputs/firmware/avr/plain_execute.h"
#include "inputs/firmware/avr/simavr_setup.h"
#include "inputs/firmware/avr/waits/avr_find_wait.h"

#include <stdlib.h>

static void run(mcu *base, uint64_t until_ns) {
    avr_mcu *self = (avr_mcu *)base;
    avr_execute_unless_idle(self, cycles_begun(&self->clock, until_ns, AVR_TICKS_PER_CYCLE));
}

static void apply_buttons(mcu *base) {
    avr_ports_apply_inputs((avr_mcu *)base);
}

static uint32_t context(mcu *base) {
    avr_mcu *self = (avr_mcu *)base;
    return avr_context(self, self->avr->pc);
}

static bool receive(mcu *base, uint8_t byte) {
    return avr_uart_receive((avr_mcu *)base, byte);
}

static bool find_wait(mcu *base, mcu_wait *wait) {
    return avr_find_wait((avr_mcu *)base, wait);
}

static void close_mcu(mcu *base) {
    avr_mcu *self = (avr_mcu *)base;
    if (self->avr != NULL) {
        simavr_close(self->avr);
    }
    free(self->ops);
    free(self->loop_start.data);
    free(self->last_poll.data);
    free(self);
}

mcu *avr_open(const mcu_setup *setup, const firmware_image *image, circuit *board, failure *why) {
    static const mcu_type type = {.run = run,
                                  .apply_buttons = apply_buttons,
                                  .context = context,
                                  .receive = receive,
                                  .find_wait = find_wait,
                                  .close = close_mcu};
    avr_mcu *self = calloc(1, sizeof *self);
    if (self == NULL) {
        fail_memory(why);
        return NULL;
    }
    const avr_series *series = avr_model_of(setup->part)->series;
    *self = (avr_mcu){
        .base.type = &type, .setup = setup, .series = series, .layout = series->layout, .image = image, .board = board};
    self->clock = timebase_of(setup->startup_ns, AVR_TICKS_PER_CYCLE * (uint64_t)setup->clock_hz);
    self->ops = calloc(avr_op_count(image), sizeof *self->ops);
    if (!simavr_open(self, why) || !((self->ops != NULL && avr_idle_init(self)) || fail_memory(why))) {
        close_mcu(&self->base);
        return NULL;
    }
    avr_reset_chip(self, MCUSR_PORF);
    avr_ports_apply_inputs(self);
    return &self->base;
}
