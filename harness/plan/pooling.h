/* Making one list of the cells of several parts. */
#ifndef HARNESS_PLAN_POOLING_H
#define HARNESS_PLAN_POOLING_H

#include "harness/plan/plan.h"

/* Brings the cells of each workload and machine together, by thread count, and keeps one of each
 * cell that several parts ask for. Fails where results would share a label but not a meaning. */
bool plan_pool_cells(plan_cell *cells, size_t *count, tmh_error *error);

/* Whether two cells show the same workload on the same machine. */
bool plan_same_panel(const plan_cell *first, const plan_cell *second);

#endif
