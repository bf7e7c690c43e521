/* --help. */
#ifndef LCDEMU_CLI_HELP_H
#define LCDEMU_CLI_HELP_H

#include "cli/command.h"

/* For one command, or with NULL for the whole program. */
void print_help(const command *chosen);

/* Prints text after an indent that is already there, breaking it between words to fit 100 columns. */
void print_wrapped(const char *text, int indent);

#endif
