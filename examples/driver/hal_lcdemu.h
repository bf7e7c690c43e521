/* A board for tests: the driver's HAL, on a virtual 16x2 module. */
#ifndef HAL_LCDEMU_H
#define HAL_LCDEMU_H

#include <lcdemu/lcdemu.h>

/* Powers up a new module, in place of any other. An oscillator of 0 is the nominal one. NULL on failure. */
lcdemu *board_power_on(lcdemu_chip chip, uint32_t osc_hz);
void board_power_off(void);

#endif
