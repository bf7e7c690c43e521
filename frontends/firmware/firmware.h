/* A compiled AVR or 8051 program as an input, run in lock-step with the module. */
#ifndef LCDEMU_FIRMWARE_FIRMWARE_H
#define LCDEMU_FIRMWARE_FIRMWARE_H

#include "run/source.h"

/* Without --for, a run ends about this long after the program starts, or after the last button changes. */
#define FIRMWARE_DEFAULT_NS (3 * LCDEMU_S)

/* ELF and Intel HEX. */
source_recogniser firmware_recognise;
source_opener firmware_open;

#endif
