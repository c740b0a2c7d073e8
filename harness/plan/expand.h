/* From lists of algorithms, workloads and thread counts to cells, and trials in their order. */
#ifndef HARNESS_PLAN_EXPAND_H
#define HARNESS_PLAN_EXPAND_H

#include "harness/plan/plan.h"

enum {
    PLAN_MAX_TRIALS = 1000000
};

typedef struct {
    plan_choice *items;
    size_t count;
} plan_choices;

/* Every algorithm on every workload at every thread count, under one set of settings. */
typedef struct {
    plan_settings settings;
    const unsigned *threads;
    size_t thread_count;
    plan_choices algorithms, workloads;
    const plan_choice *host; /* `seq`, if a workload is hand-crafted */
} plan_part;

/* Fills in the plan's cells and trials, which point into the parts. Fails past the limit,
 * or if two parts disagree about what a label means. */
bool plan_expand(plan *experiment, const plan_part *parts, size_t part_count, tmh_error *error);

/* The real time of a trial's warm-up and timed region; 0 where that is not known beforehand. */
uint64_t plan_timed_ns(const plan_cell *cell);

/* Why the cell cannot run, or NULL. */
const char *plan_skip_reason(const plan_cell *cell);

/* Whether they are one plugin with the same options, whatever their labels. */
bool plan_same_choice(const plan_choice *first, const plan_choice *second);

/* The name of its curve, from malloc: the options that end its label name its panel instead. */
char *plan_hand_crafted_label(const plan_choice *workload);

static inline bool plan_is_hand_crafted(const plan_choice *workload)
{
    return workload->plugin->workload->rival_of != NULL;
}

#endif
