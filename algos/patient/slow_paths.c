#include "slow_paths.h"

/* The version limit of a transaction whose reads no writer can invalidate behind its back. */
#define ANY_VERSION OREC_LOCKED

version_clock patient_clock;
patient_options patient_settings;

TMH_INLINE bool is_inevitable(const patient_thread *self)
{
    return HAS_PRIORITY && self->version_limit == ANY_VERSION;
}

TMH_INLINE bool has_visible_reads(const patient_thread *self)
{
    return HAS_MANAGER && TMH_UNLIKELY(self->version_limit == ANY_VERSION);
}

TMH_INLINE bool is_managed(const patient_thread *self)
{
    return HAS_MANAGER && patient_is_instrumented(self);
}

TMH_INLINE bool reads_are_watched(const patient_thread *self)
{
    return patient_is_instrumented(self) &&
           (HAS_PRIORITY || contention.manager.visible_reads || !TMH_LOG_EMPTY(self->held));
}

TMH_INLINE void set_fast_path(patient_thread *self)
{
    self->fast_end = reads_are_watched(self) ? 0 : (uintptr_t)self->reads.end;
    if (!IS_EAGER)
        self->read_only_end = self->writes.filter ? 0 : self->fast_end;
}

/* Tells the manager of the reads that took the fast path, and of so many more accesses. */
TMH_INLINE void count_accesses(patient_thread *self, uint64_t more)
{
    size_t reads = TMH_LOG_COUNT(self->reads);
    contention_count_accesses(&self->contender, reads - self->reads_counted + more);
    self->reads_counted = reads;
}

static void adopt_priority(patient_thread *self)
{
    int64_t level = self->priority.level;
    self->instrumented = level > 0;
    self->lock_word = orec_held_by(self->thread.id, level > 0 ? (uint32_t)level : 0);
    set_fast_path(self);
}

void patient_begin_slowly(patient_thread *self)
{
    if (HAS_PRIORITY) {
        priority_on_begin(&self->priority);
        adopt_priority(self);
    } else {
        contention_begin(&self->contender);
        self->reads_counted = 0;
        if (contention.manager.visible_reads)
            self->version_limit = ANY_VERSION;
    }
}

/* Conflicts and validation */

/* Returns once the orec has changed, or aborts. A Patient transaction that holds locks waits only
 * for a lower priority, so waits cannot form a cycle. */
static __attribute__((noinline)) void meet_lock(patient_thread *self, const uint64_t *orec,
                                                uint64_t word, tmh_abort_cause cause)
{
    if (HAS_MANAGER) {
        contention_meet_owner(&self->contender, orec, word, cause);
        return;
    }
    bool in_flight = cause != TMH_ABORT_WRITE_LOCKED && TMH_LOG_EMPTY(self->held);
    if (!in_flight && orec_priority(self->lock_word) <= orec_priority(word))
        tmh_abort(&self->thread, cause);
    self->thread.stats[STAT_LOCK_WAITS]++;
    tmh_spin_while(orec, word, TMH_FOREVER);
}

/* A lazy owner that aborts puts the old version back, so a held orec may yet prove valid. */
static bool proves_valid(patient_thread *self, const uint64_t *orec, uint64_t word)
{
    while (!IS_EAGER && (word & OREC_LOCKED) && orec_owner(word) != self->thread.id) {
        meet_lock(self, orec, word, TMH_ABORT_VALIDATION);
        word = tmh_load(orec);
    }
    return word < self->version_limit;
}

static bool reads_are_valid(patient_thread *self)
{
    uint64_t mine = self->lock_word, limit = self->version_limit;
    TMH_LOG_EACH (orec, self->reads) {
        uint64_t word = tmh_load(*orec);
        if (TMH_UNLIKELY(word >= limit) && word != mine && !proves_valid(self, *orec, word))
            return false;
    }
    return true;
}

static void validate(patient_thread *self)
{
    if (!reads_are_valid(self))
        tmh_abort(&self->thread, TMH_ABORT_VALIDATION);
}

/* On meeting a version newer than the start time. */
static __attribute__((noinline)) void extend(patient_thread *self)
{
    if (patient_settings.fixed_timestamps)
        tmh_abort(&self->thread, TMH_ABORT_READ_STALE);
    uint64_t now = clock_read(&patient_clock);
    validate(self);
    self->version_limit = now + 1;
    self->thread.stats[STAT_EXTENSIONS]++;
}

/* Reads */

TMH_INLINE void pre_open(patient_thread *self, const uint64_t *orec)
{
    if (is_managed(self)) {
        count_accesses(self, 1);
        contention_mark(&self->contender, orec);
    } else if (patient_is_instrumented(self)) {
        priority_pre_open(&self->priority, orec);
    }
}

