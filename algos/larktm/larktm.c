/* The descriptor, and the ends of a transaction that are not inlined. */
#include "algos/common/backoff.h"
#include "algos/common/irrevocable_token.h"
#include "algos/common/lock_table.h"
#include "coordination.h"
#include "type_policy.h"

_Static_assert(sizeof(lark_header) == TMH_ALGO_HEADER_SIZE, "the header's size is declared");

lark_settings larktm_settings;
static irrevocable_token token;

static void end_irrevocability(lark_thread *self)
{
    if (self->timestamp != LARK_IRREVOCABLE_TIMESTAMP)
        return;
    self->timestamp = self->recent_time;
    token_give_up(&token, &self->thread);
}

void larktm_commit_slowly(lark_thread *self)
{
#if LARKTM_HYBRID
    versions_commit(&self->versions);
#endif
    end_irrevocability(self);
}

static void rollback(tmh_thread *thread)
{
    lark_thread *self = (lark_thread *)thread;
    if (lark_is_aborting(self)) /* the active thread has undone the stores */
        tmh_store(&self->aborting, LARK_LIVE);
    else
        lark_undo_stores(self);
#if LARKTM_HYBRID
    versions_forget(&self->versions);
#endif
    end_irrevocability(self);
    lark_end_transaction(self);
}

/* For a transaction that polls. If it stayed the oldest, it would keep aborting the very writer
 * that it waits for. */
static void give_up_age(lark_thread *self)
{
    self->timestamp = self->recent_time;
}

static void after_abort(tmh_thread *thread, tmh_abort_cause cause)
{
    thread->stats[STAT_TRANSACTIONS_ABORTED] += thread->consecutive_aborts == 1;
    lark_back_off((lark_thread *)thread, thread->consecutive_aborts - 1);
    if (cause == TMH_ABORT_RESTART)
        give_up_age((lark_thread *)thread);
}

/* Being older than any other, the transaction wins every conflict. */
static void become_irrevocable(tmh_thread *thread)
{
    lark_thread *self = (lark_thread *)thread;
    if (self->timestamp == LARK_IRREVOCABLE_TIMESTAMP)
        return;
    token_take(&token, thread);
    self->timestamp = LARK_IRREVOCABLE_TIMESTAMP;
#if LARKTM_HYBRID
    versions_become_irrevocable(&self->versions);
#endif
}

static void block(tmh_thread *thread)
{
    lark_block((lark_thread *)thread);
}

static void unblock(tmh_thread *thread)
{
    lark_unblock((lark_thread *)thread);
    if (!thread->frame) /* tmh_retry waits in a blocking region */
        give_up_age((lark_thread *)thread);
}

/* No other thread can reach the object yet. */
static void header_init(tmh_thread *thread, void *memory, void *data, size_t size, const char *type)
{
    lark_thread *self = (lark_thread *)thread;
    lark_header *header = memory;
    thread->stats[STAT_ALLOCATIONS]++;
    header->state = self->wr_ex;
#if LARKTM_HYBRID
    uint32_t number = self->types ? type_policy_number(self->types, type) : TYPE_UNKNOWN;
    if (type_policy_is_contended(number)) {
        header->state = OCTET_CONTENDED;
        thread->stats[STAT_ALLOCATED_CONTENDED]++;
    } else {
        header->type = number;
    }
#endif
}

#if LARKTM_HYBRID
static bool validate(tmh_thread *thread)
{
    return versions_validate(&((lark_thread *)thread)->versions);
}

static void save_profile(void)
{
    if (!larktm_settings.profiling)
        return;
    type_counts sums[MAX_TYPES] = {0};
    for (unsigned id = 0; id < tmh_thread_count(); id++) {
        type_counts *counts = ((lark_thread *)tmh_thread_at(id))->types->counts;
        for (size_t type = 0; type < MAX_TYPES; type++) {
            sums[type].fast_paths += counts[type].fast_paths;
            sums[type].conflicting += counts[type].conflicting;
            counts[type] = (type_counts){0};
        }
    }
    type_policy_save(sums);
}
#endif

static bool counts_accesses(const tmh_options *options)
{
    return tmh_option_bool(options, "count_accesses") ||
           (LARKTM_HYBRID && tmh_option_is_set(options, "write_profile"));
}

static void init(const tmh_options *options)
{
    size_t table_size = (size_t)tmh_option_int(options, "table_size");
    token = (irrevocable_token){0};
    larktm_settings = (lark_settings){
        .side_table = {tmh_alloc_static(table_size * sizeof(lark_header)), table_size - 1,
                       (unsigned)__builtin_ctzl((size_t)tmh_option_int(options, "stripe"))},
        .shares_reads = tmh_option_bool(options, "share_reads"),
        .exact_timestamps = tmh_option_choice(options, "timestamps") == 1,
        .counts_accesses = counts_accesses(options),
        .backoff_ns = (uint64_t)tmh_option_int(options, "backoff"),
        .max_backoff_ns = (uint64_t)tmh_option_int(options, "max_backoff"),
    };
    if (LARKTM_HYBRID) {
        larktm_settings.threshold = (uint64_t)tmh_option_int(options, "threshold");
        larktm_settings.spin_ns = (uint64_t)tmh_option_int(options, "spin");
        larktm_settings.profiling = tmh_option_is_set(options, "write_profile");
        larktm_settings.tracks_types = type_policy_init(options);
    }
}

