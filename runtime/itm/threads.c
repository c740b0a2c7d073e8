/* Start-up, and threads that come and go. */
#include "runtime/itm/itm.h"

_Thread_local itm_thread *itm_self;
bool itm_adds_quiescence;

static pthread_key_t exit_key;
static itm_thread *descriptors[TMH_MAX_THREADS]; /* by the runtime's ids, and reused with them */

static void detach(void *descriptor)
{
    itm_thread *self = descriptor;
    if (self->innermost)
        tmh_fatal("a thread ended inside a transaction");
    itm_self = NULL;
    tmh_thread_detach(self->tx.thread);
}

/* Privatization safety alone lets a doomed transaction load from memory that has since been freed
 * and unmapped, as under NOrec. A lock has no doomed transactions. */
static bool protects_freed_memory(void)
{
    return (dropin.guarantees & TMH_PRIVATIZATION_SAFE) &&
           (dropin.barriers.never_aborts || tmh_running_settings()->algorithm->awaits_doomed);
}

static void start(void)
{
    dropin_start("-fgnu-tm programs", dropin_objection_to_itm);
    itm_adds_quiescence = !protects_freed_memory();
    if (pthread_key_create(&exit_key, detach) != 0)
        tmh_fatal("the program has used up its pthread keys");
}

/* Another library's constructor may run a transaction even before this. */
__attribute__((constructor)) static void start_once(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start);
}

itm_thread *itm_attach(void)
{
    start_once();
    tmh_thread *thread = tmh_thread_attach();
    itm_thread *self = descriptors[thread->id];
    if (!self) {
        self = descriptors[thread->id] = tmh_alloc_static(sizeof *self);
        self->tx = (tmh_tx){thread, dropin.access_flags};
        self->slot = gate_slot_of(thread->id);
    }
    pthread_setspecific(exit_key, self);
    return itm_self = self;
}
