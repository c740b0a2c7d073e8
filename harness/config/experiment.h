/* From an experiment, as a tree of YAML, to its plan. */
#ifndef HARNESS_CONFIG_EXPERIMENT_H
#define HARNESS_CONFIG_EXPERIMENT_H

#include "harness/config/yaml_node.h"
#include "harness/plan/plan.h"

/* The file's tree, which is a map, with its parts flattened and the file's name as its `name` if
 * it has none; or NULL. */
const yaml_node *experiment_read_file(const char *path, tmh_error *error);

/* Adds the experiment's plugins to the catalog, which must outlive the plan. */
bool experiment_plan(const yaml_node *root, tmh_catalog *catalog, plan *experiment,
                     tmh_error *error);

#endif
