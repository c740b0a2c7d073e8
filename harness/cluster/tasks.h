/* Seeing a job array through: task I runs shard I, and is submitted again if it ends unfinished.
 * What is known of a task is only what the queue and its folder say, so any later command can take
 * over. */
#ifndef HARNESS_CLUSTER_TASKS_H
#define HARNESS_CLUSTER_TASKS_H

#include "harness/cluster/queue.h"

typedef struct {
    const char *job_name;
    const char *folder; /* absolute; it holds the shards and the logs */
    unsigned task_count;
    const char *const *options, *const *command; /* as for queue_submit */
} task_array;

/* From malloc. */
char *task_shard_folder(const task_array *array, unsigned task);

/* Returns once every task has finished, or has been reported as lost: true if none was. Exits with
 * a message if Slurm cannot be used, or on Ctrl-C, which leaves the tasks running. */
bool tasks_see_through(const task_array *array);

#endif