TMH_INLINE bool write_set_is_vector(void)
{
    return PATIENT_KIND == KIND_LAZY && TMH_UNLIKELY(patient_settings.vector_write_set);
}

TMH_INLINE redo_entry *find_write(patient_thread *self, const void *address)
{
    if (!write_set_is_vector())
        return redo_log_find(&self->thread, &self->writes, address);
    return redo_log_may_hold(&self->writes, address) ? redo_log_scan(&self->writes, address) : NULL;
}

TMH_INLINE void log_read(patient_thread *self, const uint64_t *orec)
{
    bool grows = self->reads.top == self->reads.end;
    *TMH_LOG_PUSH(&self->thread, self->reads) = orec;
    if (HAS_MANAGER)
        self->reads_counted++; /* by pre_open */
    if (TMH_UNLIKELY(grows))
        set_fast_path(self);
}

TMH_INLINE uint64_t read_memory(patient_thread *self, const uint64_t *orec, const void *address,
                                unsigned size)
{
    for (;;) {
        uint64_t word = tmh_load(orec);
        if (TMH_LIKELY(word < self->version_limit)) {
            uint64_t value = tmh_load_data(address, size);
            if (TMH_LIKELY(tmh_load(orec) == word)) {
                log_read(self, orec);
                return value;
            }
        } else if (word == self->lock_word) {
            return tmh_load_data(address, size);
        } else if (word & OREC_LOCKED) {
            meet_lock(self, orec, word, TMH_ABORT_READ_LOCKED);
        } else {
            extend(self);
        }
    }
}

uint64_t patient_read_slowly(patient_thread *self, const void *address, unsigned size)
{
    const redo_entry *written = IS_EAGER ? NULL : find_write(self, address);
    if (written && redo_entry_covers(written, address, size))
        return redo_entry_overlay(written, address, size, 0);

    const uint64_t *orec = lock_table_word(&self->orecs, address);
    pre_open(self, orec);
    uint64_t value = read_memory(self, orec, address, size);
    /* After the load: a writer aborts a visible reader before it changes what that has read. */
    if (is_managed(self))
        contention_check_alive(&self->contender);
    return written ? redo_entry_overlay(written, address, size, value) : value;
}

/* Writes */

/* An eager transaction goes on to read what the orec covers, so that must be in its snapshot. */
TMH_INLINE void acquire(patient_thread *self, uint64_t *orec)
{
    uint64_t mine = self->lock_word, word;
    for (;;) {
        word = tmh_load(orec);
        if (TMH_LIKELY(word < self->version_limit)) {
            if (TMH_LIKELY(tmh_cas(orec, word, mine)))
                break;
        } else if ((word & ~OREC_WAS_RECENT) == mine) {
            return;
        } else if (word & OREC_LOCKED) {
            meet_lock(self, orec, word, TMH_ABORT_WRITE_LOCKED);
        } else if (IS_EAGER) {
            extend(self);
        } else if (tmh_cas(orec, word, mine | OREC_WAS_RECENT)) {
            break;
        }
    }
    *TMH_LOG_PUSH(&self->thread, self->held) = (held_orec){orec, word};
    if (has_visible_reads(self))
        contention_meet_readers(&self->contender, orec);
}

/* The paper's vector is a log with a 32-bit filter, which here fills both halves of the 64. */
static void append_to_vector(patient_thread *self, uint64_t *orec, void *address, unsigned size,
                             uint64_t value)
{
    redo_entry *entry = size == 8 ? NULL : find_write(self, address);
    redo_entry_set(entry ? entry : redo_log_append(&self->thread, &self->writes, address, orec),
                   address, size, value);
    self->writes.filter |= (uint64_t)1 << (redo_filter_bit(address) ^ 32);
}

static __attribute__((noinline)) void write_inevitably(patient_thread *self, uint64_t *orec,
                                                       void *address, unsigned size, uint64_t value)
{
    acquire(self, orec);
    tmh_store_data(address, size, value);
}

TMH_INLINE void write_any(patient_thread *self, void *address, unsigned size, uint64_t value)
{
    uint64_t *orec = lock_table_word(&self->orecs, address);
    if (patient_is_instrumented(self)) {
        if (is_inevitable(self)) {
            write_inevitably(self, orec, address, size, value);
            return;
        }
        if (HAS_MANAGER)
            contention_check_alive(&self->contender);
        pre_open(self, orec);
    }
    if (IS_EAGER) {
        acquire(self, orec);
        if (is_managed(self))
            set_fast_path(self);
        undo_log_add(&self->thread, &self->undo, address, size);
        tmh_store_data(address, size, value);
        return;
    }
    self->read_only_end = 0;
    if (write_set_is_vector())
        append_to_vector(self, orec, address, size, value);
    else
        redo_log_write(&self->thread, &self->writes, address, size, value, orec);
}

