/* Commands that a message suggests, written so that they work when pasted into a shell. */
#ifndef LCDEMU_CLI_HINT_H
#define LCDEMU_CLI_HINT_H

#include "cli/command.h"

/* Adds a space and a word to the message, quoted if it needs to be. */
void hint_word(failure *why, const char *word);

/* Adds those of the user's options that `other` takes too. */
void hint_options(failure *why, const arguments *given, const command *other);

#endif
