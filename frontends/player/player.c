#include "player/player.h"

#include "platform/interrupt.h"
#include "player/read_ahead.h"
#include "player/setup.h"
#include "player/transcript.h"
#include "support/output_file.h"
#include "support/text.h"

#include <stdlib.h>

struct player {
    const options *given;
    stream *in;
    source *from;
    lcdemu_config config;
    lcdemu *lcd;
    lcdemu_vcd *vcd;
    output_file record;
    uint64_t time_ns, quiet_until_ns;
    bool begun, ended;
    bool caught_up;     /* with the time that the last step was given */
    read_ahead *reader; /* for a source that is read */
    change_batch current;
    size_t next;
};

static bool write_record(void *user, const char *bytes, size_t size) {
    return fwrite(bytes, 1, size, user) == size;
}

static bool start_record(player *play, failure *why) {
    const char *path = play->given->record;
    if (path == NULL) {
        return true;
    }
    if (!output_open(&play->record, path, why)) {
        return false;
    }
    play->vcd = lcdemu_vcd_start(play->lcd, write_record, play->record.file);
    if (play->vcd == NULL) {
        output_discard(&play->record);
        return fail_memory(why);
    }
    interrupt_defer();
    return true;
}

/* After an interrupt, what was recorded so far is kept, and the process ends here. */
static bool end_record(player *play, bool complete, failure *why) {
    if (play->vcd == NULL) {
        return true;
    }
    /* A failed write is remembered by the file, and reported as it is committed. */
    lcdemu_vcd_finish(play->vcd);
    play->vcd = NULL;
    const bool kept = output_finish(&play->record, complete || interrupt_requested(), why);
    interrupt_allow();
    return kept;
}

static bool open_source(player *play, source_opener *open, failure *why) {
    play->from = open(play->in, play->given, &play->config, why);
    if (play->from == NULL) {
        return false;
    }
    const char *problem = lcdemu_config_problem(&play->config);
    if (problem != NULL) {
        return fail_at(why, stream_name(play->in), 0, "%s", problem);
    }
    play->current.progress = play->from->type->progress != NULL ? play->from->type->progress(play->from) : -1;
    if (play->from->type->read != NULL) {
        play->reader = read_ahead_open(play->from, play->from->recorded && !stream_is_pipe(play->in), why);
        if (play->reader == NULL) {
            return false;
        }
    }
    play->lcd = lcdemu_create(&play->config);
    return play->lcd != NULL ? start_record(play, why) : fail_memory(why);
}

player *player_create(stream *in, source_opener *open, const options *given, failure *why) {
    player *play = calloc(1, sizeof *play);
    if (play == NULL) {
        stream_close(in);
        fail_memory(why);
        return NULL;
    }
    play->given = given;
    play->in = in;
    if (!setup_config(given, &play->config, why) || !open_source(play, open, why)) {
        player_close(play);
        return NULL;
    }
    return play;
}

void player_close(player *play) {
    if (play == NULL) {
        return;
    }
    failure ignored;
    end_record(play, false, &ignored);
    read_ahead_close(play->reader);
    if (play->from != NULL) {
        play->from->type->close(play->from);
    }
    lcdemu_destroy(play->lcd);
    setup_release(&play->config);
    stream_close(play->in);
    free(play);
}

lcdemu *player_module(player *play) {
    return play->lcd;
}

bool player_observe(player *play, lcdemu_observer observer) {
    return transcript_observe(play->given->transcript, play->lcd, observer);
}

const source *player_source(const player *play) {
    return play->from;
}

const char *player_name(const player *play) {
    return stream_name(play->in);
}

static size_t changes_up_to(const change_batch *current, size_t next, uint64_t until_ns) {
    if (next == current->count || current->changes[current->count - 1].time_ns <= until_ns) {
        return current->count;
    }
    while (current->changes[next].time_ns <= until_ns) {
        next++;
    }
    return next;
}

/* Gives the time before which everything has been played; after READ_END, the input's length. */
static read_status play_batch(player *play, uint64_t until_ns, uint64_t *done_before, failure *why) {
    change_batch *current = &play->current;
    if (play->next == current->count && current->status == READ_OK && current->time_ns <= until_ns) {
        *current = *read_ahead_next(play->reader);
        play->next = 0;
    }
    const size_t end = changes_up_to(current, play->next, until_ns);
    if (end > play->next) {
        lcdemu_play(play->lcd, current->changes + play->next, end - play->next);
        play->next = end;
    }
    *done_before = end < current->count ? current->changes[end].time_ns : current->time_ns;
    if (end < current->count || current->time_ns > until_ns) {
        return READ_OK;
    }
    if (current->status == READ_FAILED) {
        *why = *read_ahead_failure(play->reader);
    }
    return current->status;
}

