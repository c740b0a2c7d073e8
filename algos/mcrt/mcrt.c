/* McRT's options and descriptor. */
#include <string.h>

#include "algos/common/backoff.h"
#include "state.h"

#define GUARANTEES (TMH_SERIALIZABLE | TMH_OPAQUE | TMH_CLOSED_NESTING | TMH_IRREVOCABLE)

/* The choices of `mode` are the four modes, and then this. */
enum {
    ADAPTIVE = MCRT_SERIAL + 1
};

enum {
    QUIESCENCE_OFF,
    QUIESCENCE_PLAIN,
    QUIESCENCE_LAZY_START,
    QUIESCENCE_FILTER,
    QUIESCENCE_BOTH
};

mcrt_shared_state mcrt_shared;
mcrt_settings_state mcrt_settings;

/* A lock table of twice the words, in which a stripe maps to an even one. */
static lock_table make_records(const tmh_options *options)
{
    size_t size = (size_t)tmh_option_int(options, "table_size");
    return (lock_table){
        .words = tmh_alloc_static(size * sizeof(mcrt_record)),
        .index_mask = (size - 1) * 2,
        .stripe_shift = (unsigned)__builtin_ctzl((size_t)tmh_option_int(options, "stripe")) - 1,
    };
}

static void init(const tmh_options *options)
{
    int mode = tmh_option_choice(options, "mode");
    int quiescence = tmh_option_choice(options, "quiescence");
    memset(&mcrt_shared, 0, sizeof mcrt_shared);
    for (unsigned id = 0; id < MCRT_MAX_THREADS; id++)
        mcrt_shared.slots[id].timestamp = NOT_RUNNING;
    mcrt_settings = (mcrt_settings_state){
        .records = make_records(options),
        .first_mode = mode == ADAPTIVE ? MCRT_OPTIMISTIC : (mcrt_mode)mode,
        .quiesces = quiescence != QUIESCENCE_OFF,
        .lazy_start = quiescence == QUIESCENCE_LAZY_START || quiescence == QUIESCENCE_BOTH,
        .filter = quiescence == QUIESCENCE_FILTER || quiescence == QUIESCENCE_BOTH,
        .polka = tmh_same_name(tmh_option_text(options, "manager"), "polka"),
        .serial_always_logs = tmh_same_name(tmh_option_text(options, "serial_undo"), "always"),
        .switch_after = mode == ADAPTIVE         ? (uint64_t)tmh_option_int(options, "switch_after")
                        : mode == MCRT_OBSTINATE ? 0
                                                 : UINT64_MAX,
        .waits = (uint64_t)tmh_option_int(options, "waits"),
        .backoff_ns = (uint64_t)tmh_option_int(options, "backoff"),
        .max_backoff_ns = (uint64_t)tmh_option_int(options, "max_backoff"),
    };
}

static void thread_init(tmh_thread *thread)
{
    mcrt_thread *self = (mcrt_thread *)thread;
    self->records = mcrt_settings.records;
    self->owner_word = OWNED | thread->id;
    self->owner_bit = (uint64_t)1 << (FIRST_THREAD_BIT + thread->id);
    self->slot = &mcrt_shared.slots[thread->id];
    tmh_store(&mcrt_shared.slots_used, thread->id + 1);
}

/* Only optimistic readers need to be waited for. */
static unsigned guarantees_with(const tmh_options *options)
{
    int mode = tmh_option_choice(options, "mode");
    bool unsafe = tmh_option_choice(options, "quiescence") == QUIESCENCE_OFF &&
                  (mode == MCRT_OPTIMISTIC || mode == ADAPTIVE);
    return unsafe ? GUARANTEES : GUARANTEES | TMH_PRIVATIZATION_SAFE;
}

static const tmh_option options[] = {
    {"mode", TMH_OPTION_CHOICE, "adaptive",
     "how transactions run; adaptive ones are optimistic until they have lost too many conflicts",
     .choices = TMH_CHOICES("optimistic", "pessimistic", "obstinate", "serial", "adaptive")},
    {"switch_after", TMH_OPTION_INT, "8",
     "conflicts in a row that turn an adaptive transaction obstinate, or else pessimistic", 1, 1e6},
    {"serial_undo", TMH_OPTION_CHOICE, "always",
     "which blocks log old values with mode=serial: all, or those marked TMH_MAY_ABORT",
     .choices = TMH_CHOICES("always", "marked")},
    {"quiescence", TMH_OPTION_CHOICE, "both",
     "how a commit waits for older optimistic transactions; off gives up privatization safety",
     .choices = TMH_CHOICES("off", "plain", "lazy-start", "filter", "both")},
    {"hints", TMH_OPTION_BOOL, "on", "use the readAR, readAW, readFW and writeAW barriers"},
    {"manager", TMH_OPTION_CHOICE, "backoff", "the contention manager",
     .choices = TMH_CHOICES("backoff", "polka")},
    LOCK_TABLE_OPTIONS("64", "1Mi"),
    {"waits", TMH_OPTION_INT, "4",
     "how often the backoff manager waits for a lock before it aborts", 0, 1000},
    BACKOFF_OPTIONS("200ns", "longest first random wait, for a lock or after an abort; it doubles "
                             "with each further one"),
    {0},
};

TMH_ALGORITHM = {
    .abi_version = TMH_ABI_VERSION,
    .name = "mcrt",
    .summary = "in-place updates with optimistic, pessimistic, obstinate and serial transactions",
    .source =
        "Ni and others, Design and Implementation of Transactional Constructs for C/C++ (2008)",
    .options = options,
    .variant = MCRT_ONLY_PESSIMISTIC ? "hints=on,mode=pessimistic"
               : MCRT_HINTS          ? "hints=on"
                                     : "hints=off",
    .guarantees = GUARANTEES | TMH_PRIVATIZATION_SAFE,
    .stats = TMH_CHOICES("extensions", "upgrades", "quiescence_waits", "manager_waits",
                         "rivals_aborted", "switches_in_flight", "pessimistic_commits",
                         "obstinate_commits", "serial_commits"),
    .thread_size = sizeof(mcrt_thread),
    .max_threads = MCRT_MAX_THREADS,
    .awaits_doomed = true,
    .guarantees_with = guarantees_with,
    .init = init,
    .thread_init = thread_init,
    .rollback = mcrt_rollback,
    .after_abort = mcrt_contention_on_abort,
    .become_irrevocable = mcrt_become_irrevocable,
    .nested_begin = mcrt_nested_begin,
    .nested_commit = mcrt_nested_commit,
    .nested_cancel = mcrt_nested_cancel,
    .forget_freed = mcrt_forget_freed,
};
