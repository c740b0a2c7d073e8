/* `merge`: the shards of one run, joined into a folder that is like an undivided run's. */
#ifndef HARNESS_CLUSTER_MERGE_H
#define HARNESS_CLUSTER_MERGE_H

#include <tmharness/base.h>

int command_merge(int argc, char **argv);

/* The same into a folder that the caller has locked, and that is not among the inputs. These end
 * with NULL, and there is at least one. The figures and claims are those of `declaring`, a
 * resolved config; if that is NULL, the folder's own or the first input's. Returns the exit status.
 */
int merge_into(int marker, const char *out, const char *const *inputs, const char *declaring,
               bool with_plots);

#endif
