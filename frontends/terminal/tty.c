#include "terminal/tty.h"

#include "playback/buttons.h"

#include <ctype.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* The other screen, no cursor, no wrapping; and back. */
static const char enter_codes[] = "\033[?1049h\033[?25l\033[?7l";
static const char leave_codes[] = "\033[0m\033[?7h\033[?25h\033[?1049l";

/* Signal handlers need these. Keys come from /dev/tty, since standard input may be the capture. */
static int keyboard = -1;
static struct termios usual_modes;
static volatile sig_atomic_t taken, ending_signal, repaint_due;

static char typed[64];
static size_t typed_count;

static void put_codes(const char *codes, size_t size) {
    if (write(STDOUT_FILENO, codes, size) < 0) {
        ending_signal = SIGHUP;
    }
}

static void enter(void) {
    struct termios modes = usual_modes;
    modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    modes.c_iflag &= ~(tcflag_t)ICRNL;
    modes.c_cc[VMIN] = 1;
    modes.c_cc[VTIME] = 0;
    tcsetattr(keyboard, TCSANOW, &modes);
    put_codes(enter_codes, sizeof enter_codes - 1);
    taken = 1;
}

static void leave(void) {
    if (taken) {
        taken = 0;
        put_codes(leave_codes, sizeof leave_codes - 1);
        tcsetattr(keyboard, TCSANOW, &usual_modes);
    }
}

static void on_signal(int number) {
    if (number == SIGWINCH || number == SIGCONT) {
        repaint_due = 1;
    } else if (number == SIGTSTP) {
        leave();
        raise(SIGSTOP);
    } else if (number == SIGINT || number == SIGTERM || number == SIGHUP) {
        ending_signal = number;
    } else {
        leave();
        signal(number, SIG_DFL);
        raise(number);
    }
}

void tty_take(void) {
    static const int signals[] = {SIGWINCH, SIGCONT, SIGTSTP, SIGINT,  SIGTERM, SIGHUP, SIGQUIT,
                                  SIGABRT,  SIGSEGV, SIGBUS,  SIGPIPE, SIGUSR1, SIGUSR2};
    keyboard = open("/dev/tty", O_RDONLY | O_CLOEXEC);
    if (keyboard < 0 && isatty(STDIN_FILENO)) {
        keyboard = dup(STDIN_FILENO);
    }
    tcgetattr(keyboard, &usual_modes);
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < sizeof signals / sizeof signals[0]; i++) {
        sigaction(signals[i], &action, NULL);
    }
    enter();
}

void tty_give_back(void) {
    fflush(stdout);
    leave();
}

void tty_obey_signal(void) {
    if (ending_signal != 0) {
        fflush(stdout);
        signal(ending_signal, SIG_DFL);
        raise(ending_signal);
    }
}

/* The key of an escape sequence without its first two characters, as xterm and the Linux console send it. */
static int sequence_key(const char *sequence, size_t length) {
    static const struct {
        const char *sequence;
        int key;
    } keys[] = {{"A", KEY_UP},
                {"B", KEY_DOWN},
                {"C", KEY_RIGHT},
                {"D", KEY_LEFT},
                {"H", KEY_HOME},
                {"F", KEY_END},
                {"1~", KEY_HOME},
                {"4~", KEY_END},
                {"5~", KEY_PAGE_UP},
                {"6~", KEY_PAGE_DOWN},
                {"15~", KEY_F5},
                {"1;2C", KEY_SHIFT | KEY_RIGHT},
                {"1;2D", KEY_SHIFT | KEY_LEFT}};
    for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
        if (strlen(keys[i].sequence) == length && memcmp(keys[i].sequence, sequence, length) == 0) {
            return keys[i].key;
        }
    }
    return KEY_NONE;
}

static int take_key(void) {
    size_t length = 1;
    int key = tolower((unsigned char)typed[0]);
    if (typed[0] == KEY_ESCAPE && typed_count > 2 && (typed[1] == '[' || typed[1] == 'O')) {
        for (length = 3; length < typed_count && typed[length - 1] < '@'; length++) {
        }
        key = sequence_key(typed + 2, length - 2);
    }
    typed_count -= length;
    memmove(typed, typed + length, typed_count);
    return key;
}

int tty_wait_key(int timeout_ms) {
    struct pollfd wait = {.fd = keyboard, .events = POLLIN};
    if (typed_count == 0 && !ending_signal && !repaint_due && poll(&wait, 1, timeout_ms) > 0) {
        const ssize_t count = read(keyboard, typed, sizeof typed);
        if (count <= 0) {
            return TTY_QUIT;
        }
        typed_count = (size_t)count;
    }
    if (ending_signal) {
        return TTY_QUIT;
    }
    if (repaint_due) {
        repaint_due = 0;
        if (!taken) {
            enter();
        }
        return TTY_REPAINT;
    }
    return typed_count > 0 ? take_key() : KEY_NONE;
}

void tty_size(int *columns, int *rows) {
    struct winsize size = {0};
    const bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 && size.ws_row > 0;
    *columns = known ? size.ws_col : 80;
    *rows = known ? size.ws_row : 24;
}
