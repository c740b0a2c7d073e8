/* The end of a run or a merge: the table, summary.csv, and the figures. */
#ifndef HARNESS_RUN_PRESENT_H
#define HARNESS_RUN_PRESENT_H

#include <tmharness/base.h>

/* Works from the folder's journal, so that a resumed or merged run shows just what an unbroken one
 * would. The caller holds the folder's lock. Returns the exit status. */
int present(const char *folder, size_t cell_count, bool with_plots);

/* Prints the error, and returns EXIT_FAILURE. */
int give_up(const tmh_error *error);

#endif
