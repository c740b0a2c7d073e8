#include "tl2.h"

#include "algos/common/backoff.h"

#define LOCKED ((uint64_t)1 << 63)
/* In a held lock: its version was already too recent, so a read that it covers is invalid. */
#define WAS_RECENT ((uint64_t)1)

enum {
    STAT_READ_ONLY_RESTARTS,
    STAT_VALIDATIONS_SKIPPED
};

version_clock tl2_clock;

static struct {
    lock_table locks;
    clock_kind clock;
    uint64_t spin_ns, backoff_ns, max_backoff_ns;
} TMH_LINE_ALIGNED settings;

static uint64_t owned_by(const tl2_thread *self)
{
    return LOCKED | (uint64_t)self->thread.id << 1;
}

static TMH_NORETURN void abort_at(tl2_thread *self, uint64_t lock_word, tmh_abort_cause cause)
{
    if (!(lock_word & LOCKED))
        clock_catch_up(&tl2_clock, settings.clock, lock_word);
    tmh_abort(&self->thread, cause);
}

uint64_t tl2_read_slowly(tl2_thread *self, const void *address, unsigned size)
{
    const redo_entry *written = redo_log_find(&self->thread, &self->writes, address);
    if (written && redo_entry_covers(written, address, size))
        return redo_entry_overlay(written, address, size, 0);

    const uint64_t *lock = lock_table_word(&self->locks, address);
    uint64_t before = tmh_load(lock);
    uint64_t value = tmh_load_data(address, size);
    uint64_t after = tmh_load(lock);
    if (before != after || after >= self->version_limit)
        abort_at(self, after,
                 (before | after) & LOCKED ? TMH_ABORT_READ_LOCKED : TMH_ABORT_READ_STALE);
    *TMH_LOG_PUSH(&self->thread, self->reads) = lock;
    return written ? redo_entry_overlay(written, address, size, value) : value;
}

/* Out of line, so that the word's fast path saves no registers. */
__attribute__((noinline)) void tl2_write_part(tl2_thread *self, void *address, unsigned size,
                                              uint64_t value)
{
    if (TMH_UNLIKELY(self->read_only_limit)) { /* the reads so far were not logged */
        self->must_write = true;
        self->thread.stats[STAT_READ_ONLY_RESTARTS]++;
        tmh_abort(&self->thread, TMH_ABORT_MODE_SWITCH);
    }
    redo_log_write(&self->thread, &self->writes, address, size, value,
                   lock_table_word(&self->locks, address));
}

void tl2_write_word(tl2_thread *self, void *address, uint64_t value)
{
    if (TMH_UNLIKELY(self->read_only_limit) ||
        !redo_log_try_write(&self->writes, address, value, lock_table_word(&self->locks, address)))
        tl2_write_part(self, address, 8, value);
}

/* Spins for a bounded time, since locks are taken in no particular order. */
static void acquire(tl2_thread *self, uint64_t *lock)
{
    uint64_t mine = owned_by(self), word = tmh_load(lock);
    if ((word & ~WAS_RECENT) == mine)
        return;
    if (TMH_UNLIKELY(word & LOCKED)) {
        tmh_spin_while(lock, word, settings.spin_ns);
        word = tmh_load(lock);
    }
    if ((word & LOCKED) ||
        !tmh_cas(lock, word, word < self->version_limit ? mine : mine | WAS_RECENT))
        tmh_abort(&self->thread, TMH_ABORT_WRITE_LOCKED);
    *TMH_LOG_PUSH(&self->thread, self->held) = (tl2_held_lock){lock, word};
}

static void validate_reads(tl2_thread *self)
{
    uint64_t mine = owned_by(self), limit = self->version_limit;
    TMH_LOG_EACH (lock, self->reads) {
        uint64_t word = tmh_load(*lock);
        if (TMH_UNLIKELY(word >= limit) && word != mine)
            abort_at(self, word, TMH_ABORT_VALIDATION);
    }
}

void tl2_commit_writes(tl2_thread *self)
{
    TMH_LOG_EACH (entry, self->writes.entries)
        acquire(self, entry->metadata);

    commit_stamp stamp =
        clock_stamp(&tl2_clock, settings.clock, &self->thread, self->version_limit - 1);
    if (stamp.alone)
        self->thread.stats[STAT_VALIDATIONS_SKIPPED]++;
    else
        validate_reads(self);

    redo_log_write_back(&self->writes);
    TMH_LOG_EACH (held, self->held)
        tmh_store(held->lock, stamp.version);
    TMH_LOG_CLEAR(self->held);
    redo_log_clear(&self->writes);
}

static void rollback(tmh_thread *thread)
{
    tl2_thread *self = (tl2_thread *)thread;
    TMH_LOG_EACH (held, self->held)
        tmh_store(held->lock, held->version);
    TMH_LOG_CLEAR(self->held);
    TMH_LOG_CLEAR(self->reads);
    redo_log_clear(&self->writes);
}

/* The first abort is retried at once: most only need a newer snapshot. */
static void after_abort(tmh_thread *thread, tmh_abort_cause cause)
{
    if (thread->consecutive_aborts > 1)
        backoff(thread, thread->consecutive_aborts - 2, settings.backoff_ns,
                settings.max_backoff_ns);
}

static void init(const tmh_options *options)
{
    settings.locks = lock_table_make(options);
    settings.clock = (clock_kind)tmh_option_choice(options, "clock");
    clock_reset(&tl2_clock, settings.clock);
    settings.spin_ns = (uint64_t)tmh_option_int(options, "spin");
    settings.backoff_ns = (uint64_t)tmh_option_int(options, "backoff");
    settings.max_backoff_ns = (uint64_t)tmh_option_int(options, "max_backoff");
}

static void thread_init(tmh_thread *thread)
{
    ((tl2_thread *)thread)->locks = settings.locks;
}

static const tmh_option options[] = {
    {"clock", TMH_OPTION_CHOICE, "gv4",
     "how commits advance the global version clock; tsc is the processor's counter",
     .choices = CLOCK_CHOICES},
    LOCK_TABLE_OPTIONS("8", "1Mi"),
    {"spin", TMH_OPTION_DURATION, "1us", "how long a commit waits for a held lock", 0, 1e9},
    BACKOFF_OPTIONS("200ns", BACKOFF_AFTER_SECOND_ABORT),
    {0},
};

TMH_ALGORITHM = {
    .abi_version = TMH_ABI_VERSION,
    .name = "tl2",
    .summary = "commit-time locking with a global version clock",
    .source = "Dice, Shalev and Shavit, Transactional Locking II (2006)",
    .options = options,
    .guarantees = TMH_SERIALIZABLE | TMH_OPAQUE,
    .stats = TMH_CHOICES("read_only_restarts", "validations_skipped"),
    .thread_size = sizeof(tl2_thread),
    .available = clock_available,
    .init = init,
    .thread_init = thread_init,
    .rollback = rollback,
    .after_abort = after_abort,
};