static void thread_init(tmh_thread *thread)
{
    lark_thread *self = (lark_thread *)thread;
    /* To be counted, every access fails its fast path: a run that does not count pays nothing. */
    uint32_t spoiled = larktm_settings.counts_accesses ? UINT32_MAX : 0;
    self->wr_ex = octet_wr_ex(thread->id);
    self->store_state = self->wr_ex | spoiled;
    self->load_mask = ~(self->wr_ex | OCTET_RD_EX | OCTET_RD_SH) | spoiled;
    self->read_mask = self->usual_read_mask = self->load_mask | OCTET_RD_SH;
    self->counts_accesses = larktm_settings.counts_accesses;
    self->exact_timestamps = larktm_settings.exact_timestamps;
    self->side_table = larktm_settings.side_table;
    self->transaction = thread->id + 1;
    self->timestamp = self->recent_time = LARK_IRREVOCABLE_TIMESTAMP + 1;
    self->requests = tmh_alloc_static(tmh_thread_limit() * sizeof *self->requests);
    self->status = LARK_BLOCKED;
#if LARKTM_HYBRID
    /* The owner of a contended object may be waiting for this thread's response. */
    versions_init(&self->versions, thread, larktm_settings.spin_ns, algo_safepoint);
    if (larktm_settings.tracks_types)
        self->types = tmh_alloc_static(sizeof *self->types);
#endif
}

static const tmh_option options[] = {
#if LARKTM_HYBRID
    {"threshold", TMH_OPTION_INT, "256",
     "an object becomes contended after more conflicting transitions than this", 0, UINT32_MAX},
    {"write_profile", TMH_OPTION_PATH, NULL,
     "file that each trial adds its counts by type to; nothing becomes contended"},
    {"read_profile", TMH_OPTION_PATH, NULL,
     "such a file, which chooses the types whose objects start out contended"},
    {"cost_ratio", TMH_OPTION_REAL, "100",
     "a type is chosen if it has fewer fast paths than this for each conflicting transition", 0,
     1e12},
    VERSIONS_SPIN_OPTION,
#endif
    {"share_reads", TMH_OPTION_BOOL, "off",
     "a read makes a WrEx object RdSh, without a conflict, if its owner's transaction only read "
     "it"},
    {"timestamps", TMH_OPTION_CHOICE, "coarse",
     "a transaction's age: from its thread's last coordination, or from a clock read as it begins",
     .choices = TMH_CHOICES("coarse", "exact")},
    {"count_accesses", TMH_OPTION_BOOL, "off",
     "count same-state accesses too, which makes the run too slow to be timed"},
    BACKOFF_OPTIONS("200ns", BACKOFF_AFTER_ABORT),
    LOCK_TABLE_OPTIONS("8", "1Mi"),
    {0},
};

static const char *const stats[] = {
    [STAT_ALLOCATIONS] = "allocations",
    [STAT_UPGRADING] = "upgrading",
    [STAT_CONFLICTING_EXCLUSIVE] = "conflicting_exclusive",
    [STAT_CONFLICTING_RD_SH] = "conflicting_rd_sh",
    [STAT_EXPLICIT_REQUESTS] = "explicit_requests",
    [STAT_IMPLICIT_REQUESTS] = "implicit_requests",
    [STAT_TRANSACTIONS_ABORTED] = "transactions_aborted",
    [STAT_OUTSIDE_RETRIES] = "outside_retries",
#if LARKTM_HYBRID
    [STAT_CONTENDED_READS] = "contended_reads",
    [STAT_CONTENDED_WRITES] = "contended_writes",
    [STAT_MADE_CONTENDED] = "made_contended",
    [STAT_ALLOCATED_CONTENDED] = "allocated_contended",
#endif
    [STAT_SAME_STATE_WR_EX] = "same_state_wr_ex",
    [STAT_SAME_STATE_RD_EX] = "same_state_rd_ex",
    [STAT_SAME_STATE_RD_SH] = "same_state_rd_sh",
    NULL,
};

static bool counts_stat(const tmh_options *given, unsigned stat)
{
    return stat < STAT_SAME_STATE_WR_EX || counts_accesses(given);
}

#define GUARANTEES \
    (TMH_SERIALIZABLE | TMH_PRIVATIZATION_SAFE | TMH_STRONGLY_ATOMIC | TMH_IRREVOCABLE)

TMH_ALGORITHM = {
    .abi_version = TMH_ABI_VERSION,
#if LARKTM_HYBRID
    .name = "larktm-hybrid",
    .summary = "LarkTM that moves objects with many conflicts to versioned records",
    .guarantees = GUARANTEES,
    .check_options = type_policy_check,
    .settle = save_profile,
    .validate = validate,
#else
    .name = "larktm",
    .summary = "strong atomicity from biased per-object locks, with coordination at conflicts",
    .guarantees = GUARANTEES | TMH_OPAQUE,
#endif
    .source = "Zhang, Huang, Cao and Bond, Low-Overhead Software Transactional Memory with "
              "Progress Guarantees and Strong Semantics (2015)",
    .options = options,
    .stats = stats,
    .counts_stat = counts_stat,
    .thread_size = sizeof(lark_thread),
    .init = init,
    .thread_init = thread_init,
    .rollback = rollback,
    .after_abort = after_abort,
    .become_irrevocable = become_irrevocable,
    .block = block,
    .unblock = unblock,
    .header_init = header_init,
};
