#include "cli/help.h"

#include <string.h>

enum {
    PAGE_WIDTH = 100,
    HELP_COLUMN = 26
};

void print_wrapped(const char *text, int indent) {
    int column = indent;
    while (*text != '\0') {
        const int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > PAGE_WIDTH) {
            column = printf("\n%*s", indent, "") - 1;
        }
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    putchar('\n');
}

static void finish_entry(int column, const char *help) {
    if (column >= HELP_COLUMN - 1) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", HELP_COLUMN - column, "");
    print_wrapped(help, HELP_COLUMN);
}

static void print_flag(const flag *each) {
    int column = each->letter != 0 ? printf("  -%c, --%s", each->letter, each->name) : printf("  --%s", each->name);
    column += each->value != NULL ? printf(" %s", each->value) : 0;
    finish_entry(column, each->help);
}

static void print_flags(const flag *list) {
    for (; list != NULL && list->name != NULL; list++) {
        print_flag(list);
    }
}

static void print_overview(void) {
    puts("lcdemu emulates HD44780-family, ST7070 and ST7920 LCD controllers at pin level.\n\n"
         "Usage: lcdemu COMMAND [OPTION]...\n"
         "With no arguments, a window plays a demo.\n");
    for (size_t i = 0; command_at(i) != NULL; i++) {
        finish_entry(printf("  %s %s", command_at(i)->name, command_at(i)->operands), command_at(i)->summary);
    }
    puts("\nINPUT is a capture (.sr, VCD, CSV), a .lcd script, firmware (ELF, Intel HEX), or - for a pipe.\n"
         "`lcdemu COMMAND --help` gives a command's own options.");
}

void print_help(const command *chosen) {
    if (chosen == NULL) {
        print_overview();
    } else {
        printf("Usage: lcdemu %s %s [OPTION]...\n%s.\n%s", chosen->name, chosen->operands, chosen->summary,
               chosen->flags != NULL ? "\n" : "");
        print_flags(chosen->flags);
        print_flags(chosen->more_flags);
    }
    puts("\nOptions of every command (times and rates take units: 1.5ms, 190kHz):");
    for (size_t i = 0; option_at(i) != NULL; i++) {
        print_flag(&(flag){option_at(i)->name, 0, option_at(i)->value, option_at(i)->help});
    }
    puts("\nExit status: 0 done; 1 check found an error or a test failed; 2 bad usage or input.");
}
