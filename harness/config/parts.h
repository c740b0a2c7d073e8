/* An experiment's `parts`: experiments within it, written in place or kept in other files. */
#ifndef HARNESS_CONFIG_PARTS_H
#define HARNESS_CONFIG_PARTS_H

#include "harness/config/yaml_node.h"

/* The same experiment with one flat list of parts, each holding the keys that it inherits. Only the
 * name, the description and everyone's plugins, figures and claims stay at the top. An experiment
 * without parts is returned as it is. NULL on failure. */
const yaml_node *parts_flatten(const yaml_node *root, tmh_error *error);

/* The list of a flattened experiment's parts, with the keys that flags have since put at its top.
 * An experiment without parts is its own only part. */
const yaml_node *parts_with_flags(const yaml_node *root);

#endif
