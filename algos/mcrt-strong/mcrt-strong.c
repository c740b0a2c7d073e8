#include "mcrt-strong.h"

#include "algos/common/backoff.h"
#include "algos/common/irrevocable_token.h"

enum {
    STAT_TRANSACTIONS_ABORTED
};

static irrevocable_token token;

static struct {
    lock_table side_table;
    uint64_t spin_ns, backoff_ns, max_backoff_ns;
} TMH_LINE_ALIGNED settings;

void strong_open_for_write(strong_thread *self, uint64_t *record, void *address, unsigned size)
{
    if (TMH_UNLIKELY(self->undo.top == self->undo.end))
        versions_stop_zombie(&self->versions);
    versions_open_for_write(&self->versions, record);
    undo_log_add(&self->thread, &self->undo, address, size);
}

void strong_commit(strong_thread *self)
{
    bool irrevocable = self->versions.irrevocable;
    versions_commit(&self->versions);
    TMH_LOG_CLEAR(self->undo);
    if (TMH_UNLIKELY(irrevocable))
        token_give_up(&token, &self->thread);
}

static void rollback(tmh_thread *thread)
{
    strong_thread *self = (strong_thread *)thread;
    undo_log_rewind(&self->undo, 0);
    versions_release(&self->versions);
    versions_forget(&self->versions);
    token_give_up(&token, thread);
}

static void after_abort(tmh_thread *thread, tmh_abort_cause cause)
{
    thread->stats[STAT_TRANSACTIONS_ABORTED] += thread->consecutive_aborts == 1;
    backoff(thread, thread->consecutive_aborts - 1, settings.backoff_ns, settings.max_backoff_ns);
}

static bool validate(tmh_thread *thread)
{
    return versions_validate(&((strong_thread *)thread)->versions);
}

static void become_irrevocable(tmh_thread *thread)
{
    strong_thread *self = (strong_thread *)thread;
    if (self->versions.irrevocable)
        return;
    token_take(&token, thread);
    versions_become_irrevocable(&self->versions);
}

static void init(const tmh_options *options)
{
    token = (irrevocable_token){0};
    settings.side_table = lock_table_make(options);
    settings.spin_ns = (uint64_t)tmh_option_int(options, "spin");
    settings.backoff_ns = (uint64_t)tmh_option_int(options, "backoff");
    settings.max_backoff_ns = (uint64_t)tmh_option_int(options, "max_backoff");
}

static void thread_init(tmh_thread *thread)
{
    strong_thread *self = (strong_thread *)thread;
    self->side_table = settings.side_table;
    versions_init(&self->versions, thread, settings.spin_ns, NULL);
}

static const tmh_option options[] = {
    VERSIONS_SPIN_OPTION,
    BACKOFF_OPTIONS("200ns", BACKOFF_AFTER_ABORT),
    LOCK_TABLE_OPTIONS("8", "1Mi"),
    {0},
};

TMH_ALGORITHM = {
    .abi_version = TMH_ABI_VERSION,
    .name = "mcrt-strong",
    .summary = "per-object versions and eager writes, with barriers outside transactions",
    .source = "Shpeisman and others, Enforcing Isolation and Ordering in STM (2007), as the "
              "\"Intel STM\" of Zhang, Huang, Cao and Bond (2015)",
    .options = options,
    .guarantees = TMH_SERIALIZABLE | TMH_PRIVATIZATION_SAFE | TMH_STRONGLY_ATOMIC | TMH_IRREVOCABLE,
    .stats = TMH_CHOICES("transactions_aborted"),
    .thread_size = sizeof(strong_thread),
    .init = init,
    .thread_init = thread_init,
    .rollback = rollback,
    .after_abort = after_abort,
    .validate = validate,
    .become_irrevocable = become_irrevocable,
};
