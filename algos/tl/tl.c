#include "tl.h"

#include "algos/common/backoff.h"

enum {
    STAT_LOCK_WAITS
};

enum {
    VALIDATE_BEFORE_COMMIT,
    VALIDATE_ON_WRITE
};

static struct {
    lock_table stripes;
    bool validates_on_write, uses_cas;
    uint64_t validate_after, spin_ns, backoff_ns, max_backoff_ns;
} TMH_LINE_ALIGNED settings;

static void validate_or_abort(tl_thread *self)
{
    if (!vlock_validate(&self->locks.thread))
        tmh_abort(&self->locks.thread, TMH_ABORT_VALIDATION);
}

TMH_INLINE uint64_t version_once_free(tl_thread *self, const uint64_t *lock, uint64_t word,
                                      tmh_abort_cause cause)
{
    if (TMH_LIKELY(!vlock_is_held(word)))
        return word;
    self->locks.thread.stats[STAT_LOCK_WAITS]++;
    return vlock_await(&self->locks, lock, word, settings.spin_ns, cause);
}

/* False if this transaction had the lock already. */
TMH_INLINE bool acquire(tl_thread *self, uint64_t *lock)
{
    uint64_t word = tmh_load(lock);
    if (vlock_is_mine(&self->locks, word))
        return false;
    word = version_once_free(self, lock, word, TMH_ABORT_WRITE_LOCKED);
    if (TMH_UNLIKELY(!settings.uses_cas)) {
        tmh_store(lock, vlock_next_claim(&self->locks));
        vlock_note_held(&self->locks, lock, word);
    } else if (!vlock_try_acquire(&self->locks, lock, word)) {
        tmh_abort(&self->locks.thread, TMH_ABORT_WRITE_LOCKED);
    }
    return true;
}

uint64_t tl_load_slowly(tl_thread *self, const uint64_t *lock, const void *address, unsigned size)
{
    tmh_thread *thread = &self->locks.thread;
    read_set *reads = &self->locks.reads;
    const redo_entry *written =
        TL_ACQUIRE == TL_COMMIT ? redo_log_find(thread, &self->writes, address) : NULL;
    if (written && redo_entry_covers(written, address, size)) {
        read_set_tick(thread, reads);
        return redo_entry_overlay(written, address, size, 0);
    }

    uint64_t word = tmh_load(lock);
    if (TL_ACQUIRE == TL_ENCOUNTER && vlock_is_mine(&self->locks, word)) {
        read_set_tick(thread, reads);
    } else if (TL_READ_SET) {
        read_set_make_room(thread, reads);
        read_set_append(reads, lock, version_once_free(self, lock, word, TMH_ABORT_READ_LOCKED));
    }
    uint64_t value = tmh_load_data(address, size);
    return written ? redo_entry_overlay(written, address, size, value) : value;
}

TMH_INLINE void store(tl_thread *self, uint64_t *lock, void *address, unsigned size, uint64_t value)
{
    tmh_thread *thread = &self->locks.thread;
    read_set_tick(thread, &self->locks.reads);
    if (TL_ACQUIRE == TL_COMMIT) {
        if (TMH_UNLIKELY(settings.validates_on_write))
            validate_or_abort(self);
        redo_log_write(thread, &self->writes, address, size, value, lock);
    } else {
        if (acquire(self, lock) && TMH_UNLIKELY(settings.validates_on_write))
            validate_or_abort(self);
        undo_log_add(thread, &self->undo, address, size);
        tmh_store_data(address, size, value);
    }
}

void tl_store_word(tl_thread *self, uint64_t *lock, void *address, uint64_t value)
{
    store(self, lock, address, 8, value);
}

void tl_store_part(tl_thread *self, uint64_t *lock, void *address, unsigned size, uint64_t value)
{
    store(self, lock, address, size, value);
}

/* Steps 2 to 5 of section 2.1. */
static __attribute__((noinline)) void commit_buffered_writes(tl_thread *self)
{
    TMH_LOG_EACH (entry, self->writes.entries)
        acquire(self, entry->metadata);
    validate_or_abort(self);
    redo_log_write_back(&self->writes);
    vlock_release_changed(&self->locks);
    redo_log_clear(&self->writes);
}

void tl_commit(tl_thread *self)
{
    if (TL_ACQUIRE == TL_ENCOUNTER) {
        validate_or_abort(self);
        vlock_release_changed(&self->locks);
        TMH_LOG_CLEAR(self->undo);
    } else if (self->writes.filter) {
        commit_buffered_writes(self);
    } else if (TL_READ_SET) {
        validate_or_abort(self);
    }
    read_set_clear(&self->locks.reads);
}

