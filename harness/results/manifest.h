/* What a run's folder is for: enough to resume it safely, and to merge it without its plan. */
#ifndef HARNESS_RESULTS_MANIFEST_H
#define HARNESS_RESULTS_MANIFEST_H

#include "harness/plan/shard.h"
#include "harness/results/identity.h"

typedef struct {
    run_identity identity;
    size_t cells, trials; /* of the whole plan */
    plan_shard shard;
    size_t share; /* the trials that belong in this folder */
} run_manifest;

/* From malloc. */
char *manifest_text(const run_manifest *manifest);
bool manifest_parse(const char *text, run_manifest *manifest);

/* What keeps the two runs' trials apart, such as "build"; or NULL. Shards are not compared. */
const char *manifest_difference(const run_manifest *a, const run_manifest *b);

#endif
