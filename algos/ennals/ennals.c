#include "ennals.h"

#include "algos/common/backoff.h"

enum {
    STAT_LOCK_WAITS,
    STAT_TIMEOUTS,
    STAT_ABORT_REQUESTS
};

static struct {
    lock_table stripes;
    uint64_t validate_after, timeout_ns, backoff_ns, max_backoff_ns;
} TMH_LINE_ALIGNED settings;

static void validate_or_abort(ennals_thread *self)
{
    if (!vlock_validate(&self->locks.thread))
        tmh_abort(&self->locks.thread, TMH_ABORT_VALIDATION);
}

/* A request that is overwritten here is made again at its sender's next time-out. */
TMH_INLINE void honour_request(ennals_thread *self)
{
    const uint64_t *wanted = tmh_load(&self->shared.wanted);
    if (TMH_LIKELY(!wanted))
        return;
    tmh_store(&self->shared.wanted, NULL);
    /* By the log: a stale request may name an object that has been freed since. */
    TMH_LOG_EACH (held, self->locks.held)
        if (held->lock == wanted)
            tmh_abort(&self->locks.thread, TMH_ABORT_KILLED);
}

/* Every deadlock has a waiter whose priority is at least its owner's, so someone asks. */
static bool may_ask(const ennals_thread *self, const ennals_thread *owner)
{
    int mine = self->locks.thread.frame->priority, theirs = tmh_load(&owner->shared.priority);
    if (mine != theirs)
        return mine > theirs;
    return !TMH_LOG_EMPTY(self->locks.held) && tmh_load(&owner->shared.is_waiting);
}

static void time_out(ennals_thread *self, const uint64_t *lock, uint64_t held_word)
{
    self->locks.thread.stats[STAT_TIMEOUTS]++;
    validate_or_abort(self); /* a zombie has no business with the owner */
    ennals_thread *owner = (ennals_thread *)tmh_thread_at(vlock_owner(held_word));
    if (may_ask(self, owner)) {
        self->locks.thread.stats[STAT_ABORT_REQUESTS]++;
        tmh_store(&owner->shared.wanted, lock);
    }
}

static TMH_COLD uint64_t await_version(ennals_thread *self, const uint64_t *lock)
{
    uint64_t word, since = tmh_now();
    self->locks.thread.stats[STAT_LOCK_WAITS]++;
    tmh_store(&self->shared.is_waiting, true);
    while (vlock_is_held(word = tmh_load(lock))) {
        honour_request(self);
        if (tmh_now() - since >= settings.timeout_ns) {
            time_out(self, lock, word);
            since = tmh_now();
        }
        tmh_spin();
    }
    tmh_store(&self->shared.is_waiting, false);
    return word;
}

uint64_t ennals_read_slowly(ennals_thread *self, const uint64_t *lock, const void *address,
                            unsigned size)
{
    read_set *reads = &self->locks.reads;
    uint64_t word = tmh_load(lock);
    if (vlock_is_mine(&self->locks, word)) {
        read_set_tick(&self->locks.thread, reads);
    } else {
        read_set_make_room(&self->locks.thread, reads);
        read_set_open(reads, lock, vlock_is_held(word) ? await_version(self, lock) : word);
    }
    return tmh_load_data(address, size);
}

TMH_INLINE void open_for_writing(ennals_thread *self, uint64_t *lock)
{
    read_set_tick(&self->locks.thread, &self->locks.reads);
    uint64_t word = tmh_load(lock);
    if (vlock_is_mine(&self->locks, word))
        return;
    if (TMH_LOG_EMPTY(self->locks.held))
        tmh_store(&self->shared.priority, self->locks.thread.frame->priority);
    honour_request(self); /* with no lock yet, this drops one meant for an earlier attempt */
    while (vlock_is_held(word) || !vlock_try_acquire(&self->locks, lock, word))
        word = await_version(self, lock);
}

void ennals_open_for_writing(ennals_thread *self, uint64_t *lock)
{
    open_for_writing(self, lock);
}

TMH_INLINE void write_in_place(ennals_thread *self, uint64_t *lock, void *address, unsigned size,
                               uint64_t value)
{
    open_for_writing(self, lock);
    undo_log_add(&self->locks.thread, &self->undo, address, size);
    tmh_store_data(address, size, value);
}

void ennals_write_word(ennals_thread *self, uint64_t *lock, void *address, uint64_t value)
{
    write_in_place(self, lock, address, 8, value);
}

void ennals_write_part(ennals_thread *self, uint64_t *lock, void *address, unsigned size,
                       uint64_t value)
{
    write_in_place(self, lock, address, size, value);
}

void ennals_commit(ennals_thread *self)
{
    validate_or_abort(self);
    vlock_release_changed(&self->locks);
    TMH_LOG_CLEAR(self->undo);
    read_set_clear(&self->locks.reads);
}

static void rollback(tmh_thread *thread)
{
    ennals_thread *self = (ennals_thread *)thread;
    undo_log_rewind(&self->undo, 0);
    vlock_release_changed(&self->locks);
    read_set_clear(&self->locks.reads);
    tmh_store(&self->shared.is_waiting, false);
}

static void after_abort(tmh_thread *thread, tmh_abort_cause cause)
{
    backoff(thread, thread->consecutive_aborts - 1, settings.backoff_ns, settings.max_backoff_ns);
}

static void init(const tmh_options *options)
{
    settings.stripes = lock_table_make(options);
    settings.validate_after = (uint64_t)tmh_option_int(options, "validate_after");
    settings.timeout_ns = (uint64_t)tmh_option_int(options, "patience");
    settings.backoff_ns = (uint64_t)tmh_option_int(options, "backoff");
    settings.max_backoff_ns = (uint64_t)tmh_option_int(options, "max_backoff");
}

static void thread_init(tmh_thread *thread)
{
    vlock_thread_init((vlock_thread *)thread, settings.stripes, settings.validate_after);
}

static const tmh_option options[] = {
    {"patience", TMH_OPTION_DURATION, "1us",
     "how long to wait for a lock before its owner may be asked to abort", 0, 1e9},
    BACKOFF_OPTIONS("200ns", BACKOFF_AFTER_ABORT),
    READ_SET_OPTION,
    LOCK_TABLE_OPTIONS("8", "1Mi"),
    {0},
};

TMH_ALGORITHM = {
    .abi_version = TMH_ABI_VERSION,
    .name = "ennals",
    .summary = "a lock in each object, taken on encounter; waiters ask its owner to abort",
    .source = "Ennals, Software Transactional Memory Should Not Be Obstruction-Free (2006)",
    .options = options,
    .guarantees = TMH_SERIALIZABLE,
    .stats = TMH_CHOICES("lock_waits", "timeouts", "abort_requests"),
    .thread_size = sizeof(ennals_thread),
    .init = init,
    .thread_init = thread_init,
    .rollback = rollback,
    .after_abort = after_abort,
    .validate = vlock_validate,
};
