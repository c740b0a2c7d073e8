/* The queues of `taskqueue` with a lock for each: the fine-grained form in figure 11 of Ni et al.
 *
 * A thread holds one lock at a time. So a search for a task sees no snapshot of the queues, and
 * giving back takes two critical sections if it concerns two queues.
 */
#include "workloads/common/any_lock.h"
#include "workloads/common/sources.h"
#include "workloads/common/taskqueue_bench.h"

typedef struct {
    taskqueue_queue queue;
    any_lock lock; /* also guards the tasks in the queue */
} locked_queue;

typedef struct {
    taskqueue_state pool;
    any_lock_family family;
} locked_pool;

TMH_INLINE void lock(tmh_thread *thread, const taskqueue_state *pool, taskqueue_queue *queue)
{
    any_lock_acquire(thread, &((const locked_pool *)pool)->family, &((locked_queue *)queue)->lock);
}

TMH_INLINE void unlock(tmh_thread *thread, const taskqueue_state *pool, taskqueue_queue *queue)
{
    any_lock_release(thread, &((const locked_pool *)pool)->family, &((locked_queue *)queue)->lock);
}

static taskqueue_taken take(tmh_thread *thread, const taskqueue_state *pool)
{
    tmh_operation_begin(thread);
    /* Every thread brought a task and holds at most one, so some queue always has one. */
    for (unsigned id = thread->id;; id = id + 1 < pool->threads ? id + 1 : 0) {
        taskqueue_queue *queue = pool->queues[id];
        lock(thread, pool, queue);
        taskqueue_task *task = taskqueue_pop(tmh_plain_tx(thread), queue);
        unlock(thread, pool, queue);
        if (task) {
            tmh_operation_end(thread);
            return (taskqueue_taken){task, id != thread->id};
        }
    }
}

static void give_back(tmh_thread *thread, const taskqueue_state *pool, taskqueue_queue *home,
                      taskqueue_queue *lit, taskqueue_task *task)
{
    tmh_tx plain = tmh_plain_tx(thread);
    tmh_operation_begin(thread);
    /* The energy comes first, while the task that may get it is still private. */
    lock(thread, pool, lit);
    taskqueue_task *first = TMH_READ(plain, lit, first) ?: task;
    TMH_ADD(plain, first, energy, 1);
    if (home != lit) {
        unlock(thread, pool, lit);
        lock(thread, pool, home);
    }
    taskqueue_append(plain, home, task);
    unlock(thread, pool, home);
    tmh_operation_end(thread);
}

static void *setup(tmh_thread *thread, tmh_trial *trial)
{
    locked_pool *locked = tmh_alloc_static(sizeof *locked);
    taskqueue_init(&locked->pool, thread, trial, sizeof(locked_queue));
    locked->family = any_lock_family_make(trial);
    return locked;
}

static void run(tmh_thread *thread, void *state)
{
    taskqueue_bench_run(thread, state, take, give_back);
}

static const tmh_option options[] = {TASKQUEUE_OPTIONS, ANY_LOCK_OPTION, {0}};

TMH_WORKLOAD = {
    .abi_version = TMH_ABI_VERSION,
    .name = "locked-taskqueue",
    .summary = "the tasks of taskqueue, under a hand-placed lock for each queue",
    .source = SOURCE_NI,
    .options = options,
    .rival_of = "taskqueue",
    .setup = setup,
    .run = run,
    .verify = taskqueue_verify,
};
