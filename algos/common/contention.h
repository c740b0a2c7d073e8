/* Contention managers: what a transaction does on meeting a rival. To add one, see
 * contention_policies.c.
 *
 * A transaction aborts a rival by changing the rival's status word. The rival notices at its next
 * access, wait or commit, and rolls itself back: locks are never stolen. Only a transaction that
 * holds a lock, or whose reads are visible, can be met, so until then it need not look.
 */
#ifndef ALGOS_COMMON_CONTENTION_H
#define ALGOS_COMMON_CONTENTION_H

#include "algos/common/reader_records.h"

/* An algorithm's descriptor starts with this one. */
typedef struct {
    tmh_thread thread;
    uint64_t active_status; /* what `status` holds while this attempt may still commit */
    reader_marks marks;

    /* Rivals read these, so they are accessed through sync.h. */
    TMH_LINE_ALIGNED uint64_t status;
    uint64_t rank; /* the manager's own: work done, a start time, ... */
    bool waiting;  /* its manager's latest verdict was CONTENTION_WAIT */
} contender;

typedef enum {
    CONTENTION_ABORT_SELF,
    CONTENTION_ABORT_RIVAL,
    CONTENTION_WAIT, /* look again, and ask again if the conflict is still there */
} contention_verdict;

/* Only `resolve` is required. With any of the others, beginning and committing take slow paths. */
typedef struct {
    /* `round` counts the waits in this conflict. It may delay before it says CONTENTION_WAIT. */
    contention_verdict (*resolve)(contender *self, const contender *rival, uint64_t round);
    void (*on_begin)(contender *self); /* of each attempt */
    /* Counts accesses to shared memory. It hears of each before the transaction next meets a rival
     * or can be met by one, or else when the attempt aborts. */
    void (*on_open)(contender *self, uint64_t accesses);
    bool aborts_rivals; /* required for CONTENTION_ABORT_RIVAL */
    bool visible_reads; /* a writer meets each reader as a rival */
} contention_manager;

typedef struct {
    contention_manager manager;
    uint64_t wait_ns, rounds;
    reader_records readers;
} TMH_LINE_ALIGNED contention_settings;

TMH_EXTERN contention_settings contention;
/* In the same order. */
TMH_EXTERN const char *const contention_manager_names[];
TMH_EXTERN const contention_manager contention_managers[];

/* The first of the algorithm's stats. */
#define CONTENTION_STAT_NAMES "manager_waits", "rivals_aborted"
enum {
    CONTENTION_STAT_WAITS,
    CONTENTION_STAT_RIVALS_ABORTED,
    CONTENTION_STATS
};

/* Reads the options "manager", "wait", "rounds" and "records". */
void contention_init(const tmh_options *options);

/* Returns once the orec no longer holds `word`, or aborts with `cause`. */
void contention_meet_owner(contender *self, const uint64_t *orec, uint64_t word,
                           tmh_abort_cause cause);

/* Whether the manager needs the calls below. */
bool contention_is_instrumented(void);

void contention_begin(contender *self);
/* With visible reads, after locking the orec: returns once no active rival has read it. */
void contention_meet_readers(contender *self, const uint64_t *orec);
/* Aborts, or else no rival can abort this attempt any more. */
void contention_commit(contender *self);
/* After a commit or a rollback. */
void contention_end(contender *self);

TMH_INLINE void contention_count_accesses(contender *self, uint64_t accesses)
{
    if (contention.manager.on_open)
        contention.manager.on_open(self, accesses);
}

TMH_INLINE void contention_mark(contender *self, const uint64_t *orec)
{
    if (contention.manager.visible_reads)
        reader_mark(&self->thread, &self->marks, reader_record_of(&contention.readers, orec),
                    self->thread.id);
}

TMH_INLINE void contention_check_alive(contender *self)
{
    if (TMH_UNLIKELY(tmh_load(&self->status) != self->active_status))
        tmh_abort(&self->thread, TMH_ABORT_KILLED);
}

#endif
