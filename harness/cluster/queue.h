/* All that is said to Slurm: sbatch to submit tasks, and squeue to see which it still has. */
#ifndef HARNESS_CLUSTER_QUEUE_H
#define HARNESS_CLUSTER_QUEUE_H

#include "harness/plan/shard.h"

/* Tasks are numbered from 1, as their shards are. */
typedef struct {
    bool has[MAX_SHARDS + 1];
    unsigned count;
} task_set;

typedef struct {
    task_set tasks; /* that have not ended */
    unsigned running;
    char wait_reason[80]; /* of a pending task */
} queue_state;

void task_set_add(task_set *set, unsigned task);

/* A user's NAME=VALUE or --NAME=VALUE as an argument for sbatch, from malloc; or NULL if it is not
 * an option, or one that the tasks depend on. */
char *queue_option(const char *text, tmh_error *error);

/* Drops the variables that would make squeue hide tasks; fails for those that cannot be dropped. */
bool queue_prepare(tmh_error *error);

/* Looks at this user's jobs of that name. */
bool queue_look(const char *job_name, queue_state *state, tmh_error *error);

/* Each task runs `command`, which starts with a script. What Slurm says of a task, such as that its
 * time is up, is added to its queue_log. Both lists end with NULL. Returns the job's number, or 0.
 */
unsigned long queue_submit(const char *job_name, const task_set *tasks, const char *folder,
                           const char *const *options, const char *const *command,
                           tmh_error *error);

/* From malloc. */
char *queue_log(const char *folder, unsigned task);

#endif
