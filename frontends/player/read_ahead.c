#include "player/read_ahead.h"

#include "platform/thread.h"

#include <stdlib.h>

enum {
    READ_SIZE = 1024,
    /* A short input is over before a thread would pay. */
    READS_BEFORE_THREAD = 16,
    /* Large enough that the threads seldom meet, and small enough to stay in the cache. */
    READS_A_SLOT = 8,
    SLOTS = 8
};

struct read_ahead {
    source *from;
    failure cause;
    uint32_t reads_until_thread; /* 0 if there is to be none */
    change_batch direct;
    lcdemu_change direct_changes[READ_SIZE];

    lcdemu_change *ring; /* NULL until the thread runs */
    thread thread;
    mutex lock;
    condition moved;
    change_batch slots[SLOTS];
    size_t filled, taken; /* the last one taken is still in use */
    bool stopping;
};

static void fill(read_ahead *self, change_batch *slot, size_t reads) {
    source *from = self->from;
    slot->count = 0;
    slot->status = READ_OK;
    for (size_t i = 0; i < reads && slot->status == READ_OK; i++) {
        size_t count = 0;
        slot->status = from->type->read(from, slot->changes + slot->count, READ_SIZE, &count, &self->cause);
        slot->count += slot->status != READ_FAILED ? count : 0;
    }
    slot->time_ns = from->time_ns;
    slot->progress = from->type->progress != NULL ? from->type->progress(from) : -1;
}

static void *read_on_thread(void *user) {
    read_ahead *self = user;
    read_status status = READ_OK;
    mutex_lock(&self->lock);
    while (status == READ_OK && !self->stopping) {
        if (self->filled - self->taken >= SLOTS - 1) {
            condition_wait(&self->moved, &self->lock);
            continue;
        }
        change_batch *slot = &self->slots[self->filled % SLOTS];
        mutex_unlock(&self->lock);
        fill(self, slot, READS_A_SLOT);
        status = slot->status;
        mutex_lock(&self->lock);
        /* Each side wakes the other only for a good run, since that takes a call to the system. */
        if (++self->filled - self->taken >= SLOTS / 2 || status != READ_OK) {
            condition_wake_all(&self->moved);
        }
    }
    mutex_unlock(&self->lock);
    return NULL;
}

/* Without memory or a thread, reading simply goes on here. */
static void start_thread(read_ahead *self) {
    const size_t slot_size = (size_t)READS_A_SLOT * READ_SIZE;
    self->ring = processor_count() > 1 ? malloc(SLOTS * slot_size * sizeof *self->ring) : NULL;
    if (self->ring == NULL) {
        return;
    }
    for (size_t i = 0; i < SLOTS; i++) {
        self->slots[i].changes = self->ring + i * slot_size;
    }
    if (!thread_start(&self->thread, read_on_thread, self)) {
        free(self->ring);
        self->ring = NULL;
    }
}

read_ahead *read_ahead_open(source *from, bool may_read_ahead, failure *why) {
    read_ahead *self = calloc(1, sizeof *self);
    if (self == NULL) {
        fail_memory(why);
        return NULL;
    }
    self->from = from;
    self->reads_until_thread = may_read_ahead ? READS_BEFORE_THREAD : 0;
    self->direct.changes = self->direct_changes;
    mutex_init(&self->lock);
    condition_init(&self->moved);
    return self;
}

void read_ahead_close(read_ahead *self) {
    if (self == NULL) {
        return;
    }
    if (self->ring != NULL) {
        mutex_lock(&self->lock);
        self->stopping = true;
        condition_wake_all(&self->moved);
        mutex_unlock(&self->lock);
        thread_join(self->thread);
    }
    mutex_destroy(&self->lock);
    condition_destroy(&self->moved);
    free(self->ring);
    free(self);
}

const change_batch *read_ahead_next(read_ahead *self) {
    if (self->reads_until_thread != 0 && --self->reads_until_thread == 0) {
        start_thread(self);
    }
    if (self->ring == NULL) {
        fill(self, &self->direct, 1);
        return &self->direct;
    }
    mutex_lock(&self->lock);
    while (self->taken == self->filled) {
        condition_wait(&self->moved, &self->lock);
    }
    const change_batch *next = &self->slots[self->taken++ % SLOTS];
    if (self->filled - self->taken <= SLOTS / 2) {
        condition_wake_all(&self->moved);
    }
    mutex_unlock(&self->lock);
    return next;
}

const failure *read_ahead_failure(const read_ahead *self) {
    return &self->cause;
}
