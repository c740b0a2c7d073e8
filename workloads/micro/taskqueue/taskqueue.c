#include "workloads/common/sources.h"
#include "workloads/common/taskqueue_bench.h"

TMH_RUN_FUNCTION(taskqueue);

static unsigned needs(const tmh_options *options)
{
    return TMH_PRIVATIZATION_SAFE;
}

static void *setup(tmh_thread *thread, tmh_trial *trial)
{
    taskqueue_state *pool = tmh_alloc_static(sizeof *pool);
    taskqueue_init(pool, thread, trial, sizeof(taskqueue_queue));
    return pool;
}

static const tmh_option options[] = {TASKQUEUE_OPTIONS, {0}};

TMH_WORKLOAD = {
    .abi_version = TMH_ABI_VERSION,
    .name = "taskqueue",
    .summary = "tasks privatized from work-stealing queues: a stand-in for radiosity",
    .source = SOURCE_NI,
    .options = options,
    .needs = needs,
    .setup = setup,
    .run = TMH_RUN(taskqueue),
    .verify = taskqueue_verify,
};
