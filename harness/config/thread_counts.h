/* The `threads` key: counts, ranges such as 1..8, and the words `cores` and `max`. */
#ifndef HARNESS_CONFIG_THREAD_COUNTS_H
#define HARNESS_CONFIG_THREAD_COUNTS_H

#include "harness/config/yaml_node.h"
#include "harness/plan/expand.h"

typedef struct {
    unsigned cores, hardware_threads;
    unsigned most; /* that may be asked for; at most TMH_MAX_THREADS */
} thread_limits;

/* Gives the part its counts, ascending and each once. NULL stands for the default. */
bool thread_counts_read(const yaml_node *node, thread_limits limits, plan_part *part,
                        tmh_error *error);

/* Drops the part's counts above the node's, which it gives as `cap`. That may leave none. */
bool thread_counts_cap(const yaml_node *node, thread_limits limits, plan_part *part, unsigned *cap,
                       tmh_error *error);

#endif
