#include "inputs/firmware/mcs51/peripherals.h"

#include "inputs/firmware/mcs51/extensions.h"
#include "inputs/firmware/mcs51/serial_port.h"
#include "inputs/firmware/mcs51/timers.h"

#include <string.h>

enum {
    TCON_IT0 = 0x01,
    TCON_IE0 = 0x02,
    TCON_IE1 = 0x08,
    T2CON_EXF2 = 0x40,
    IE_ALL = 0x80,
    P3_T0 = 0x10
};

/* The address of each port's M1 on a single-cycle core; M0 follows it. */
static const uint8_t mode_registers[MCS51_PORTS] = {0x93, 0x91, 0x95, 0xB1, 0xB3, 0xC9, 0xCB, 0xE1};

/* In the order of IE and then IE2, which is also that of polling. */
static uint16_t requests(const mcs51 *cpu) {
    const uint8_t *memory = cpu->memory;
    const uint8_t tcon = memory[SFR_TCON];
    const unsigned common = (tcon & TCON_IE0 ? 0x01U : 0) | (tcon & TCON_TF0 ? 0x02U : 0) |
                            (tcon & TCON_IE1 ? 0x04U : 0) | (tcon & TCON_TF1 ? 0x08U : 0) |
                            (memory[SFR_SCON] & (SCON_RI | SCON_TI) ? 0x10U : 0);
    if (cpu->model->core == CORE_CLASSIC) {
        return (uint16_t)(common | (memory[SFR_T2CON] & (T2CON_TF2 | T2CON_EXF2) ? 0x20 : 0));
    }
    return (uint16_t)(common | (memory[SFR_ADC_CONTR] & ADC_FLAG ? 0x20 : 0) |
                      (memory[SFR_S2CON] & (SCON_RI | SCON_TI) ? 0x100 : 0) | (unsigned)memory[HIDDEN_FLAGS] << 8);
}

static void advance(mcs51 *cpu, const running_timers *running, uint64_t until_cycle) {
    mcs51_advance_timers(cpu, running, until_cycle);
    if (until_cycle >= cpu->next_flag_cycle) {
        mcs51_finish_bytes(cpu, until_cycle);
    }
    cpu->updated_cycle = until_cycle;
}

static void predict_next_flag(mcs51 *cpu, const running_timers *running) {
    const uint64_t overflow = mcs51_next_overflow(cpu, running), serial = mcs51_next_serial_flag(cpu);
    cpu->next_flag_cycle = overflow < serial ? overflow : serial;
}

/* Brings everything up to the present. Flags are sampled in one cycle and polled in the next, so the requests are
 * noted a cycle short of it. */
static void catch_up(mcs51 *cpu) {
    if (cpu->updated_cycle == cpu->cycle) {
        return;
    }
    running_timers running;
    mcs51_find_running_timers(cpu, &running);
    advance(cpu, &running, cpu->cycle - 1);
    cpu->polled = requests(cpu);
    advance(cpu, &running, cpu->cycle);
    predict_next_flag(cpu, &running);
}

/* After a change to a register or a pin. */
static void reschedule(mcs51 *cpu) {
    const uint8_t pins = cpu->memory[SFR_P3] & cpu->p3_outside;
    const uint8_t fallen = cpu->p3_pins & (uint8_t)~pins;
    cpu->p3_pins = pins;
    uint8_t *tcon = &cpu->memory[SFR_TCON];
    for (unsigned n = 0; n < 2; n++) {
        const uint8_t request = (uint8_t)(TCON_IE0 << (2 * n));
        if (*tcon & TCON_IT0 << (2 * n)) {
            *tcon |= fallen & P3_INT0 << n ? request : 0;
        } else {
            *tcon = (uint8_t)(pins & P3_INT0 << n ? *tcon & ~request : *tcon | request);
        }
        if (fallen & P3_T0 << n) {
            mcs51_count_pulse(cpu, n);
        }
    }
    mcs51_start_receiving(cpu);
    running_timers running;
    mcs51_find_running_timers(cpu, &running);
    predict_next_flag(cpu, &running);
    cpu->deadline = 0;
}

