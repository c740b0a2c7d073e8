/* Resuming a divided run on another machine, without comparing one machine's cells with another's.
 */
#ifndef HARNESS_RUN_HANDOVER_H
#define HARNESS_RUN_HANDOVER_H

#include "harness/plan/plan.h"

/* Sets aside the records of each native unit that another host left unfinished, so that all of it
 * runs here. It replaces the journal, which must not be open. */
bool hand_over(const plan *experiment, const char *folder, tmh_error *error);

#endif
