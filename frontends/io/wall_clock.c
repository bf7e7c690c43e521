#include "io/wall_clock.h"

#include <lcdemu/api.h>
#include <time.h>

uint64_t wall_clock_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * LCDEMU_S + (uint64_t)now.tv_nsec;
}
