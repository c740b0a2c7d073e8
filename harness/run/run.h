/* Running a plan, and the commands that look at the machine or at finished runs. */
#ifndef HARNESS_RUN_RUN_H
#define HARNESS_RUN_RUN_H

#include "harness/plan/shard.h"

typedef struct {
    const char *out; /* the folder; NULL for one under results/, named by a digest */
    bool fresh;
    bool no_plots;
    plan_shard shard;
} run_request;

/* Runs the trials that the folder lacks, prints the table, and returns the exit status. It makes
 * the checks of run_check_plan itself. */
int run_experiment(const plan *experiment, const run_request *request);

/* Checks what depends on this machine: pin lists and counter names. On failure error->option is
 * "pin" or "counters". */
bool run_check_plan(const plan *experiment, tmh_error *error);

/* Call it before opening any file of results. */
void run_guard_files(void);

/* argv[0] is the command's name. Each returns the exit status. */
int command_doctor(int argc, char **argv);
int command_plot(int argc, char **argv);
int command_compare(int argc, char **argv);

#endif