void mcs51_reset_peripherals(mcs51 *cpu) {
    for (unsigned port = 0; port < MCS51_PORTS && cpu->model->ports[port] != 0; port++) {
        cpu->memory[SFR + cpu->model->ports[port]] = 0xFF;
    }
    cpu->memory[SFR_AUXR] = cpu->model->core == CORE_STC15; /* its baud rate comes from timer 2 */
    memset(cpu->eeprom, 0xFF, sizeof cpu->eeprom);
    cpu->p3_outside = cpu->p3_pins = 0xFF;
    cpu->next_flag_cycle = cpu->sent_cycle[0] = cpu->sent_cycle[1] = cpu->received_cycle = cpu->blocked_cycle =
        UINT64_MAX;
}

static unsigned port_number(unsigned location) {
    return (location - SFR_P0) / 16;
}

unsigned mcs51_port_at(const mcs51 *cpu, unsigned location) {
    unsigned port = 0;
    while (port < MCS51_PORTS &&
           (cpu->model->ports[port] == 0 || SFR + (unsigned)cpu->model->ports[port] != location)) {
        port++;
    }
    return port;
}

port_mode mcs51_port_mode(const mcs51 *cpu, unsigned port) {
    const uint8_t *mode = &cpu->memory[SFR + mode_registers[port]];
    return cpu->model->core == CORE_CLASSIC ? (port_mode){0, 0} : (port_mode){mode[0], mode[1]};
}

bool mcs51_receive(mcs51 *cpu, uint8_t byte) {
    if (cpu->queued == MCS51_QUEUE_SIZE) {
        return false;
    }
    catch_up(cpu);
    cpu->queue[(cpu->queue_start + cpu->queued++) % MCS51_QUEUE_SIZE] = byte;
    reschedule(cpu);
    return true;
}

uint8_t mcs51_read_register(mcs51 *cpu, unsigned location, uint8_t wanted) {
    switch (location) {
    case SFR_P0:
    case SFR_P1:
    case SFR_P2:
    case SFR_P3:
        return wanted ? cpu->wires.read_port(cpu->wires.user, port_number(location), wanted) : cpu->memory[location];
    case SFR_PSW:
        return (uint8_t)((cpu->memory[SFR_PSW] & 0xFE) | __builtin_parity(cpu->memory[SFR_ACC]));
    case SFR_SP:
    case SFR_DPL:
    case SFR_DPH:
    case SFR_ACC:
    case SFR_B:
        break;
    case SFR_TL0:
    case SFR_TL1:
    case SFR_TH0:
    case SFR_TH1:
    case SFR_TL2:
    case SFR_TH2:
    case SFR_T2L:
    case SFR_T2H:
        catch_up(cpu);
        break;
    default:
        if (location % 8 == 0 && location >= SFR + 0xC0 && wanted && mcs51_port_at(cpu, location) < MCS51_PORTS) {
            return cpu->wires.read_port(cpu->wires.user, mcs51_port_at(cpu, location), wanted);
        }
        if (cpu->cycle >= cpu->next_flag_cycle) {
            catch_up(cpu);
            cpu->deadline = 0;
        }
        break;
    }
    return cpu->memory[location];
}

void mcs51_write_port(mcs51 *cpu, unsigned location, uint8_t latch) {
    const uint8_t inputs_of_peripherals = 0x3C;
    const uint8_t changed = cpu->memory[location] ^ latch;
    cpu->memory[location] = latch;
    if (location == SFR_P3 && (changed & inputs_of_peripherals)) {
        catch_up(cpu);
        reschedule(cpu);
    }
    if (changed) {
        cpu->wires.write_port(cpu->wires.user, port_number(location), latch);
    }
}

/* Tells the wires of a further port's latch, or of any port's mode. */
static void update_port(mcs51 *cpu, unsigned location) {
    for (unsigned port = 0; port < MCS51_PORTS && cpu->model->ports[port] != 0; port++) {
        const unsigned latch = SFR + cpu->model->ports[port];
        if (location == latch || (cpu->model->core != CORE_CLASSIC && location - SFR - mode_registers[port] < 2)) {
            cpu->wires.write_port(cpu->wires.user, port, cpu->memory[latch]);
        }
    }
}

