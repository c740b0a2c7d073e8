/* TL2 (Dice, Shalev and Shavit, 2006): commit-time locking with a global version clock.
 *
 * Each stripe of memory has a lock word in one table. It holds a version, or the owner's id with
 * the top bit set, so that one comparison rejects both a locked and a too-recent location. A
 * read-only transaction keeps no read set and has nothing to do at commit.
 *
 * Differs from the paper, as far as is known without its text at hand:
 * - A read-only transaction samples the lock before the load too. Checking it only afterwards
 *   accepts an old value from a writer that took its version before the reader began.
 * - Behind the Bloom filter, a write set of more than 16 entries is hashed rather than scanned.
 * - Memory is freed through the runtime's epochs instead of by quiescing its locks.
 * - Locks are per stripe only.
 * - The paper's basic clock is clock=gv1. The default is GV4, from the authors' later code: see
 *   version_clock.h. The paper's low-contention clock, with a thread's id in it, is left out.
 * - A transaction is read-only if its block is hinted so. One that then writes starts again, and
 *   all its reads take the slow path.
 * - The bound on spinning and the backoff after an abort are ours. A committer waits for one owner
 *   of a lock, and aborts if another thread takes it next.
 */
#ifndef ALGOS_TL2_H
#define ALGOS_TL2_H

#include "algos/common/lock_table.h"
#include "algos/common/redo_log.h"
#include "algos/common/version_clock.h"

typedef struct {
    uint64_t *lock;
    uint64_t version; /* to put back on abort */
} tl2_held_lock;

typedef struct {
    tmh_thread thread;
    lock_table locks;
    /* The read version plus one. Code compiled as read-only uses the second, which is 0 unless the
     * whole transaction is read-only: in any other, each of its reads takes the slow path. */
    uint64_t version_limit;
    uint64_t read_only_limit;
    TMH_LOG(const uint64_t *) reads;
    redo_log writes;
    TMH_LOG(tl2_held_lock) held;
    bool must_write; /* the block was hinted read-only, but an earlier attempt wrote */
} tl2_thread;

TMH_EXTERN version_clock tl2_clock;

uint64_t tl2_read_slowly(tl2_thread *self, const void *address, unsigned size);
void tl2_write_word(tl2_thread *self, void *address, uint64_t value);
void tl2_write_part(tl2_thread *self, void *address, unsigned size, uint64_t value);
void tl2_commit_writes(tl2_thread *self);

TMH_INLINE void algo_begin(tmh_tx tx)
{
    tl2_thread *self = (tl2_thread *)tx.thread;
    uint64_t limit = clock_read(&tl2_clock) + 1;
    self->version_limit = limit;
    self->read_only_limit = (tx.flags & TMH_READ_ONLY) && !self->must_write ? limit : 0;
}

TMH_INLINE uint64_t algo_read(tmh_tx tx, tmh_access at)
{
    tl2_thread *self = (tl2_thread *)tx.thread;
    const uint64_t *lock = lock_table_word(&self->locks, at.address);
    uint64_t before = tmh_load(lock);
    uint64_t value = tmh_load_data(at.address, at.size);
    uint64_t after = tmh_load(lock);

    if (tx.flags & TMH_READ_ONLY) {
        if (TMH_LIKELY(before == after) && TMH_LIKELY(after < self->read_only_limit))
            return value;
    } else if (TMH_LIKELY(before == after) && TMH_LIKELY(after < self->version_limit) &&
               TMH_LIKELY(!redo_log_may_hold(&self->writes, at.address)) &&
               TMH_LIKELY(self->reads.top != self->reads.end)) {
        *self->reads.top++ = lock;
        return value;
    }
    return tl2_read_slowly(self, at.address, at.size);
}

TMH_INLINE void algo_write(tmh_tx tx, tmh_access at, uint64_t value)
{
    if (at.size == 8)
        tl2_write_word((tl2_thread *)tx.thread, at.address, value);
    else
        tl2_write_part((tl2_thread *)tx.thread, at.address, at.size, value);
}

TMH_INLINE void algo_commit(tmh_tx tx)
{
    tl2_thread *self = (tl2_thread *)tx.thread;
    if (self->writes.filter)
        tl2_commit_writes(self);
    TMH_LOG_CLEAR(self->reads);
    self->must_write = false;
}

#endif
