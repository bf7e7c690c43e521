/* What an image runs on, settled from the options and from the image. */
#ifndef LCDEMU_FIRMWARE_TARGET_H
#define LCDEMU_FIRMWARE_TARGET_H

#include "firmware/image.h"
#include "firmware/parts.h"
#include "run/options.h"

typedef struct {
    const mcu_part *part;
    const mcu_board *board; /* or NULL */
    uint32_t clock_hz;
    uint64_t startup_ns; /* from power to the first instruction */
} mcu_target;

bool target_choose(const firmware_image *image, const options *given, mcu_target *target, failure *why);

/* The options that were not given but assumed, each with a space before it. */
void target_text(const mcu_target *target, const firmware_image *image, const options *given, char *text, size_t size);

#endif
