#include <lcdemu/api.h>

const char *lcdemu_version(void) {
    return LCDEMU_VERSION;
}
