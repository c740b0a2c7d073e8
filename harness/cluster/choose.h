/* Which records a merged run keeps. */
#ifndef HARNESS_CLUSTER_CHOOSE_H
#define HARNESS_CLUSTER_CHOOSE_H

#include "harness/results/ledger.h"

/* Keeps one record of each trial, and takes each native unit from the one host that has most of
 * its trials. Between equals, the first wins. Says what it dropped, and returns how many it kept.
 */
size_t choose_records(ledger *records);

#endif
