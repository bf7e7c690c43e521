#include "inputs/capture/formats/channel_merge.h"

enum {
    EVENTS_PER_READ = 1 << 16
};

bool merge_set_rate(channel_merge *self, uint64_t file_rate_hz, failure *why) {
    recording_info *info = &self->base.info;
    info->sample_rate_hz = info->sample_rate_hz != 0 ? info->sample_rate_hz : file_rate_hz;
    if (info->sample_rate_hz == 0) {
        return fail(why, "the session states no usable sample rate; give it, such as --sample-rate 1MHz");
    }
    if (!tick_length_from_rate(&self->period, info->sample_rate_hz, why)) {
        return false;
    }
    info->tick_ps = tick_length_ps(&self->period);
    return true;
}

void merge_select(capture_reader *base, const selection *before) {
    (void)before;
    channel_merge *self = (channel_merge *)base;
    for (size_t i = 0; i < base->info.channel_count; i++) {
        self->channels[i].selected = 0;
    }
    for (size_t bit = 0; bit < base->selected.count; bit++) {
        self->channels[base->selected.channels[bit]].selected |= UINT64_C(1) << bit;
    }
}

/* The selected channels, packed so that the next one to change is found without a branch for each. */
typedef struct {
    size_t count;
    uint8_t indices[MERGE_MAX_CHANNELS];
    uint64_t due[MERGE_MAX_CHANNELS]; /* UINT64_MAX once it has ended */
    uint64_t levels;
    uint64_t end; /* of the longest that has ended */
} followed_channels;

static inline void follow(followed_channels *followed, size_t place, const merged_channel *channel) {
    followed->due[place] = channel->ended ? UINT64_MAX : channel->next_sample;
    followed->levels = (followed->levels & ~channel->selected) | (channel->selected & -(uint64_t)channel->level);
    if (channel->ended && channel->next_sample > followed->end) {
        followed->end = channel->next_sample;
    }
}

/* Channels that are not selected are not read. One that is selected later catches up here. */
static read_status take_events(channel_merge *self, followed_channels *followed, batch *out, failure *why) {
    const uint64_t now = self->now;
    uint64_t changing = 0;
    for (size_t place = followed->count; place-- > 0;) {
        changing = 2 * changing + (followed->due[place] <= now);
    }
    for (; changing != 0; changing &= changing - 1) {
        const size_t place = (size_t)__builtin_ctzll(changing);
        merged_channel *channel = &self->channels[followed->indices[place]];
        while (!channel->ended && channel->next_sample <= now) {
            channel->level = channel->next_level;
            if (!self->advance(self, followed->indices[place], why)) {
                return READ_FAILED;
            }
        }
        follow(followed, place, channel);
    }
    uint64_t next = UINT64_MAX;
    for (size_t place = 0; place < followed->count; place++) {
        next = followed->due[place] < next ? followed->due[place] : next;
    }
    self->base.time_ns = ticks_to_ns(&self->period, now);
    reader_give(&self->base, out, self->base.time_ns, followed->levels);
    self->now = next != UINT64_MAX ? next : followed->end > now ? followed->end : now;
    return next == UINT64_MAX ? READ_END : READ_OK;
}

read_status merge_read(capture_reader *base, batch *out, failure *why) {
    channel_merge *self = (channel_merge *)base;
    followed_channels followed = {0};
    for (size_t i = 0; i < base->info.channel_count; i++) {
        if (self->channels[i].selected != 0) {
            followed.indices[followed.count] = (uint8_t)i;
            follow(&followed, followed.count++, &self->channels[i]);
        }
    }
    read_status status = READ_OK;
    for (int i = 0; status != READ_FAILED; i++) {
        if (self->now > self->period.last_tick) {
            fail(why, "the recording is too long");
            break;
        }
        if (status == READ_END || i == EVENTS_PER_READ || batch_is_full(out)) {
            base->time_ns = ticks_to_ns(&self->period, self->now);
            return status;
        }
        status = take_events(self, &followed, out, why);
    }
    return read_outcome(fail_locate(why, stream_name(base->in), 0));
}

double merge_progress(const capture_reader *base) {
    const channel_merge *self = (const channel_merge *)base;
    return self->length == 0 ? -1 : self->now < self->length ? (double)self->now / (double)self->length : 1;
}
