#include "harness/run/needs.h"

#include <stdlib.h>
#include <string.h>

#include "harness/util/alloc.h"

static const counter_set *resolve_settings(const topology *host, const plan_settings *settings,
                                           tmh_error *error)
{
    counter_set *set = keep_alloc(1, sizeof *set);
    bool resolved = settings->engine == ENGINE_SIM ||
                    (topology_check_pins(host, settings, error) &&
                     counters_choose(set, settings->counters, settings->counter_count, error));
    return resolved ? set : NULL;
}

bool needs_resolve(plan_needs *needs, const plan *experiment, tmh_error *error)
{
    const plan_cell *cells = experiment->cells;
    *needs = (plan_needs){experiment, topology_get(error),
                          keep_alloc(experiment->cell_count, sizeof *needs->counters),
                          keep_alloc(experiment->cell_count, sizeof *needs->inputs)};
    if (!needs->host)
        return false;
    for (size_t i = 0; i < experiment->cell_count; i++) {
        bool as_before = i && cells[i].settings == cells[i - 1].settings;
        needs->counters[i] = as_before ? needs->counters[i - 1]
                                       : resolve_settings(needs->host, cells[i].settings, error);
        if (!needs->counters[i])
            return false;
    }
    return true;
}

static bool same_workload(const plan_choice *first, const plan_choice *second)
{
    if (first->plugin != second->plugin)
        return false;
    for (size_t i = 0; first->options.table && first->options.table[i].name; i++) {
        const tmh_value *a = &first->options.values[i], *b = &second->options.values[i];
        if (a->is_set != b->is_set || a->number != b->number ||
            strcmp(a->text ?: "", b->text ?: "") != 0)
            return false;
    }
    return true;
}

typedef struct {
    const plan_choice *workload;
    const void *input;
} prepared;

/* The newest is tried first, since neighbouring trials mostly share their workload. */
static const void *input_for(const plan_choice *workload, prepared *done, size_t *count,
                             tmh_error *error)
{
    for (size_t i = *count; i-- > 0;)
        if (same_workload(done[i].workload, workload))
            return done[i].input;
    tmh_fail(error, "it could not prepare its input");
    const void *input = workload->plugin->workload->prepare(&workload->options, error);
    if (!input)
        tmh_fail(error, "%s: %s", workload->label, error->message);
    done[(*count)++] = (prepared){workload, input};
    return input;
}

bool needs_prepare(plan_needs *needs, tmh_error *error)
{
    const plan *experiment = needs->experiment;
    prepared *done = must_alloc(experiment->cell_count, sizeof *done);
    size_t count = 0;
    bool ready = true;
    for (size_t i = 0; ready && i < experiment->trial_count; i++) {
        const plan_cell *cell = experiment->trials[i].cell;
        const void **input = &needs->inputs[cell - experiment->cells];
        if (*input || cell->skip_reason || !cell->workload->plugin->workload->prepare)
            continue;
        *input = input_for(cell->workload, done, &count, error);
        ready = *input != NULL;
    }
    free(done);
    return ready;
}

trial_job needs_job(const plan_needs *needs, const plan_trial *trial)
{
    size_t index = trial->cell - needs->experiment->cells;
    return (trial_job){.spec = {trial->cell, trial->seed, needs->inputs[index]},
                       .number = trial->trial,
                       .cell_index = index,
                       .host = needs->host,
                       .counters = needs->counters[index]};
}
