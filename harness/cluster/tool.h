/* Running another program for its output. No shell is involved. */
#ifndef HARNESS_CLUSTER_TOOL_H
#define HARNESS_CLUSTER_TOOL_H

#include <tmharness/base.h>

/* The command ends with NULL, and its program is looked for on the PATH. Returns its standard
 * output, from malloc, and passes on its standard error. If it fails: NULL, and an error that
 * quotes the latter. */
char *tool_run(const char *const *command, tmh_error *error);

#endif
