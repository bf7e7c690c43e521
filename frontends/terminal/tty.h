/* The terminal, borrowed: keys one by one, and a screen of our own. It is given back on any signal that would end or
 * stop the process. */
#ifndef LCDEMU_TERMINAL_TTY_H
#define LCDEMU_TERMINAL_TTY_H

#include <stdbool.h>

enum {
    TTY_QUIT = -1,   /* a signal asks for the end */
    TTY_REPAINT = -2 /* the screen was resized or lost */
};

void tty_take(void);
void tty_give_back(void);

/* Ends the process by the signal that gave TTY_QUIT, if one did. */
void tty_obey_signal(void);

/* A key as in playback/buttons.h, one of the two above, or KEY_NONE when the time is up. */
int tty_wait_key(int timeout_ms);

void tty_size(int *columns, int *rows);

#endif
