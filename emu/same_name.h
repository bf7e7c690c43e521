/* Compares names in any ASCII letter case, whatever the locale. */
#ifndef LCDEMU_SAME_NAME_H
#define LCDEMU_SAME_NAME_H

#include <stdbool.h>

static inline int lower_case(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static inline bool same_name(const char *a, const char *b) {
    while (*a != '\0' && lower_case(*a) == lower_case(*b)) {
        a++;
        b++;
    }
    return *a == *b;
}

#endif
