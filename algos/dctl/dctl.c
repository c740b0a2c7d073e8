#include "dctl.h"

#include "algos/common/backoff.h"

#define LOCKED ((uint64_t)1 << 63)
#define TICK ((uint64_t)TMH_MAX_THREADS)
_Static_assert((TICK & (TICK - 1)) == 0, "an id must fill the bits below a version");

enum {
    STAT_READ_ONLY_RESTARTS,
    STAT_IRREVOCABLE_ATTEMPTS
};

dctl_deferred_clock dctl_clock;

static struct {
    lock_table locks;
    bool own_writes;
    uint64_t fallback_after, backoff_ns, max_backoff_ns;
} TMH_LINE_ALIGNED settings;

/* A ticket lock: one transaction at a time is irrevocable, in the order of asking. */
static struct {
    uint64_t next, serving;
} TMH_LINE_ALIGNED turns;

/* The lock that the irrevocable transaction waits for. Others leave it alone, or they could take it
 * again and again. */
static struct {
    const uint64_t *lock;
} TMH_LINE_ALIGNED wanted;

TMH_INLINE bool is_irrevocable(const dctl_thread *self)
{
    return self->limit == 0;
}

void dctl_begin_slowly(dctl_thread *self)
{
    self->read_only_limit = 0;
    if (self->mode != DCTL_IRREVOCABLY)
        return;
    uint64_t ticket = tmh_fetch_add(&turns.next, 1), serving;
    while ((serving = tmh_load(&turns.serving)) != ticket)
        tmh_spin_while(&turns.serving, serving, TMH_FOREVER);
    self->limit = 0;
    self->thread.stats[STAT_IRREVOCABLE_ATTEMPTS]++;
}

static void end_turn(dctl_thread *self)
{
    self->mode = DCTL_AS_HINTED;
    tmh_store(&turns.serving, tmh_load_relaxed(&turns.serving) + 1); /* only the holder writes it */
}

static void acquire_irrevocably(dctl_thread *self, uint64_t *lock, uint64_t word)
{
    if ((word & LOCKED) || !tmh_cas(lock, word, LOCKED | self->id)) {
        tmh_store(&wanted.lock, lock);
        while (((word = tmh_load(lock)) & LOCKED) || !tmh_cas(lock, word, LOCKED | self->id))
            tmh_spin();
        tmh_store(&wanted.lock, NULL);
    }
    *TMH_LOG_PUSH(&self->thread, self->held) = lock;
}

/* For a stripe that is neither in the snapshot nor held by this transaction. */
static TMH_COLD void meet_conflict(dctl_thread *self, uint64_t *lock, uint64_t word,
                                   tmh_abort_cause if_locked)
{
    if (!is_irrevocable(self))
        tmh_abort(&self->thread, word & LOCKED ? if_locked : TMH_ABORT_READ_STALE);
    acquire_irrevocably(self, lock, word);
}

static __attribute__((noinline)) uint64_t read_unowned(dctl_thread *self, uint64_t *lock,
                                                       const void *address, unsigned size)
{
    uint64_t value = tmh_load_data(address, size), word = tmh_load(lock);
    if ((word ^ self->id) < self->limit) {
        *TMH_LOG_PUSH(&self->thread, self->reads) = lock;
        return value;
    }
    meet_conflict(self, lock, word, TMH_ABORT_READ_LOCKED);
    return tmh_load_data(address, size);
}

uint64_t dctl_read_slowly(dctl_thread *self, const void *address, unsigned size)
{
    uint64_t *lock = lock_table_word(&self->locks, address);
    if (TMH_LIKELY((tmh_load(lock) ^ self->id) == LOCKED))
        return tmh_load_data(address, size);
    return read_unowned(self, lock, address, size);
}

/* The stripe must be in the snapshot, since later reads of it are not checked. */
TMH_INLINE void acquire(dctl_thread *self, uint64_t *lock, uint64_t word)
{
    if (TMH_UNLIKELY(self->read_only_limit)) { /* the reads so far were not logged */
        self->mode = DCTL_AS_WRITER;
        self->thread.stats[STAT_READ_ONLY_RESTARTS]++;
        tmh_abort(&self->thread, TMH_ABORT_MODE_SWITCH);
    }
    if (TMH_UNLIKELY((word ^ self->id) >= self->limit)) {
        meet_conflict(self, lock, word, TMH_ABORT_WRITE_LOCKED);
        return;
    }
    if (TMH_UNLIKELY(tmh_load(&wanted.lock) == lock || !tmh_cas(lock, word, LOCKED | self->id)))
        tmh_abort(&self->thread, TMH_ABORT_WRITE_LOCKED);
    *TMH_LOG_PUSH(&self->thread, self->held) = lock;
}

TMH_INLINE uint64_t open_for_write(dctl_thread *self, void *address, unsigned size)
{
    uint64_t *lock = lock_table_word(&self->locks, address), word = tmh_load(lock);
    if ((word ^ self->id) != LOCKED)
        acquire(self, lock, word);
    undo_log_add(&self->thread, &self->undo, address, size);
    return self->undo.top[-1].old;
}

