/* NOrec (Dalessandro, Spear and Scott, "NOrec: Streamlining STM by Abolishing Ownership Records",
 * 2010): buffered writes, one global sequence lock, and validation by value.
 *
 * The lock is odd while a writer writes back. A transaction logs each address that it reads with
 * the value, and compares them all with memory whenever the lock has moved from its snapshot.
 *
 * Differs from the paper:
 * - The write set has a 64-bit filter in front, and is hashed only beyond 16 entries. Until
 *   then, writing a word again adds an entry.
 * - Accesses have four sizes, and only the bytes that were read are compared.
 * - Its extensions are left out: closed nesting, inevitability, starvation avoidance, and the
 *   extra validation that makes publication safe in programs with races.
 *
 * Not confirmed: only the abstract was at hand. The steps are the algorithm as it is commonly
 * described, and were not compared with the paper's listings.
 */
#ifndef ALGOS_NOREC_H
#define ALGOS_NOREC_H

#include "algos/common/redo_log.h"

/* No address uses the top byte, which holds 8 minus the size: nothing, for a whole word. */
#define NOREC_SIZE_SHIFT 56

typedef struct {
    uint64_t location;
    uint64_t value;
} norec_read;

typedef struct {
    tmh_thread thread;
    /* Code compiled as read-only skips the write filter and uses the second, which a write sets to
     * a value that the lock never has. */
    uint64_t snapshot, read_only_snapshot;
    TMH_LOG(norec_read) reads;
    redo_log writes;
} norec_thread;

typedef struct {
    uint64_t sequence;
} TMH_LINE_ALIGNED norec_sequence_lock;

TMH_EXTERN norec_sequence_lock norec_lock;

uint64_t norec_await_even(void);
uint64_t norec_read_slowly(norec_thread *self, const void *address, unsigned size);
void norec_write_word(norec_thread *self, void *address, uint64_t value);
void norec_write_part(norec_thread *self, void *address, unsigned size, uint64_t value);
void norec_commit_writes(norec_thread *self);

TMH_INLINE norec_read norec_read_of(const void *address, unsigned size, uint64_t value)
{
    return (norec_read){(uintptr_t)address | (uint64_t)(8 - size) << NOREC_SIZE_SHIFT, value};
}

TMH_INLINE void algo_begin(tmh_tx tx)
{
    norec_thread *self = (norec_thread *)tx.thread;
    uint64_t time = tmh_load(&norec_lock.sequence);
    if (TMH_UNLIKELY(time & 1))
        time = norec_await_even();
    self->snapshot = self->read_only_snapshot = time;
    TMH_LOG_CLEAR(self->reads);
}

TMH_INLINE uint64_t algo_read(tmh_tx tx, tmh_access at)
{
    norec_thread *self = (norec_thread *)tx.thread;
    bool read_only = tx.flags & TMH_READ_ONLY;
    uint64_t value = tmh_load_data(at.address, at.size);
    uint64_t time = tmh_load(&norec_lock.sequence);
    norec_read *entry = self->reads.top;

    if (TMH_LIKELY(time == (read_only ? self->read_only_snapshot : self->snapshot)) &&
        (read_only || TMH_LIKELY(!redo_log_may_hold(&self->writes, at.address))) &&
        TMH_LIKELY(entry != self->reads.end)) {
        *entry = norec_read_of(at.address, at.size, value);
        self->reads.top = entry + 1;
        return value;
    }
    return norec_read_slowly(self, at.address, at.size);
}

TMH_INLINE void algo_write(tmh_tx tx, tmh_access at, uint64_t value)
{
    if (at.size == 8)
        norec_write_word((norec_thread *)tx.thread, at.address, value);
    else
        norec_write_part((norec_thread *)tx.thread, at.address, at.size, value);
}

TMH_INLINE void algo_commit(tmh_tx tx)
{
    norec_thread *self = (norec_thread *)tx.thread;
    if (self->writes.filter)
        norec_commit_writes(self);
}

#endif
