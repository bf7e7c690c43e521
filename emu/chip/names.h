/* The names of instructions and RAMs. */
#ifndef LCDEMU_CHIP_NAMES_H
#define LCDEMU_CHIP_NAMES_H

#include <lcdemu/transfer.h>

const char *lcdemu_op_name(lcdemu_op op);
const char *lcdemu_ram_name(lcdemu_ram ram);

#endif
