/* What a host did to a module's pins and what it saw on them, to be played to other modules. Polls of the busy flag
 * that only repeat the one before are counted instead of kept. Any two polls that ever follow each other are kept at
 * least once, exact to the nanosecond, so every interval on the bus is still measured. */
#ifndef LCDEMU_PLAYER_WIRE_LOG_H
#define LCDEMU_PLAYER_WIRE_LOG_H

#include <lcdemu/lcdemu.h>

typedef struct wire_log wire_log;

/* NULL without memory. Of `most_bytes`, only what is used is ever touched. */
wire_log *wire_log_create(size_t most_bytes);
void wire_log_destroy(wire_log *self);

/* Starts afresh with a module that has not been played yet. Returns false if that has no room for an observer. */
bool wire_log_start(wire_log *self, lcdemu *lcd);

/* After each lcdemu_set_pins() and lcdemu_sample_pins(). Other modules than the log's do not count. */
void wire_log_note_change(wire_log *self, const lcdemu *lcd, lcdemu_pins host);
void wire_log_note_sample(wire_log *self, const lcdemu *lcd, lcdemu_pins answer);

/* As transcript_skip_polls(). */
unsigned wire_log_skip_polls(wire_log *self, lcdemu *lcd, uint64_t most, uint64_t period_ps);

/* A place up to which the log can be played; SIZE_MAX once it has run out of room. */
size_t wire_log_mark(wire_log *self);

/* As transcript_history(), of the module that was last written down or played to. */
uint64_t wire_log_history(const wire_log *self);

/* Before playing to another module. Returns false if that has no room for an observer. */
bool wire_log_rewind(wire_log *self, lcdemu *lcd);

/* Plays on to a mark, and tells the listener's `on_pins` of the host's changes. Returns false as soon as this module
 * answers differently. */
bool wire_log_play(wire_log *self, lcdemu *lcd, const lcdemu_observer *listener, size_t mark);

#endif