static void write_peripheral(mcs51 *cpu, unsigned location, uint8_t value) {
    const uint8_t before = cpu->memory[location];
    if (location == SFR_SBUF || (location == SFR_S2BUF && cpu->model->core != CORE_CLASSIC)) {
        mcs51_send(cpu, location, value);
    } else if ((location >= SFR_TL0 && location <= SFR_TH1) || (location >= SFR_T4H && location <= SFR_T2L)) {
        mcs51_write_count(cpu, location, value);
    } else {
        cpu->memory[location] = value;
        mcs51_extension_written(cpu, location, before);
        if (value != before) {
            update_port(cpu, location);
        }
    }
}

void mcs51_write_register(mcs51 *cpu, unsigned location, uint8_t value) {
    switch (location) {
    case SFR_SP:
    case SFR_DPL:
    case SFR_DPH:
    case SFR_PSW:
    case SFR_ACC:
    case SFR_B:
        cpu->memory[location] = value;
        break;
    default:
        catch_up(cpu);
        write_peripheral(cpu, location, value);
        if (location == SFR_IE || location == SFR_IP) {
            cpu->blocked_cycle = cpu->cycle;
        }
        reschedule(cpu);
        break;
    }
}

/* Of some requests, those that are enabled and outrank what is being served. */
static unsigned eligible(const mcs51 *cpu, unsigned requested) {
    const unsigned enabled = (unsigned)cpu->memory[SFR_IE2] << 8 | cpu->memory[SFR_IE];
    if (!(enabled & IE_ALL) || (cpu->serving & SERVING_HIGH) || (cpu->memory[SFR_PCON] & PCON_POWER_DOWN)) {
        return 0;
    }
    const unsigned urgent = requested & enabled & cpu->memory[SFR_IP];
    return urgent || cpu->serving ? urgent : requested & enabled;
}

uint16_t mcs51_take_interrupt(mcs51 *cpu) {
    if (!(cpu->memory[SFR_IE] & IE_ALL)) {
        return 0;
    }
    catch_up(cpu);
    const unsigned requested = eligible(cpu, cpu->polled & requests(cpu));
    if (!requested || cpu->blocked_cycle == cpu->cycle) {
        return 0;
    }
    /* The flags of the serial ports, the ADC and the classic timer 2 are left for the handler to clear. */
    static const uint8_t cleared[16] = {TCON_IE0, TCON_TF0, TCON_IE1, TCON_TF1};
    static const uint8_t vector_numbers[16] = {0, 1, 2, 3, 4, 5, [8] = 8, [10] = 12, [13] = 19, [14] = 20};
    const int source = __builtin_ctz(requested);
    cpu->memory[SFR_TCON] &= (uint8_t)~cleared[source];
    cpu->memory[HIDDEN_FLAGS] &= (uint8_t) ~(1U << source >> 8);
    cpu->memory[SFR_PCON] &= (uint8_t)~PCON_IDLE;
    cpu->serving |= cpu->memory[SFR_IP] >> source & 1 ? SERVING_HIGH : SERVING_LOW;
    reschedule(cpu);
    return (uint16_t)(3 + 8 * vector_numbers[source]);
}

void mcs51_leave_interrupt(mcs51 *cpu) {
    cpu->serving = cpu->serving & SERVING_HIGH ? cpu->serving & SERVING_LOW : 0;
    cpu->blocked_cycle = cpu->cycle;
    cpu->deadline = 0;
}

uint64_t mcs51_next_interrupt(const mcs51 *cpu) {
    if (!(cpu->memory[SFR_IE] & IE_ALL)) {
        return UINT64_MAX;
    }
    return eligible(cpu, requests(cpu)) ? cpu->cycle + 1 : cpu->next_flag_cycle;
}

void mcs51_hold_p3(mcs51 *cpu, uint8_t levels) {
    catch_up(cpu);
    cpu->p3_outside = levels;
    reschedule(cpu);
}
