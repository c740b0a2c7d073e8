/* What an algorithm plugin provides, and what the runtime offers it.
 *
 * The plugin's header, NAME.h, defines the fast paths, which are compiled into the workloads:
 *
 *     TMH_INLINE void algo_begin(tmh_tx tx);      of each attempt at an outermost block
 *     TMH_INLINE uint64_t algo_read(tmh_tx tx, tmh_access at);
 *     TMH_INLINE void algo_write(tmh_tx tx, tmh_access at, uint64_t value);
 *     TMH_INLINE void algo_commit(tmh_tx tx);     returns only if it has committed
 *
 * and may define:
 *
 *     TMH_ALGO_HEADER_SIZE      bytes of metadata before each object, a multiple of 8
 *     TMH_ALGO_HEADER_SPAN      bytes of data per header, if not a whole object or array chunk
 *     TMH_ALGO_NEVER_ABORTS     1 if only blocks marked TMH_MAY_ABORT need a checkpoint
 *     TMH_ALGO_OUTSIDE_BARRIERS 1 if it also defines, for accesses outside transactions:
 *         TMH_INLINE uint64_t algo_load(tmh_thread *thread, tmh_access at);
 *         TMH_INLINE void algo_store(tmh_thread *thread, tmh_access at, uint64_t value);
 *     TMH_ALGO_SAFEPOINTS       1 if it also defines:
 *         TMH_INLINE void algo_safepoint(tmh_thread *thread);
 *
 * One of its C files defines the descriptor: TMH_ALGORITHM = {.abi_version = TMH_ABI_VERSION, ...}.
 */
#ifndef TMHARNESS_ALGO_H
#define TMHARNESS_ALGO_H

#include <tmharness/memory.h>
#include <tmharness/options.h>
#include <tmharness/thread.h>

/* One access, of 1, 2, 4 or 8 naturally aligned bytes. Values travel zero-extended. */
typedef struct {
    void *address;
    void *header; /* NULL if the algorithm keeps none, or the access names no object */
    unsigned size;
    tmh_hint hint;
} tmh_access;

