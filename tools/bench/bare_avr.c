/* The benchmark's peer: runs an AVR ELF file in libsimavr alone, with nothing on its pins.
 *
 *     bare_avr FILE.elf MCU HZ SECONDS
 */
#include <avr_extint.h>
#include <sim_avr.h>
#include <sim_elf.h>
#include <stdio.h>
#include <stdlib.h>

static void stay_awake(avr_t *avr, avr_cycle_count_t cycles) {
    (void)avr;
    (void)cycles;
}

int main(int argc, char **argv) {
    static elf_firmware_t firmware;
    avr_t *avr = argc == 5 ? avr_make_mcu_by_name(argv[2]) : NULL;
    if (avr == NULL || elf_read_firmware(argv[1], &firmware) != 0) {
        fputs("usage: bare_avr FILE.elf MCU HZ SECONDS\n", stderr);
        return 2;
    }
    firmware.frequency = (uint32_t)strtoul(argv[3], NULL, 10);
    avr_init(avr);
    avr_load_firmware(avr, &firmware);

    /* The two settings without which the library is needlessly slow. */
    avr->sleep = stay_awake;
    for (int number = 0; number < EXTINT_COUNT; number++) {
        avr_extint_set_strict_lvl_trig(avr, (uint8_t)number, 0);
    }

    const avr_cycle_count_t end = (avr_cycle_count_t)(strtod(argv[4], NULL) * firmware.frequency);
    while (avr->cycle < end) {
        const int state = avr_run(avr);
        if (state == cpu_Done || state == cpu_Crashed) {
            fputs("bare_avr: the firmware stopped early\n", stderr);
            return 1;
        }
    }
    return 0;
}