static __attribute__((noinline)) void write_word_slowly(patient_thread *self, void *address,
                                                        uint64_t value)
{
    write_any(self, address, 8, value);
}

void patient_write_word(patient_thread *self, void *address, uint64_t value)
{
    if (!IS_EAGER && !patient_is_instrumented(self) && !write_set_is_vector() &&
        redo_log_try_write(&self->writes, address, value, lock_table_word(&self->orecs, address)))
        self->read_only_end = 0;
    else
        write_word_slowly(self, address, value);
}

void patient_write_part(patient_thread *self, void *address, unsigned size, uint64_t value)
{
    write_any(self, address, size, value);
}

/* Commit and abort */

TMH_INLINE void acquire_write_set(patient_thread *self)
{
    TMH_LOG_EACH (entry, self->writes.entries)
        acquire(self, entry->metadata);
}

TMH_INLINE commit_stamp take_stamp(patient_thread *self)
{
    if (TMH_LIKELY(patient_settings.clock == CLOCK_GV1))
        return clock_stamp(&patient_clock, CLOCK_GV1, &self->thread, self->version_limit - 1);
    /* An eager read checks only after its load, so a later snapshot must see the stores in place.
     */
    if (IS_EAGER)
        tmh_fence();
    return clock_stamp(&patient_clock, CLOCK_TSC, &self->thread, 0);
}

TMH_INLINE void release_at(patient_thread *self, uint64_t version)
{
    TMH_LOG_EACH (held, self->held)
        tmh_store(held->orec, version);
}

TMH_INLINE void end_attempt(patient_thread *self)
{
    TMH_LOG_CLEAR(self->held);
    if (IS_EAGER) {
        TMH_LOG_CLEAR(self->undo);
    } else {
        redo_log_clear(&self->writes);
        self->read_only_end = self->fast_end;
    }
    if (is_managed(self)) {
        contention_end(&self->contender);
        set_fast_path(self);
    } else if (patient_is_instrumented(self)) {
        priority_on_end(&self->priority);
        adopt_priority(self);
    }
}

TMH_INLINE void commit_writes(patient_thread *self)
{
    if (HAS_PRIORITY && !priority_pre_commit(&self->priority, &self->held))
        tmh_abort(&self->thread, TMH_ABORT_PRIORITY);

    commit_stamp stamp = take_stamp(self);
    if (stamp.alone || self->version_limit == ANY_VERSION)
        self->thread.stats[STAT_VALIDATIONS_SKIPPED]++;
    else
        validate(self);
    if (is_managed(self))
        contention_commit(&self->contender);

    if (!IS_EAGER)
        redo_log_write_back(&self->writes);
    release_at(self, stamp.version);
    if (HAS_PRIORITY)
        priority_post_commit(&self->priority, &self->held);
}

void patient_commit_slowly(patient_thread *self)
{
    if (!IS_EAGER && is_managed(self) && self->writes.filter)
        count_accesses(self, 0);
    if (!IS_EAGER)
        acquire_write_set(self);
    if (!TMH_LOG_EMPTY(self->held))
        commit_writes(self);
    end_attempt(self);
}

static void refuse_if_inevitable(const patient_thread *self)
{
    if (is_inevitable(self))
        tmh_fatal("block \"%s\" is irrevocable, so it cannot restart, retry or cancel",
                  self->thread.frame->site->label);
}

void patient_rollback(tmh_thread *thread)
{
    patient_thread *self = (patient_thread *)thread;
    refuse_if_inevitable(self);
    if (!IS_EAGER) {
        TMH_LOG_EACH (held, self->held)
            tmh_store(held->orec, held->version);
    } else if (!TMH_LOG_EMPTY(self->held)) {
        undo_log_rewind(&self->undo, 0);
        /* A new version, or a reader could accept a value that has just been undone. */
        release_at(self, take_stamp(self).version);
    }
    if (is_managed(self))
        count_accesses(self, 0);
    TMH_LOG_CLEAR(self->reads);
    end_attempt(self);
}

/* Inevitability and retry */

void patient_become_inevitable(tmh_thread *thread)
{
    patient_thread *self = (patient_thread *)thread;
    if (is_inevitable(self))
        return;
    priority_become_inevitable(&self->priority, &self->reads);
    adopt_priority(self);
    validate(self);

    self->version_limit = ANY_VERSION;
    acquire_write_set(self);
    redo_log_write_back(&self->writes);
    redo_log_clear(&self->writes);
    thread->stats[PRIORITY_STAT_INEVITABLE]++;
}

void patient_before_retry(tmh_thread *thread)
{
    patient_thread *self = (patient_thread *)thread;
    refuse_if_inevitable(self);
    priority_pre_retry(&self->priority, &self->reads);
    if (!reads_are_valid(self))
        priority_cancel_sleep(&self->priority);
}
