/* An experiment's `figures` and `claims`. They are checked here, before any trial runs, and written
 * out in full for plots/declared.py, which reads that one form. */
#ifndef HARNESS_CONFIG_DECLARED_H
#define HARNESS_CONFIG_DECLARED_H

#include "harness/config/yaml_node.h"
#include "harness/plan/expand.h"

/* `maps` lists what each of the parts was read from. Adds to `resolved` whichever keys root has. */
bool declared_read(const yaml_node *root, const yaml_node *maps, const plan_part *parts,
                   yaml_node *resolved, tmh_error *error);

#endif
