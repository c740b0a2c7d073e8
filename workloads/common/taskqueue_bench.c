#include "workloads/common/taskqueue_bench.h"

#include <inttypes.h>

#include "workloads/common/spacing.h"

void taskqueue_init(taskqueue_state *pool, tmh_thread *thread, const tmh_trial *trial,
                    size_t queue_size)
{
    uint64_t tasks_each = (uint64_t)tmh_option_int(trial->options, "tasks");
    *pool = (taskqueue_state){
        .queues = tmh_alloc_static(trial->threads * sizeof *pool->queues),
        .threads = trial->threads,
        .tasks = tasks_each * trial->threads,
        .size = (uint64_t)tmh_option_int(trial->options, "size"),
        .work = (uint64_t)tmh_option_int(trial->options, "work"),
        .remote_below = percent_threshold(tmh_option_real(trial->options, "remote")),
        .tallies = tmh_alloc_static(trial->threads * sizeof *pool->tallies),
    };
    size_t task_size = sizeof(taskqueue_task) + pool->size * sizeof(uint64_t);
    for (unsigned id = 0; id < pool->threads; id++) {
        pool->queues[id] = alloc_apart(thread, queue_size, "taskqueue_queue");
        for (uint64_t i = 0; i < tasks_each; i++)
            taskqueue_append(tmh_plain_tx(thread), pool->queues[id],
                             alloc_apart(thread, task_size, "taskqueue_task"));
    }
}

typedef struct {
    uint64_t tasks, energy;
} contents;

static bool add_queue(const taskqueue_state *pool, const taskqueue_queue *queue, contents *found,
                      tmh_error *error)
{
    const taskqueue_task *last = NULL;
    for (const taskqueue_task *task = queue->first; task; last = task, task = task->next) {
        if (++found->tasks > pool->tasks)
            return tmh_fail(error, "a task is queued twice");
        for (uint64_t i = 1; i < pool->size; i++)
            if (task->patches[i] != task->patches[0])
                return tmh_fail(error, "a task's patches differ: a private write was lost");
        found->energy += task->energy + task->patches[0];
    }
    return queue->last == last || tmh_fail(error, "a queue's tail is not its last task");
}

bool taskqueue_verify(tmh_thread *thread, void *state, tmh_answers *answers, tmh_error *error)
{
    const taskqueue_state *pool = state;
    taskqueue_tally sum = {0};
    contents found = {0};
    for (unsigned id = 0; id < pool->threads; id++) {
        sum.turns += pool->tallies[id].turns;
        sum.steals += pool->tallies[id].steals;
        sum.intrusions += pool->tallies[id].intrusions;
        if (!add_queue(pool, pool->queues[id], &found, error))
            return false;
    }
    tmh_answer(answers, "tasks_run", (double)sum.turns);
    tmh_answer(answers, "tasks_stolen", (double)sum.steals);

    if (sum.intrusions)
        return tmh_fail(error, "%" PRIu64 " times a task changed while it was private",
                        sum.intrusions);
    if (found.tasks != pool->tasks)
        return tmh_fail(error, "only %" PRIu64 " of %" PRIu64 " tasks are queued", found.tasks,
                        pool->tasks);
    return found.energy == 2 * sum.turns ||
           tmh_fail(error,
                    "the tasks hold %" PRIu64 " units, but the threads' tallies give %" PRIu64,
                    found.energy, 2 * sum.turns);
}
