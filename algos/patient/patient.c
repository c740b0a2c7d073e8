/* The options and descriptors of the five algorithms. */
#include "algos/common/backoff.h"
#include "slow_paths.h"

#define BY_KIND(eager, lazy, patient, bloom, visread) \
    (PATIENT_KIND == KIND_EAGER     ? (eager)         \
     : PATIENT_KIND == KIND_LAZY    ? (lazy)          \
     : PATIENT_KIND == KIND_PATIENT ? (patient)       \
     : PATIENT_KIND == KIND_BLOOM   ? (bloom)         \
                                    : (visread))

#define GUARANTEES                   \
    (TMH_SERIALIZABLE | TMH_OPAQUE | \
     (HAS_PRIORITY ? TMH_IRREVOCABLE | TMH_RETRY | TMH_PRIORITY : 0))

static const tmh_option options[] = {
#if HAS_MANAGER
    {"timestamps", TMH_OPTION_CHOICE, "extendable",
     "on a newer version, extendable validates and goes on; fixed aborts, as in TL2",
     .choices = TMH_CHOICES("extendable", "fixed")},
    {"manager", TMH_OPTION_CHOICE, "passive", "the contention manager",
     .choices = contention_manager_names},
    {"wait", TMH_OPTION_DURATION, "1us", "each wait of karma, and polite's longest first one", 0,
     1e9},
    {"rounds", TMH_OPTION_INT, "8", "waits before polite aborts its rival", 0, 31},
#endif
#if PATIENT_KIND == KIND_LAZY
    {"writeset", TMH_OPTION_CHOICE, "hash", "how a read finds the transaction's own writes",
     .choices = TMH_CHOICES("hash", "vector")},
#endif
#if HAS_PRIORITY
    {"karma", TMH_OPTION_INT, "16", "aborts in a row that earn a level of priority; 0 for never", 0,
     1e9},
    {"karma_mapping", TMH_OPTION_CHOICE, "static",
     "load-sensitive multiplies karma by the number of threads",
     .choices = TMH_CHOICES("static", "load-sensitive")},
#endif
#if PATIENT_KIND == KIND_BLOOM
    {"filter_bits", TMH_OPTION_POWER_OF_TWO, "1024", "size of each read filter", 128, 1 << 24},
    {"hashes", TMH_OPTION_INT, "1", "hash functions of a filter", 1, 8},
    {"fence", TMH_OPTION_BOOL, "true", "a write-before-read fence after a priority read's mark"},
#endif
#if PATIENT_KIND == KIND_VISREAD
    {"slots", TMH_OPTION_INT, "128",
     "entries in the active transaction table; one is kept for inevitability", 2, 2048},
#endif
#if HAS_MANAGER || PATIENT_KIND == KIND_VISREAD
    {"records", TMH_OPTION_POWER_OF_TWO, "1Mi", "reader records, for visible reads", 1, 1 << 24},
#endif
    {"clock", TMH_OPTION_CHOICE, "gv1", "gv1 is the paper's commit counter; tsc is the processor's",
     .choices = TMH_CHOICES("gv1", "tsc")},
    LOCK_TABLE_OPTIONS("8", "1Mi"),
    BACKOFF_OPTIONS("0ns", BACKOFF_AFTER_ABORT),
    {0},
};

static bool has_fixed_timestamps(const tmh_options *chosen)
{
    return HAS_MANAGER && tmh_option_choice(chosen, "timestamps") != 0;
}

static bool check_options(const tmh_options *chosen, tmh_error *error)
{
    if (has_fixed_timestamps(chosen) &&
        contention_managers[tmh_option_choice(chosen, "manager")].visible_reads)
        return tmh_fail_option(error, "timestamps",
                               "manager %s has visible reads and checks no timestamps; leave out "
                               "timestamps=fixed",
                               tmh_option_text(chosen, "manager"));
    return true;
}

/* Without the fence a writer can miss a priority read. */
static unsigned guarantees_with(const tmh_options *chosen)
{
    if (PATIENT_KIND == KIND_BLOOM && !tmh_option_bool(chosen, "fence"))
        return GUARANTEES & ~TMH_PRIORITY;
    return GUARANTEES;
}

static void init(const tmh_options *chosen)
{
    patient_settings = (patient_options){
        .orecs = lock_table_make(chosen),
        .clock = tmh_option_choice(chosen, "clock") ? CLOCK_TSC : CLOCK_GV1,
        .fixed_timestamps = has_fixed_timestamps(chosen),
        .vector_write_set = PATIENT_KIND == KIND_LAZY && tmh_option_choice(chosen, "writeset") != 0,
        .backoff_ns = (uint64_t)tmh_option_int(chosen, "backoff"),
        .max_backoff_ns = (uint64_t)tmh_option_int(chosen, "max_backoff"),
    };
    clock_reset(&patient_clock, patient_settings.clock);
    if (HAS_MANAGER)
        contention_init(chosen);
    if (HAS_PRIORITY)
        priority_init(PATIENT_KIND == KIND_BLOOM ? &priority_filters : &priority_read_bits, chosen);
}

static void thread_init(tmh_thread *thread)
{
    patient_thread *self = (patient_thread *)thread;
    self->orecs = patient_settings.orecs;
    self->lock_word = orec_held_by(thread->id, 0);
    if (HAS_MANAGER)
        self->instrumented = contention_is_instrumented();
    if (HAS_PRIORITY)
        priority_thread_init(&self->priority);
}

static void after_abort(tmh_thread *thread, tmh_abort_cause cause)
{
    if (HAS_PRIORITY)
        priority_on_abort((priority_thread *)thread, cause);
    if (patient_settings.backoff_ns)
        backoff(thread, thread->consecutive_aborts - 1, patient_settings.backoff_ns,
                patient_settings.max_backoff_ns);
    else
        tmh_spin(); /* yields, if the rival may be waiting for a CPU */
}

static void await_retry(tmh_thread *thread)
{
    priority_post_retry((priority_thread *)thread);
}

TMH_ALGORITHM = {
    .abi_version = TMH_ABI_VERSION,
    .name = BY_KIND("eager", "lazy", "patient", "patient-bloom", "patient-visread"),
    .summary = BY_KIND("encounter-time locking with an undo log and extendable timestamps",
                       "commit-time locking with extendable timestamps",
                       "lazy, but a running transaction waits for a lock instead of aborting",
                       "patient with priority, inevitability and retry, through Bloom filters",
                       "patient with priority, inevitability and retry, through visible read bits"),
    .source = "Spear, Dalessandro, Marathe and Scott, A Comprehensive Strategy for Contention "
              "Management in Software Transactional Memory (2009)",
    .options = options,
    .guarantees = GUARANTEES,
    .stats = HAS_MANAGER    ? TMH_CHOICES(CONTENTION_STAT_NAMES, PATIENT_STAT_NAMES)
             : HAS_PRIORITY ? TMH_CHOICES(PRIORITY_STAT_NAMES, PATIENT_STAT_NAMES, "lock_waits")
                            : TMH_CHOICES(PATIENT_STAT_NAMES, "lock_waits"),
    .thread_size = sizeof(patient_thread),
    .check_options = check_options,
    .guarantees_with = guarantees_with,
    .available = clock_available,
    .init = init,
    .thread_init = thread_init,
    .rollback = patient_rollback,
    .after_abort = after_abort,
    .become_irrevocable = HAS_PRIORITY ? patient_become_inevitable : NULL,
    .before_retry = HAS_PRIORITY ? patient_before_retry : NULL,
    .await_retry = HAS_PRIORITY ? await_retry : NULL,
};
