target_sources(lcdemu_inputs_firmware PRIVATE
  avr_elf.c
  avr_family.c
  avr_layouts.c
  avr_parts.c
  avr_series.c
  code_reader.c
  find_clock.c
  identify.c
)

pkg_check_modules(SIMAVR IMPORTED_TARGET GLOBAL simavr libelf)
if(SIMAVR_FOUND)
  set(avr_default ON)
else()
  set(avr_default OFF)
endif()
option(LCDEMU_AVR "Run AVR firmware, with libsimavr (GPL-3)" ${avr_default})

if(NOT LCDEMU_AVR)
  message(STATUS "LCDEMU_AVR is off, so lcdemu will not run AVR firmware (it needs libsimavr-dev and libelf-dev)")
  return()
endif()
if(NOT SIMAVR_FOUND)
  message(FATAL_ERROR "LCDEMU_AVR needs libsimavr-dev and libelf-dev")
endif()

target_compile_definitions(lcdemu_inputs_firmware PRIVATE LCDEMU_AVR)
lcdemu_engine_module(avr PkgConfig::SIMAVR
  avr_mcu.c
  avr_module.c
  call_stack.c
  crash.c
  delay_loops.c
  execute.c
  idle_loops.c
  plain_decode.c
  plain_execute.c
  simavr_setup.c
  peripherals/avr_adc.c
  peripherals/avr_eeprom.c
  peripherals/avr_interrupts.c
  peripherals/avr_timers.c
  peripherals/avr_uart.c
  peripherals/avr_watchdog.c
  peripherals/chip_reset.c
  peripherals/pin_interrupts.c
  peripherals/ports.c
  peripherals/spi.c
  peripherals/timer_counting.c
  peripherals/twi.c
  peripherals/usi.c
  waits/avr_find_wait.c
  waits/flag_names.c
  waits/look_ahead.c
  waits/tight_loop.c
)
