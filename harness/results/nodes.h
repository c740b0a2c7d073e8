/* nodes.json: the machines that have worked on a run that is divided into shards. It is a list of
 * {"shard": "I/N" or null, "host": NAME, "machine": what machine.json would hold}. */
#ifndef HARNESS_RESULTS_NODES_H
#define HARNESS_RESULTS_NODES_H

#include <jansson.h>

#include "harness/plan/shard.h"

#define NODES_FILE "nodes.json"

/* Adds a node to the list, unless it has that shard on that host. `host` may be NULL. */
void nodes_add(json_t *nodes, plan_shard shard, const char *host, json_t *machine);

/* Likewise for each node that the folder lists; for a run that was never divided, its one machine.
 */
bool nodes_read(json_t *nodes, const char *folder, tmh_error *error);
bool nodes_write(const json_t *nodes, const char *folder, tmh_error *error);

/* All zeros if the node did not run a shard. */
plan_shard node_shard(const json_t *node);

/* The first node's machine, with the warnings of them all and one for each way that they differ. */
json_t *nodes_common_machine(const json_t *nodes);

#endif
