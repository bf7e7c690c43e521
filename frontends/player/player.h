/* An input of any kind, playing on a module. Every command goes through this. Players share nothing, and print
 * nothing unless asked. */
#ifndef LCDEMU_PLAYER_PLAYER_H
#define LCDEMU_PLAYER_PLAYER_H

#include "player/source.h"

typedef struct player player;

/* Takes over the stream, on failure too. The options must outlive the player. */
player *player_create(stream *in, source_opener *open, const options *given, failure *why);
void player_close(player *play);

/* A way to play a file from its start, as often as is needed. */
typedef player *player_opener(const char *path, const options *given, failure *why);

/* Untouched until the first step, so it can be observed or copied from the very start. */
lcdemu *player_module(player *play);

/* As transcript_observe(), with the transcript in the player's options. */
bool player_observe(player *play, lcdemu_observer observer);

const source *player_source(const player *play);
const char *player_name(const player *play);

/* Plays a short stretch, up to `until_ns` at the most, changes at that time included. On a pipe it blocks only with
 * nothing to play. At READ_END, a --record file has been written. */
read_status player_step(player *play, uint64_t until_ns, failure *why);

/* Whether the last step reached its `until_ns`. */
bool player_caught_up(const player *play);

/* Plays up to `until_ns`, or to the end for UINT64_MAX. */
read_status player_run(player *play, uint64_t until_ns, failure *why);

/* The time reached. At the end, the input's length. */
uint64_t player_time(const player *play);

/* No pin will change before this time, unless a button does. */
uint64_t player_quiet_until(const player *play);

/* Ends the input where it is, which completes a --record file. */
bool player_finish(player *play, failure *why);

/* As in source_type; each fails unless the input is firmware. The text to send may have escapes such as \r. */
bool player_drive(player *play, const char *pin, int level, failure *why);
bool player_set_voltage(player *play, const char *input, const char *volts, failure *why);
bool player_send(player *play, const char *text, failure *why);

/* Where in the firmware a finding arose; empty for other inputs. Returns `text`. */
const char *player_locate(const player *play, const lcdemu_finding *finding, char *text, size_t size);

/* From 0 to 1; negative if unknown. */
double player_progress(const player *play);

#endif