/* Callbacks are optional unless marked. Memory from the runtime is released when it stops. */
typedef struct {
    unsigned abi_version;
    const char *name;
    const char *summary;
    const char *source; /* the paper */
    const tmh_option *options;
    /* If the folder is built in several variants, the options that this one is: "key=value,...". */
    const char *variant;
    unsigned guarantees;           /* with the default options */
    const char *const *stats;      /* names for thread->stats[0], [1], ...; from TMH_CHOICES */
    const char *const *site_stats; /* the same for tmh_site_stats */
    bool needs_htm;                /* so a simulated machine without it skips the trials */
    size_t thread_size;            /* of its descriptor, which starts with a tmh_thread */
    unsigned max_threads;          /* 0 for no limit */
    /* A thread may finish another's commit, and so touch whatever that one can still see. Memory
     * then waits twice as long to be reused. */
    bool threads_help;
    /* Where it is privatization-safe, that is because a commit waits for doomed transactions. None
     * then even loads from privatized memory, so the -fgnu-tm drop-in need add no wait of its own.
     */
    bool awaits_doomed;

    /* Refuses options that contradict each other. */
    bool (*check_options)(const tmh_options *options, tmh_error *error);
    /* The guarantees, where options change them. */
    unsigned (*guarantees_with)(const tmh_options *options);
    /* The limit on threads, where options change it. */
    unsigned (*max_threads_with)(const tmh_options *options);
    /* False for a statistic that these options leave uncounted: results give it as null. */
    bool (*counts_stat)(const tmh_options *options, unsigned stat);
    /* False, with the reason, if it cannot run on this machine: its trials are skipped. */
    bool (*available)(const tmh_options *options, tmh_error *reason);

    /* Required. Resets all global state: the checker calls it many times in one process. */
    void (*init)(const tmh_options *options);
    /* Once per zeroed descriptor, possibly on another thread. The thread starts out blocked. */
    void (*thread_init)(tmh_thread *thread);
    /* No thread is running, and plain code is about to read the data: leave it in place. */
    void (*settle)(void);

    /* Required. Undoes the attempt and releases all that it holds. Called by tmh_abort. */
    void (*rollback)(tmh_thread *thread);
    /* Contention management, between the rollback and the next attempt. */
    void (*after_abort)(tmh_thread *thread, tmh_abort_cause cause);
    /* Required without opacity: whether all that the attempt has read is still consistent. */
    bool (*validate)(tmh_thread *thread);

    /* Required by TMH_IRREVOCABLE. May abort; once it returns, the attempt will commit. */
    void (*become_irrevocable)(tmh_thread *thread);
    /* Required by TMH_RETRY: the first runs before the rollback, to publish the read set, and the
     * second after it, in a blocking region, to sleep. Without them tmh_retry polls. */
    void (*before_retry)(tmh_thread *thread);
    void (*await_retry)(tmh_thread *thread);

    /* Begin and cancel are required by TMH_CLOSED_NESTING. Cancel undoes the nested block alone. */
    void (*nested_begin)(tmh_thread *thread, tmh_marks *marks);
    void (*nested_commit)(tmh_thread *thread, const tmh_marks *marks);
    void (*nested_cancel)(tmh_thread *thread, const tmh_marks *marks);

    /* Around a region in which the thread sleeps, waits at a barrier or has left. */
    void (*block)(tmh_thread *thread);
    void (*unblock)(tmh_thread *thread);

    /* For each zeroed header, with the data that it covers; and just before its memory is reused.
     */
    void (*header_init)(tmh_thread *thread, void *header, void *data, size_t size,
                        const char *type);
    void (*header_fini)(tmh_thread *thread, void *header);

    /* Lets a block that a transaction allocated and freed be reused before the commit. Only for an
     * algorithm under which no other thread can follow an uncommitted pointer. It drops the log
     * entries for which tmh_is_being_freed holds, of those since `marks` (all, if that is NULL),
     * and returns how many of those are left. */
    size_t (*forget_freed)(tmh_thread *thread, const tmh_marks *marks);
} tmh_algorithm;

#define TMH_ALGORITHM TMH_API const tmh_algorithm tmh_algorithm_plugin

/* Rolls the transaction back, counts the abort and starts the outermost block again. */
TMH_API TMH_NORETURN TMH_COLD void tmh_abort(tmh_thread *thread, tmh_abort_cause cause);

/* Only counts: for an abort that hardware has already rolled back. */
TMH_API void tmh_count_abort(tmh_thread *thread, tmh_abort_cause cause);

/* For forget_freed: whether the address is in a block that is about to be reused. */
TMH_API bool tmh_is_being_freed(const tmh_thread *thread, const void *address);

/* This thread's counters for the outermost running block, named by the algorithm's `site_stats`.
 * The result has them by label. The address stays good until the block ends. */
#define TMH_MAX_SITE_STATS 8
TMH_API uint64_t *tmh_site_stats(tmh_thread *thread);

/* Descriptors have ids from 0 to tmh_thread_count() - 1, and last until the runtime stops. Outside
 * the harness the count can grow, up to tmh_thread_limit(), while transactions run. */
TMH_API unsigned tmh_thread_count(void);
TMH_API unsigned tmh_thread_limit(void);
TMH_API tmh_thread *tmh_thread_at(unsigned id);

/* The workload's name, or outside the harness the program's: for keeping a profile of each. */
TMH_API const char *tmh_program_name(void);

/* An algorithm's own blocks, uninitialised and aligned to 16 bytes; aborts do not affect them.
 * A freed one is reused at once, a retired one when every thread has left its current attempt. */
TMH_API void *tmh_raw_alloc(tmh_thread *thread, size_t size)
    __attribute__((malloc, returns_nonnull));
TMH_API void tmh_raw_free(tmh_thread *thread, void *block, size_t size);
TMH_API void tmh_raw_retire(tmh_thread *thread, void *block, size_t size);

#endif
