/* The expander's side of I2C: START and STOP, its address, bytes and acknowledgements, and their timing. */
#include "check/check.h"

enum {
    ACK_CLOCK = 9,
    I2C_LIMITS = LIMIT_COUNT - LIMIT_SCL_CYCLE
};

_Static_assert(sizeof((i2c_target *)0)->tightest == I2C_LIMITS * sizeof(uint64_t), "one slot for each I2C limit");

void lcdemu_i2c_start(lcdemu *lcd) {
    lcd->i2c = (i2c_target){.address = lcd->i2c.address,
                            .rose = LONG_AGO,
                            .fell = LONG_AGO,
                            .sda_changed = LONG_AGO,
                            .started = LONG_AGO,
                            .stopped = LONG_AGO};
}

/* Until the address is known, the timing may be another device's, so it is only remembered. */
static ALWAYS_INLINE void measure_i2c(lcdemu *lcd, limit which, uint64_t ns) {
    i2c_target *bus = &lcd->i2c;
    uint64_t *tightest = &bus->tightest[which - LIMIT_SCL_CYCLE];
    if (bus->phase == I2C_ADDRESS) {
        *tightest = ns < *tightest ? ns : *tightest;
    } else if (bus->phase != I2C_IDLE) {
        measure(lcd, which, ns);
    }
}

/* These share the bus on many boards, and nobody takes them for a backpack's address. */
static bool is_clock_or_eeprom(unsigned address) {
    return address == 0x68 || (address >= 0x50 && address <= 0x57);
}

static NEVER_INLINE void take_address(lcdemu *lcd) {
    i2c_target *bus = &lcd->i2c;
    const uint8_t address = bus->bits >> 1;
    const bool ours = bus->address == 0 ? lcdemu_expander_answers(lcd->expander, address) : address == bus->address;
    if (!ours || lcd->ignoring == IGNORING_UNPOWERED) {
        if (bus->refused_at == 0 && lcd->ignoring != IGNORING_UNPOWERED && !is_clock_or_eeprom(address)) {
            bus->refused = bus->bits;
            bus->refused_at = lcd->now;
        }
        bus->phase = I2C_IDLE;
        return;
    }
    bus->phase = (bus->bits & 1) != 0 ? I2C_READING : I2C_WRITING;
    bus->called = address;
    bus->addressing = true;
    bus->bytes_written = 0;
    for (unsigned i = 0; i < I2C_LIMITS; i++) {
        measure(lcd, (limit)(LIMIT_SCL_CYCLE + i), bus->tightest[i]);
    }
}

static void write_to_expander(lcdemu *lcd) {
    i2c_target *bus = &lcd->i2c;
    bus->address = bus->called;
    if (lcd->expander->write_byte(&lcd->backpack.chip, bus->bytes_written++, bus->bits)) {
        lcdemu_backpack_port_written(lcd);
    }
}

/* The next byte is fetched only if the host wants one, since a read may step the expander's register address. */
static void read_from_expander(lcdemu *lcd, bool wants_more) {
    i2c_target *bus = &lcd->i2c;
    if (!bus->addressing && lcd->config.recorded_reads && bus->answer.first_port_bit != LCDEMU_NOT_WIRED) {
        lcdemu_backpack_port_recorded(lcd, bus->answer.first_port_bit, bus->bits);
    }
    if (wants_more) {
        bus->answer = lcd->expander->read_byte(&lcd->backpack.chip, lcdemu_backpack_port_wires(lcd));
    } else {
        bus->phase = I2C_IDLE;
    }
}

static NEVER_INLINE void acknowledge(lcdemu *lcd, bool sda) {
    i2c_target *bus = &lcd->i2c;
    if (bus->phase == I2C_WRITING && !bus->addressing) {
        write_to_expander(lcd);
    } else if (bus->phase == I2C_READING) {
        read_from_expander(lcd, bus->addressing || !sda);
    }
    bus->addressing = false;
    bus->count = 0;
}

static void clock_rises(lcdemu *lcd, bool sda) {
    i2c_target *bus = &lcd->i2c;
    measure_i2c(lcd, LIMIT_SCL_CYCLE, lcd->now - bus->rose);
    measure_i2c(lcd, LIMIT_SCL_LOW, lcd->now - bus->fell);
    if (bus->phase == I2C_IDLE) {
        bus->rose = lcd->now;
        return;
    }
    measure_i2c(lcd, LIMIT_SDA_SETUP, lcd->now - bus->sda_changed);
    bus->rose = lcd->now;
    lcd->check.waits.clocks++;
    if (++bus->count == ACK_CLOCK) {
        acknowledge(lcd, sda);
        return;
    }
    bus->bits = (uint8_t)(bus->bits << 1 | sda);
    if (bus->count == ACK_CLOCK - 1 && bus->phase == I2C_ADDRESS) {
        take_address(lcd);
    }
}

static void clock_falls(lcdemu *lcd) {
    i2c_target *bus = &lcd->i2c;
    measure_i2c(lcd, LIMIT_SCL_HIGH, lcd->now - bus->rose);
    measure_i2c(lcd, LIMIT_START_HOLD, lcd->now - bus->started);
    bus->started = LONG_AGO;
    bus->fell = lcd->now;
    if (bus->count == ACK_CLOCK - 1) {
        bus->pulls_sda = bus->phase == I2C_WRITING || (bus->phase == I2C_READING && bus->addressing);
    } else {
        bus->pulls_sda = bus->phase == I2C_READING && (bus->answer.byte << bus->count & 0x80) == 0;
    }
}

static NEVER_INLINE void start_or_stop(lcdemu *lcd, bool stop) {
    i2c_target *bus = &lcd->i2c;
    if (stop) {
        measure_i2c(lcd, LIMIT_STOP_SETUP, lcd->now - bus->rose);
        bus->phase = I2C_IDLE;
        bus->stopped = lcd->now;
    } else {
        bus->phase = I2C_ADDRESS;
        for (unsigned i = 0; i < I2C_LIMITS; i++) {
            bus->tightest[i] = LCDEMU_TIME_MAX;
        }
        measure_i2c(lcd, LIMIT_START_SETUP, lcd->now - bus->rose);
        measure_i2c(lcd, LIMIT_BUS_FREE, lcd->now - bus->stopped);
        bus->started = lcd->now;
        bus->stopped = LONG_AGO;
    }
    bus->rose = LONG_AGO;
    bus->count = 0;
    bus->pulls_sda = bus->addressing = false;
}

/* SDA that changes together with SCL is data, in place before a rise and held until after a fall. */
void lcdemu_i2c_step(lcdemu *lcd, lcdemu_pins before, lcdemu_pins pins) {
    const lcdemu_pins changed = before ^ pins;
    const bool sda = (pins & LCDEMU_SDA) != 0;
    if ((changed & LCDEMU_SDA) != 0) {
        if ((before & pins & LCDEMU_SCL) != 0) {
            start_or_stop(lcd, sda);
            return;
        }
        lcd->i2c.sda_changed = lcd->now;
    }
    if ((changed & pins & LCDEMU_SCL) != 0) {
        clock_rises(lcd, sda);
    } else if ((changed & LCDEMU_SCL) != 0) {
        clock_falls(lcd);
    }
}
