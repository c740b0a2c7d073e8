/* `run --slurm`: the shards run as a job array, and are merged. */
#ifndef HARNESS_CLUSTER_SLURM_H
#define HARNESS_CLUSTER_SLURM_H

#include "harness/run/run.h"
#include "harness/util/arguments.h"

/* Lists end with NULL. */
typedef struct {
    run_request run;
    const char *source;           /* the experiment as given, before any machine resolves it */
    const char *const *arguments; /* of `run`, that give this experiment */
    unsigned task_count;
    const char **sbatch_options;
} slurm_request;

/* Fills in the task count and the options for sbatch. */
bool slurm_read_flags(slurm_request *request, const command_arguments *arguments,
                      const plan *experiment, tmh_error *error);

/* Returns the exit status. */
int slurm_run(const plan *experiment, const slurm_request *request);

/* Within a task, fails unless this is the experiment that was submitted. */
bool slurm_check_task(const char *source, tmh_error *error);

#endif
