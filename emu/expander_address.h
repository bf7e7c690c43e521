/* Shared with the frontends. */
#ifndef LCDEMU_EXPANDER_ADDRESS_H
#define LCDEMU_EXPANDER_ADDRESS_H

#include <stdbool.h>

/* Whether an I2C address is a PCF8574's (0x20-0x27) or a PCF8574A's (0x38-0x3F). */
static inline bool is_expander_address(unsigned address) {
    return (address & ~7U) == 0x20 || (address & ~7U) == 0x38;
}

#endif
