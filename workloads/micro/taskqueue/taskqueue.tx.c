#include "workloads/common/taskqueue_bench.h"

static taskqueue_taken atomic_take(tmh_thread *thread, const taskqueue_state *pool)
{
    TMH_ATOMIC (tx, thread, "take", TMH_READ_WRITE) {
        for (unsigned tried = 0, id = thread->id;; id = id + 1 < pool->threads ? id + 1 : 0) {
            /* Every thread brought a task and holds at most one, so some queue has one. */
            TMH_ASSERT(tx, tried < pool->threads);
            tried++;
            taskqueue_task *task = taskqueue_pop(tx, pool->queues[id]);
            if (task)
                return (taskqueue_taken){task, id != thread->id};
        }
    }
    __builtin_unreachable();
}

static void atomic_give_back(tmh_thread *thread, const taskqueue_state *pool, taskqueue_queue *home,
                             taskqueue_queue *lit, taskqueue_task *task)
{
    TMH_ATOMIC (tx, thread, "give back", TMH_READ_WRITE) {
        taskqueue_append(tx, home, task);
        taskqueue_task *first = TMH_READ(tx, lit, first) ?: task;
        TMH_ADD(tx, first, energy, 1);
    }
}

TMH_RUN_FUNCTION(taskqueue)
{
    taskqueue_bench_run(thread, state, atomic_take, atomic_give_back);
}
