#include "norec.h"

#define NEVER UINT64_MAX

enum {
    STAT_VALIDATIONS
};

norec_sequence_lock norec_lock;

uint64_t norec_await_even(void)
{
    uint64_t time;
    while ((time = tmh_load(&norec_lock.sequence)) & 1)
        tmh_spin_while(&norec_lock.sequence, time, TMH_FOREVER);
    return time;
}

static bool still_holds(const norec_read *read)
{
    uintptr_t address = read->location & (((uint64_t)1 << NOREC_SIZE_SHIFT) - 1);
    unsigned size = 8 - (unsigned)(read->location >> NOREC_SIZE_SHIFT);
    return tmh_load_data((const void *)address, size) == read->value;
}

/* Moves the snapshot to a time at which memory held every value that was read, or aborts. */
static void validate(norec_thread *self)
{
    uint64_t time;
    do {
        time = norec_await_even();
        self->thread.stats[STAT_VALIDATIONS]++;
        TMH_LOG_EACH (read, self->reads)
            if (!still_holds(read))
                tmh_abort(&self->thread, TMH_ABORT_VALIDATION);
    } while (tmh_load(&norec_lock.sequence) != time);
    self->snapshot = time;
    self->read_only_snapshot = self->writes.filter ? NEVER : time;
}

uint64_t norec_read_slowly(norec_thread *self, const void *address, unsigned size)
{
    const redo_entry *written = redo_log_find(&self->thread, &self->writes, address);
    if (written && redo_entry_covers(written, address, size))
        return redo_entry_overlay(written, address, size, 0);

    uint64_t value = tmh_load_data(address, size);
    while (tmh_load(&norec_lock.sequence) != self->snapshot) {
        validate(self);
        value = tmh_load_data(address, size);
    }
    *TMH_LOG_PUSH(&self->thread, self->reads) = norec_read_of(address, size, value);
    return written ? redo_entry_overlay(written, address, size, value) : value;
}

/* Out of line, so that the word's fast path saves no registers. */
__attribute__((noinline)) void norec_write_part(norec_thread *self, void *address, unsigned size,
                                                uint64_t value)
{
    self->read_only_snapshot = NEVER;
    redo_log_write(&self->thread, &self->writes, address, size, value, NULL);
}

void norec_write_word(norec_thread *self, void *address, uint64_t value)
{
    self->read_only_snapshot = NEVER;
    if (!redo_log_try_write(&self->writes, address, value, NULL))
        norec_write_part(self, address, 8, value);
}

void norec_commit_writes(norec_thread *self)
{
    while (!tmh_cas(&norec_lock.sequence, self->snapshot, self->snapshot + 1))
        validate(self);
    redo_log_write_back(&self->writes);
    tmh_store(&norec_lock.sequence, self->snapshot + 2);
    redo_log_clear(&self->writes);
}

static void rollback(tmh_thread *thread)
{
    redo_log_clear(&((norec_thread *)thread)->writes);
}

static void init(const tmh_options *options)
{
    norec_lock.sequence = 0;
}

TMH_ALGORITHM = {
    .abi_version = TMH_ABI_VERSION,
    .name = "norec",
    .summary = "one global sequence lock, buffered writes and validation by value",
    .source = "Dalessandro, Spear and Scott, NOrec: Streamlining STM by Abolishing Ownership "
              "Records (2010)",
    .guarantees = TMH_SERIALIZABLE | TMH_OPAQUE | TMH_PRIVATIZATION_SAFE,
    .stats = TMH_CHOICES("validations"),
    .thread_size = sizeof(norec_thread),
    .init = init,
    .rollback = rollback,
};
