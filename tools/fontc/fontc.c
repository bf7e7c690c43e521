/* Compiles the text art in fonts/ to the tables that emu/font/builtin.c includes. */
#include "font.h"
#include "output.h"

int main(int argc, char **argv) {
    static collection all;
    if (argc < 3) {
        fputs("usage: fontc OUTPUT ART...\n", stderr);
        return 2;
    }
    for (int i = 2; i < argc; i++) {
        read_art(&all, argv[i]);
    }
    output out;
    output_open(&out, argv[1]);
    write_tables(&all, out.file);
    output_finish(&out);
    return 0;
}
