/* A run's folder: claiming it, and writing files in it. */
#ifndef HARNESS_RESULTS_FOLDER_H
#define HARNESS_RESULTS_FOLDER_H

#include "harness/results/manifest.h"

/* Where --slurm keeps its tasks' shards and logs, within the run's folder. */
#define SLURM_FOLDER "slurm"
#define FOLDER_REMEDY "choose another --out, or add --fresh to move that run aside"

/* Makes the folder, or takes over one that a run of the same manifest left. With `fresh`, any
 * earlier run is moved aside. Returns a file that keeps other runs out until it is closed, or -1.
 */
int folder_claim(const char *folder, const run_manifest *manifest, bool fresh, tmh_error *error);

/* The steps of a claim. The marker is the file that folder_lock returns, or -1. folder_renew moves
 * any earlier run aside, and returns the marker to use from then on. */
int folder_lock(const char *folder, tmh_error *error);
int folder_renew(int marker, const char *folder, tmh_error *error);
bool folder_is_unused(const char *folder);
bool folder_is_stamped(int marker);
bool folder_stamp(int marker, const char *folder, const run_manifest *manifest, tmh_error *error);
bool folder_check(int marker, const char *folder, const run_manifest *wanted, tmh_error *error);

/* Reads a folder's manifest. Not for one that this process has locked: it would end the lock. */
bool folder_peek(const char *folder, run_manifest *manifest, tmh_error *error);

bool folder_has(const char *folder, const char *name);

/* Writes the whole file, or leaves what was there. */
bool folder_write(const char *folder, const char *name, const char *text, tmh_error *error);

/* The same, unless the file already holds the text. Another text is kept as NAME.old. */
bool folder_update(const char *folder, const char *name, const char *text, tmh_error *error);

/* Makes the names in it survive a power cut, where the file system can. */
void folder_sync(const char *folder);

/* All of it; false with errno set if not. */
bool write_text(int file, const char *text);

#endif
