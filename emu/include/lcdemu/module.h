/* Making a module, and driving its pins. Times must not go backwards; an earlier one counts as the latest. */
#ifndef LCDEMU_MODULE_H
#define LCDEMU_MODULE_H

#include <lcdemu/config.h>
#include <lcdemu/findings.h>
#include <lcdemu/transfer.h>

LCDEMU_BEGIN_DECLS

/* Returns NULL if lcdemu_config_problem() names a problem, or without memory. Nothing else allocates. */
LCDEMU_SIZED lcdemu *lcdemu_create(const lcdemu_config *config);
LCDEMU_API void lcdemu_destroy(lcdemu *lcd);

/* Makes `to` a snapshot of `from`, configuration included. Each keeps its own observers. */
LCDEMU_API void lcdemu_copy(lcdemu *to, const lcdemu *from);

LCDEMU_API const lcdemu_config *lcdemu_get_config(const lcdemu *lcd);

/* The latest time that the module has been given. */
LCDEMU_API uint64_t lcdemu_now(const lcdemu *lcd);

/* Sets every pin at once. An edge takes the other pins as they were before the call. A call at time 0 that comes
 * before any other gives starting levels, and is no edge.
 *
 * Returns what the module puts on DB7-DB0 and SDA: a line that it leaves alone is high, so the level on a wire is
 * the host's AND the module's. The top byte says which of DB7-DB0 it drives. Read data takes tDDR to appear. A
 * NULL module drives nothing, here and in the two calls that look at the bus. */
LCDEMU_API lcdemu_pins lcdemu_set_pins(lcdemu *lcd, uint64_t time_ns, lcdemu_pins pins);

/* The same for a run of changes. */
LCDEMU_API void lcdemu_play(lcdemu *lcd, const lcdemu_change *changes, size_t count);

/* The host looks at the bus: returns what lcdemu_set_pins() would, and reports a look that comes too early. */
LCDEMU_API lcdemu_pins lcdemu_sample_pins(lcdemu *lcd, uint64_t time_ns);

/* What the module drives at a time, without anyone having looked. */
LCDEMU_API lcdemu_pins lcdemu_peek_pins(const lcdemu *lcd, uint64_t time_ns);

/* Lets time pass. */
LCDEMU_API void lcdemu_advance(lcdemu *lcd, uint64_t time_ns);

/* Stands for `count` polls of the busy flag, each with `strobes` pulses of E, of which the last ends at `until_ns`.
 * They must be like the poll that has just ended. Their bus timing is not judged again, and no observer hears of them.
 * Returns false, having done nothing, unless each would be a whole status read with that same answer, busy. */
LCDEMU_API bool lcdemu_skip_polls(lcdemu *lcd, unsigned count, unsigned strobes, uint64_t until_ns);

/* Whole bytes, past the bus. `data` is the level of RS. lcdemu_write() returns false if the byte was lost.
 * lcdemu_read() gives 0xFF, the pull-ups, where no controller answers, as with a NULL module. */
LCDEMU_API bool lcdemu_write(lcdemu *lcd, unsigned controller, uint64_t time_ns, bool data, uint8_t byte);
LCDEMU_API uint8_t lcdemu_read(lcdemu *lcd, unsigned controller, uint64_t time_ns, bool data);

/* The earliest time at which any real chip of this kind takes another byte: by the datasheet, at its slowest
 * oscillator or at this one if slower, and after the wait that it asks for at power-on. */
LCDEMU_API uint64_t lcdemu_safe_time(const lcdemu *lcd, unsigned controller);

/* Callbacks, any of which may be NULL. They may look at the module but not drive it. */
typedef struct {
    void *user;
    /* `host` is the word that was given; `wires` has the module's answer merged in. */
    void (*on_pins)(void *user, uint64_t time_ns, lcdemu_pins host, lcdemu_pins wires);
    /* After the transfer has taken effect. */
    void (*on_transfer)(void *user, const lcdemu_transfer *transfer);
    /* At each occurrence. Rules that need hindsight appear only in lcdemu_get_report(), which also drops findings
     * that turn out to follow from another. */
    void (*on_finding)(void *user, const lcdemu_finding *finding, uint64_t time_ns);
} lcdemu_observer;

enum {
    LCDEMU_MAX_OBSERVERS = 4
};

/* Adds a copy of an observer. Returns false if there are LCDEMU_MAX_OBSERVERS already. */
LCDEMU_SIZED bool lcdemu_observe(lcdemu *lcd, const lcdemu_observer *observer);

/* Removes the observers with this `user`, which may be NULL like any other. */
LCDEMU_API void lcdemu_unobserve(lcdemu *lcd, const void *user);

/* The rest serves the calls above, and is not for direct use. */

LCDEMU_API lcdemu *lcdemu_create_sized(const lcdemu_config *config, size_t size, size_t known_rules);
LCDEMU_API bool lcdemu_observe_sized(lcdemu *lcd, const lcdemu_observer *observer, size_t size);

LCDEMU_SIZED lcdemu *lcdemu_create(const lcdemu_config *config) {
    return lcdemu_create_sized(config, LCDEMU_SIZE_OF(lcdemu_config), LCDEMU_KNOWN_RULES);
}

LCDEMU_SIZED bool lcdemu_observe(lcdemu *lcd, const lcdemu_observer *observer) {
    return lcdemu_observe_sized(lcd, observer, LCDEMU_SIZE_OF(lcdemu_observer));
}

LCDEMU_END_DECLS

#endif
