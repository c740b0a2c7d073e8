/* The STMs of Spear, Dalessandro, Marathe and Scott, "A Comprehensive Strategy for Contention
 * Management in Software Transactional Memory" (2009). All have invisible reads, a table of
 * ownership records (common/orecs.h), a global commit counter and extendable timestamps.
 *
 *     eager            locks at the first write, writes in place and keeps an undo log
 *     lazy             buffers writes and locks at commit
 *     patient          lazy, but a transaction in flight waits for a lock (section 2.3)
 *     patient-bloom    patient, with priority through read filters (section 4.2)
 *     patient-visread  patient, with priority through reader bits (section 4.1)
 *
 * The first two ask a contention manager (common/contention.h) when they meet a lock; the last two
 * have a priority manager (common/priority.h). A transaction that either manager has to watch is
 * "instrumented". Its reads take the slow path while a rival could abort it, or it has priority.
 *
 * Differs from the paper, or settles what it leaves open:
 * - The hashed write set has a 64-bit filter in front, and is scanned while it has at most 16
 *   entries. Until then, writing a word again adds one.
 * - A lazy transaction whose validation finds an orec held treats that like any other lock, since
 *   an owner that aborts puts the old version back. An eager one aborts.
 * - An eager transaction that aborts releases its orecs with a new version from the counter. So an
 *   eager read need check its orec only after the load.
 * - With fixed timestamps a read-only transaction still logs its reads, unlike in TL2.
 * - Polite, Karma and Greedy come from obstruction-free STMs. Here the winner waits for the loser
 *   to roll back. Karma counts accesses, not distinct objects. Greedy's reads are visible through
 *   reader records, and need no validation; a write marks its record too. Each of Greedy's
 *   reads is a call, and under Polite and Karma so is a read after an eager write.
 * - Priority marks orecs, not addresses. Otherwise a write to another address under the same orec
 *   could abort an inevitable transaction. A mark that is already set is not fenced again.
 * - A committer that meets a lock waits if it has the higher priority, and otherwise aborts.
 * - A transaction can become inevitable in flight, and waits for its turn where tryInevitable would
 *   fail. It then locks at each write and writes in place (section 3.2). One entry of the active
 *   transaction table is kept for it.
 * - An aborted transaction removes its marks before it backs off; onAbort does so afterwards.
 * - Only the outermost block's priority counts, and a negative one counts as 0.
 * - A restart that the block asks for earns no karma. The load-sensitive mapping counts threads,
 *   not running transactions.
 * - The managers' waiting times, and the filters' hash functions, are ours.
 */
#ifndef ALGOS_PATIENT_H
#define ALGOS_PATIENT_H

#include "algos/common/contention.h"
#include "algos/common/lock_table.h"
#include "algos/common/priority.h"
#include "algos/common/redo_log.h"
#include "algos/common/undo_log.h"
#include "algos/common/version_clock.h"

#define KIND_EAGER 0
#define KIND_LAZY 1
#define KIND_PATIENT 2
#define KIND_BLOOM 3
#define KIND_VISREAD 4
#ifndef PATIENT_KIND
#define PATIENT_KIND KIND_BLOOM
#endif

#define IS_EAGER (PATIENT_KIND == KIND_EAGER)
#define HAS_MANAGER (PATIENT_KIND <= KIND_LAZY)
#define HAS_PRIORITY (PATIENT_KIND >= KIND_BLOOM)

typedef struct {
    union {
        tmh_thread thread;
        contender contender;      /* if HAS_MANAGER */
        priority_thread priority; /* if HAS_PRIORITY */
    };
    lock_table orecs;
    uint64_t version_limit; /* the start time plus one */
    read_orec_log reads;
    /* How far the fast path may fill `reads`: nowhere if each read must be watched. Code
     * compiled as read-only skips the write filter and uses the second, which a write clears. */
    uintptr_t fast_end, read_only_end;
    bool instrumented;
    size_t reads_counted; /* the entries of `reads` that the contention manager has heard of */
    uint64_t lock_word;   /* what an orec holds while this transaction has it */
    held_orec_log held;
    redo_log writes;
    undo_log undo;
} patient_thread;

TMH_EXTERN version_clock patient_clock;

void patient_begin_slowly(patient_thread *self);
uint64_t patient_read_slowly(patient_thread *self, const void *address, unsigned size);
void patient_write_word(patient_thread *self, void *address, uint64_t value);
void patient_write_part(patient_thread *self, void *address, unsigned size, uint64_t value);
void patient_commit_slowly(patient_thread *self);

TMH_INLINE bool patient_is_instrumented(const patient_thread *self)
{
    return (HAS_MANAGER || HAS_PRIORITY) && TMH_UNLIKELY(self->instrumented);
}

TMH_INLINE void algo_begin(tmh_tx tx)
{
    patient_thread *self = (patient_thread *)tx.thread;
    self->version_limit = clock_read(&patient_clock) + 1;
    if (HAS_PRIORITY ? TMH_UNLIKELY(tx.thread->frame->priority || tx.thread->consecutive_aborts)
                     : patient_is_instrumented(self))
        patient_begin_slowly(self);
}

TMH_INLINE uint64_t algo_read(tmh_tx tx, tmh_access at)
{
    patient_thread *self = (patient_thread *)tx.thread;
    const uint64_t **entry = self->reads.top;
    bool read_only = !IS_EAGER && (tx.flags & TMH_READ_ONLY);

    if (TMH_LIKELY((uintptr_t)entry < (read_only ? self->read_only_end : self->fast_end)) &&
        (IS_EAGER || read_only || TMH_LIKELY(!redo_log_may_hold(&self->writes, at.address)))) {
        const uint64_t *orec = lock_table_word(&self->orecs, at.address);
        uint64_t before = IS_EAGER ? 0 : tmh_load(orec);
        uint64_t value = tmh_load_data(at.address, at.size);
        uint64_t after = tmh_load(orec);
        if ((IS_EAGER || TMH_LIKELY(before == after)) && TMH_LIKELY(after < self->version_limit)) {
            *entry = orec;
            self->reads.top = entry + 1;
            return value;
        }
    }
    return patient_read_slowly(self, at.address, at.size);
}

TMH_INLINE void algo_write(tmh_tx tx, tmh_access at, uint64_t value)
{
    if (at.size == 8)
        patient_write_word((patient_thread *)tx.thread, at.address, value);
    else
        patient_write_part((patient_thread *)tx.thread, at.address, at.size, value);
}

TMH_INLINE void algo_commit(tmh_tx tx)
{
    patient_thread *self = (patient_thread *)tx.thread;
    bool has_written = IS_EAGER ? !TMH_LOG_EMPTY(self->held) : self->writes.filter != 0;
    if (has_written || patient_is_instrumented(self))
        patient_commit_slowly(self);
    TMH_LOG_CLEAR(self->reads);
}

#endif
