/* The command line, described for man and for bash. */
#ifndef LCDEMU_PACKAGING_DESCRIBE_H
#define LCDEMU_PACKAGING_DESCRIBE_H

#include <stdio.h>

void write_man_page(FILE *out);
void write_completion(FILE *out);

#endif