static void rollback(tmh_thread *thread)
{
    tl_thread *self = (tl_thread *)thread;
    if (TL_ACQUIRE == TL_COMMIT) {
        self->aborted_writes = TMH_LOG_COUNT(self->writes.entries);
        vlock_release_unchanged(&self->locks);
        redo_log_clear(&self->writes);
    } else {
        self->aborted_writes = TMH_LOG_COUNT(self->undo);
        undo_log_rewind(&self->undo, 0);
        vlock_release_changed(&self->locks);
    }
    read_set_clear(&self->locks.reads);
}

/* Section 2.3: a random delay that grows with the aborted write set and the aborts so far. */
static void after_abort(tmh_thread *thread, tmh_abort_cause cause)
{
    uint64_t most_ns = settings.max_backoff_ns;
    uint64_t first_ns = settings.backoff_ns * (((tl_thread *)thread)->aborted_writes + 1);
    backoff(thread, thread->consecutive_aborts - 1, first_ns < most_ns ? first_ns : most_ns,
            most_ns);
}

static void init(const tmh_options *options)
{
    settings.stripes = lock_table_make(options);
    settings.validates_on_write = tmh_option_choice(options, "validate") == VALIDATE_ON_WRITE;
    settings.uses_cas = tmh_option_bool(options, "cas");
    settings.validate_after = (uint64_t)tmh_option_int(options, "validate_after");
    settings.spin_ns = (uint64_t)tmh_option_int(options, "spin");
    settings.backoff_ns = (uint64_t)tmh_option_int(options, "backoff");
    settings.max_backoff_ns = (uint64_t)tmh_option_int(options, "max_backoff");
}

static void thread_init(tmh_thread *thread)
{
    vlock_thread_init((vlock_thread *)thread, settings.stripes, settings.validate_after);
}

static bool check_options(const tmh_options *options, tmh_error *error)
{
    return tmh_option_bool(options, "read_set") ||
           (tmh_option_choice(options, "acquire") == TL_COMMIT &&
            tmh_option_choice(options, "locks") == TL_STRIPE) ||
           tmh_fail_option(error, "read_set",
                           "read_set can be off only with acquire: commit and locks: stripe");
}

static unsigned max_threads_with(const tmh_options *options)
{
    return tmh_option_bool(options, "cas") && tmh_option_bool(options, "read_set") ? 0 : 1;
}

static const tmh_option options[] = {
    {"acquire", TMH_OPTION_CHOICE, "commit",
     "when locks are taken: at commit (CMT), or at each store, which is then in place (ENC)",
     .choices = TMH_CHOICES("commit", "encounter")},
    {"locks", TMH_OPTION_CHOICE, "stripe", "what one lock covers (PS, PO or PW)",
     .choices = TMH_CHOICES("stripe", "object", "word")},
    {"validate", TMH_OPTION_CHOICE, "commit",
     "validate the read set before committing (VBC), or on writes too (VOW)",
     .choices = TMH_CHOICES("commit", "write")},
    READ_SET_OPTION,
    LOCK_TABLE_OPTIONS("8", "1Mi"),
    {"spin", TMH_OPTION_DURATION, "1us", "how long to wait for a held lock before aborting", 0,
     1e9},
    BACKOFF_OPTIONS("100ns", "longest random wait after an abort, and as much again for each "
                             "write; it doubles with each "
                             "abort in a row"),
    {"cas", TMH_OPTION_BOOL, "on", "off takes locks with a plain store; one thread only"},
    {"read_set", TMH_OPTION_BOOL, "on",
     "off keeps no read set; one thread only, and always through the call binding"},
    {0},
};

#define WITH_LOCKS(others)                            \
    (TL_LOCKS == TL_STRIPE   ? others ",locks=stripe" \
     : TL_LOCKS == TL_OBJECT ? others ",locks=object" \
                             : others ",locks=word")

TMH_ALGORITHM = {
    .abi_version = TMH_ABI_VERSION,
    .name = "tl",
    .summary = "versioned write-locks without a clock, taken at commit or on encounter",
    .source = "Dice and Shavit, What Really Makes Transactions Faster? (2006)",
    .options = options,
    .variant = !TL_READ_SET              ? WITH_LOCKS("read_set=off,acquire=commit")
               : TL_ACQUIRE == TL_COMMIT ? WITH_LOCKS("read_set=on,acquire=commit")
                                         : WITH_LOCKS("read_set=on,acquire=encounter"),
    .guarantees = TMH_SERIALIZABLE,
    .stats = TMH_CHOICES("lock_waits"),
    .thread_size = sizeof(tl_thread),
    .check_options = check_options,
    .max_threads_with = max_threads_with,
    .init = init,
    .thread_init = thread_init,
    .rollback = rollback,
    .after_abort = after_abort,
    .validate = vlock_validate,
};
