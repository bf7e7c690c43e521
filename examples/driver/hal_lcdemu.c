#include "hal_lcdemu.h"

#include "lcd_hal.h"

static lcdemu_host *host;

lcdemu *board_power_on(lcdemu_chip chip, uint32_t osc_hz) {
    lcdemu_config config;
    lcdemu_config_init(&config, "16x2");
    config.bus = LCDEMU_BUS_4BIT;
    config.chip = chip;
    config.osc_hz = osc_hz;
    board_power_off();
    host = lcdemu_host_create(&config);
    return host != NULL ? lcdemu_host_module(host) : NULL;
}

void board_power_off(void) {
    if (host != NULL) {
        lcdemu_host_destroy(host);
    }
    host = NULL;
}

void hal_write_pin(hal_pin pin, bool high) {
    static const lcdemu_pins wiring[] = {[HAL_RS] = LCDEMU_RS, [HAL_RW] = LCDEMU_RW, [HAL_E] = LCDEMU_E};
    lcdemu_host_write_pin(host, wiring[pin], high);
}

void hal_write_data(uint8_t nibble) {
    lcdemu_host_write_port(host, LCDEMU_DB_HIGH, (lcdemu_pins)nibble << 4);
}

uint8_t hal_read_data(void) {
    return (uint8_t)(lcdemu_host_read_port(host, LCDEMU_DB_HIGH) >> 4);
}

void hal_set_data_input(bool input) {
    lcdemu_host_set_input(host, LCDEMU_DB_HIGH, input);
}

void hal_delay_us(uint32_t us) {
    lcdemu_host_delay_us(host, us);
}
