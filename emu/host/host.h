/* The inside of a virtual host. */
#ifndef LCDEMU_HOST_HOST_H
#define LCDEMU_HOST_HOST_H

#include <lcdemu/host.h>

struct lcdemu_host {
    lcdemu *lcd;
    lcdemu_host_timing costs;
    uint64_t now;
    lcdemu_pins outputs, inputs;
};

/* Sets the selected outputs after a time. */
void lcdemu_host_drive(lcdemu_host *host, uint64_t after_ns, lcdemu_pins pins, lcdemu_pins levels);

/* The levels on the wires after a time. */
lcdemu_pins lcdemu_host_sense(lcdemu_host *host, uint64_t after_ns);

#endif