static read_status run_in_step(player *play, uint64_t until_ns, uint64_t *done_before, failure *why) {
    source *from = play->from;
    transcript *shared = play->given->transcript;
    const read_status status = shared != NULL ? transcript_run(shared, from, play->lcd, until_ns, why)
                                              : from->type->run(from, play->lcd, until_ns, why);
    *done_before = from->time_ns + (status != READ_END);
    play->current.progress = from->type->progress != NULL ? from->type->progress(from) : -1;
    return status;
}

static void add_cause(player *play, const lcdemu_finding *cause) {
    if (cause->message[0] != '\0') {
        lcdemu_add_finding(play->lcd, cause->rule, cause->time_ns, cause->message, cause->detail, cause->cure);
    }
}

static void begin(player *play) {
    play->begun = true;
    add_cause(play, &play->from->cause);
    if (play->from->assumed[0] != '\0') {
        lcdemu_add_finding(play->lcd, LCDEMU_RULE_START_ASSUMED, 0, "The state at the start was assumed",
                           play->from->assumed, play->from->recorded ? NULL : "");
    }
}

read_status player_step(player *play, uint64_t until_ns, failure *why) {
    if (play->ended) {
        return READ_END;
    }
    if (!play->begun) {
        begin(play);
    }
    const uint64_t last_ns = play->given->for_ns != 0 ? play->given->for_ns : LCDEMU_TIME_MAX;
    const uint64_t limit = until_ns < last_ns ? until_ns : last_ns;
    uint64_t done_before = 0;
    const read_status status = (play->reader != NULL ? play_batch : run_in_step)(play, limit, &done_before, why);
    if (interrupt_requested()) {
        end_record(play, false, why);
        fail(why, "interrupted");
        return READ_FAILED;
    }
    if (status == READ_FAILED) {
        return READ_FAILED;
    }
    play->quiet_until_ns = done_before;
    play->caught_up = done_before > limit;
    const uint64_t reached = done_before - (status != READ_END && done_before != 0);
    const uint64_t time_ns = reached < limit ? reached : limit;
    play->time_ns = time_ns > play->time_ns ? time_ns : play->time_ns;
    lcdemu_advance(play->lcd, play->time_ns);
    if (status == READ_END && play->from->late_cause.rule != play->from->cause.rule) {
        add_cause(play, &play->from->late_cause);
    }
    if (status == READ_END || (play->caught_up && limit == last_ns)) {
        return player_finish(play, why) ? READ_END : READ_FAILED;
    }
    return READ_OK;
}

bool player_caught_up(const player *play) {
    return play->caught_up;
}

read_status player_run(player *play, uint64_t until_ns, failure *why) {
    read_status status = READ_OK;
    do {
        status = player_step(play, until_ns, why);
    } while (status == READ_OK && !play->caught_up);
    return status;
}

uint64_t player_quiet_until(const player *play) {
    return play->ended || play->from->at_rest ? UINT64_MAX : play->quiet_until_ns;
}

uint64_t player_time(const player *play) {
    return play->time_ns;
}

bool player_finish(player *play, failure *why) {
    play->ended = true;
    return end_record(play, true, why);
}

bool player_drive(player *play, const char *pin, int level, failure *why) {
    if (play->from->type->drive == NULL) {
        return fail_at(why, player_name(play), 0, "only firmware has input pins to drive");
    }
    return transcript_takes_action(play->given->transcript, pin, level) ||
           play->from->type->drive(play->from, pin, level, why);
}

bool player_set_voltage(player *play, const char *input, const char *volts, failure *why) {
    if (play->from->type->set_voltage == NULL) {
        return fail_at(why, player_name(play), 0, "only firmware has analogue inputs");
    }
    return transcript_takes_action(play->given->transcript, volts, 0) ||
           play->from->type->set_voltage(play->from, input, volts, why);
}

bool player_send(player *play, const char *text, failure *why) {
    char bytes[SOURCE_TEXT_SIZE];
    size_t count = 0;
    if (play->from->type->send == NULL) {
        return fail_at(why, player_name(play), 0, "only firmware has a UART to send to");
    }
    return transcript_takes_action(play->given->transcript, text, 0) ||
           (parse_escapes(text, bytes, sizeof bytes, &count, why) &&
            play->from->type->send(play->from, bytes, count, why));
}

const char *player_locate(const player *play, const lcdemu_finding *finding, char *text, size_t size) {
    text[0] = '\0';
    if (play->from->type->locate != NULL) {
        play->from->type->locate(play->from, finding->context, text, size);
    }
    return text;
}

double player_progress(const player *play) {
    return play->current.progress;
}