uint64_t dctl_open_word(dctl_thread *self, void *address)
{
    return open_for_write(self, address, 8);
}

uint64_t dctl_open_part(dctl_thread *self, void *address, unsigned size)
{
    return open_for_write(self, address, size);
}

TMH_INLINE void validate_reads(dctl_thread *self)
{
    uint64_t id = self->id, limit = self->limit;
    TMH_LOG_EACH (lock, self->reads) {
        uint64_t word = tmh_load(*lock) ^ id;
        if (TMH_UNLIKELY(word >= limit) && word != LOCKED)
            tmh_abort(&self->thread, TMH_ABORT_VALIDATION);
    }
}

TMH_INLINE void release_at(dctl_thread *self, uint64_t time)
{
    uint64_t word = time | self->id;
    TMH_LOG_EACH (lock, self->held)
        tmh_store(*lock, word);
    TMH_LOG_CLEAR(self->held);
    TMH_LOG_CLEAR(self->undo);
}

void dctl_commit_slowly(dctl_thread *self)
{
    validate_reads(self);
    /* A reader whose snapshot is later than the time read next must see every write in place. */
    tmh_fence();
    release_at(self, tmh_load(&dctl_clock.time));
    if (TMH_UNLIKELY(is_irrevocable(self)))
        end_turn(self);
    self->mode = DCTL_AS_HINTED;
}

static void rollback(tmh_thread *thread)
{
    dctl_thread *self = (dctl_thread *)thread;
    undo_log_rewind(&self->undo, 0);
    /* Whoever saw a value that has just been undone has a snapshot no later than this version. */
    release_at(self, tmh_fetch_add(&dctl_clock.time, TICK));
    TMH_LOG_CLEAR(self->reads);
    if (is_irrevocable(self)) /* the block itself asked to restart, retry or cancel */
        end_turn(self);
}

/* The first abort is retried at once: most only need the newer snapshot that it has made. */
static void after_abort(tmh_thread *thread, tmh_abort_cause cause)
{
    dctl_thread *self = (dctl_thread *)thread;
    uint64_t aborts = thread->consecutive_aborts;
    if (aborts >= settings.fallback_after && cause != TMH_ABORT_RESTART)
        self->mode = DCTL_IRREVOCABLY;
    if (aborts > 1 && self->mode != DCTL_IRREVOCABLY)
        backoff(thread, aborts - 2, settings.backoff_ns, settings.max_backoff_ns);
}

static void become_irrevocable(tmh_thread *thread)
{
    dctl_thread *self = (dctl_thread *)thread;
    if (is_irrevocable(self))
        return;
    self->mode = DCTL_IRREVOCABLY;
    tmh_abort(thread, TMH_ABORT_MODE_SWITCH);
}

static void init(const tmh_options *options)
{
    dctl_clock.time = TICK; /* later than the version of a stripe that was never written */
    turns.next = turns.serving = 0;
    wanted.lock = NULL;
    settings.locks = lock_table_make(options);
    settings.own_writes = tmh_option_bool(options, "own_writes");
    settings.fallback_after = (uint64_t)tmh_option_int(options, "fallback_after");
    settings.backoff_ns = (uint64_t)tmh_option_int(options, "backoff");
    settings.max_backoff_ns = (uint64_t)tmh_option_int(options, "max_backoff");
}

static void thread_init(tmh_thread *thread)
{
    dctl_thread *self = (dctl_thread *)thread;
    self->locks = settings.locks;
    self->id = thread->id;
    self->own_writes = settings.own_writes;
}

static const tmh_option options[] = {
    {"own_writes", TMH_OPTION_BOOL, "false",
     "a variant: a thread accepts a stripe that it wrote last, without advancing the clock"},
    LOCK_TABLE_OPTIONS("64", "1Mi"),
    {"fallback_after", TMH_OPTION_INT, "32",
     "aborts in a row after which a transaction runs irrevocably", 1, 1e9},
    BACKOFF_OPTIONS("200ns", BACKOFF_AFTER_SECOND_ABORT),
    {0},
};

TMH_ALGORITHM = {
    .abi_version = TMH_ABI_VERSION,
    .name = "dctl",
    .summary = "encounter-time locking with a clock that only aborts advance",
    .source = "after Ramalhete and Correia, Scaling Up Transactions with Slower Clocks (2024)",
    .options = options,
    .guarantees = TMH_SERIALIZABLE | TMH_OPAQUE | TMH_STARVATION_FREE | TMH_IRREVOCABLE,
    .stats = TMH_CHOICES("read_only_restarts", "irrevocable_attempts"),
    .thread_size = sizeof(dctl_thread),
    .init = init,
    .thread_init = thread_init,
    .rollback = rollback,
    .after_abort = after_abort,
    .become_irrevocable = become_irrevocable,
};
