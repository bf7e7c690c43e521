/* A panel described in JSON. The format is in docs/panels.md. */
#ifndef LCDEMU_RUN_PANEL_FILE_H
#define LCDEMU_RUN_PANEL_FILE_H

#include "run/setup.h"

#include <cJSON.h>

enum {
    PANEL_PATH_SIZE = 4096
};

typedef struct {
    lcdemu_panel panel;
    bool has_chip;
    lcdemu_chip chip;
    char rom[PANEL_PATH_SIZE]; /* a name, a path from the working folder, or empty */
    panel_colours colours;
} panel_file;

bool panel_file_load(const char *path, panel_file *file, failure *why);
bool panel_file_read(const char *path, const cJSON *root, panel_file *file, failure *why);

#endif
