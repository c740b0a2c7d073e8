/* A stand-in for SPLASH-2's radiosity as Ni et al. (2008) describe it: transactions privatize
 * tasks by taking them off shared queues. It renders nothing.
 *
 * A thread takes the first task of its own queue, or steals one. Outside any transaction it moves
 * the task's energy into each of its patches. A second transaction appends it to a queue, and gives
 * one unit of energy to some queue's first task: the very one that another thread may be taking.
 * Without privatization safety that write can land, or be undone, amid the private work.
 */
#ifndef WORKLOADS_COMMON_TASKQUEUE_BENCH_H
#define WORKLOADS_COMMON_TASKQUEUE_BENCH_H

#include "workloads/common/keys.h"
#include "workloads/common/private_work.h"

#define TASKQUEUE_OPTIONS                                                                     \
    {"tasks", TMH_OPTION_INT, "16", "tasks in each thread's queue at the start", 1, 1 << 16}, \
        {"size", TMH_OPTION_INT, "16", "words that a private task updates", 1, 1 << 12},      \
        {"remote", TMH_OPTION_PERCENT, "10",                                                  \
         "share of tasks that go back to a random queue, and give energy to another"},        \
        PRIVATE_WORK_OPTION("8", "for each word")

typedef struct taskqueue_task {
    struct taskqueue_task *next;
    uint64_t energy;
    uint64_t patches[]; /* each holds the energy absorbed, and one more for every turn */
} taskqueue_task;

typedef struct {
    taskqueue_task *first, *last;
} taskqueue_queue;

typedef struct {
    uint64_t turns, steals;
    uint64_t intrusions; /* turns in which a private task changed by itself */
} TMH_LINE_ALIGNED taskqueue_tally;

typedef struct {
    taskqueue_queue **queues; /* by thread */
    unsigned threads;
    uint64_t tasks, size, work, remote_below;
    taskqueue_tally *tallies;
} taskqueue_state;

typedef struct {
    taskqueue_task *task;
    bool stolen;
} taskqueue_taken;

/* Each is one whole operation. The second appends the task to `home`, and gives a unit of energy to
 * the first task of `lit`, or to this one if `lit` has none. */
typedef taskqueue_taken taskqueue_take(tmh_thread *thread, const taskqueue_state *pool);
typedef void taskqueue_give_back(tmh_thread *thread, const taskqueue_state *pool,
                                 taskqueue_queue *home, taskqueue_queue *lit, taskqueue_task *task);

/* Each queue is the start of `queue_size` zeroed bytes. */
void taskqueue_init(taskqueue_state *pool, tmh_thread *thread, const tmh_trial *trial,
                    size_t queue_size);

/* The state starts with the pool. */
bool taskqueue_verify(tmh_thread *thread, void *state, tmh_answers *answers, tmh_error *error);

/* NULL if the queue is empty. */
TMH_INLINE taskqueue_task *taskqueue_pop(tmh_tx tx, taskqueue_queue *queue)
{
    taskqueue_task *task = TMH_READ(tx, queue, first);
    if (!task)
        return NULL;
    taskqueue_task *next = TMH_READ(tx, task, next);
    TMH_WRITE_AT(tx, TMH_FIELD(queue, first), next, TMH_AFTER_READ);
    if (!next)
        TMH_WRITE(tx, queue, last, NULL);
    return task;
}

/* The task is private, and its `next` is already NULL. */
static inline void taskqueue_append(tmh_tx tx, taskqueue_queue *queue, taskqueue_task *task)
{
    taskqueue_task *last = TMH_READ_AT(tx, TMH_FIELD(queue, last), TMH_FOR_WRITE);
    TMH_WRITE_AT(tx, TMH_FIELD(queue, last), task, TMH_AFTER_WRITE);
    if (last)
        TMH_WRITE(tx, last, next, task);
    else
        TMH_WRITE(tx, queue, first, task);
}

/* Returns whether the task stayed private. */
static inline bool taskqueue_absorb(tmh_thread *thread, const taskqueue_state *pool,
                                    taskqueue_task *task)
{
    uint64_t energy = TMH_LOAD(thread, task, energy);
    TMH_STORE(thread, task, next, NULL);
    for (uint64_t i = 0; i < pool->size; i++) {
        uint64_t patch = TMH_LOAD(thread, task, patches[i]);
        private_work(pool->work, patch);
        TMH_STORE(thread, task, patches[i], patch + energy + 1);
        tmh_safepoint(thread);
    }
    /* Or the compiler, which sees no race, could answer from the first load. */
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    bool untouched = TMH_LOAD(thread, task, energy) == energy;
    TMH_STORE(thread, task, energy, 0);
    return untouched;
}

TMH_INLINE void taskqueue_bench_run(tmh_thread *thread, const taskqueue_state *pool,
                                    taskqueue_take *take, taskqueue_give_back *give_back)
{
    taskqueue_tally *tally = &pool->tallies[thread->id];
    while (tmh_running(thread)) {
        bool remote = percent_draw(&thread->random) < pool->remote_below;
        uint64_t home = remote ? tmh_random_below(&thread->random, pool->threads) : thread->id;
        /* Drawn apart: a lock on the queue that the block writes would shield that queue's tasks.
         */
        uint64_t lit = remote ? tmh_random_below(&thread->random, pool->threads) : thread->id;
        taskqueue_taken got = take(thread, pool);
        tally->steals += got.stolen;
        tally->intrusions += !taskqueue_absorb(thread, pool, got.task);
        give_back(thread, pool, pool->queues[home], pool->queues[lit], got.task);
        tally->turns++;
    }
}

#endif
