/* A run's folder: claiming it, and writing files in it. */
#ifndef HARNESS_RESULTS_FOLDER_H
#define HARNESS_RESULTS_FOLDER_H

#include "harness/results/identity.h"

/* Makes the folder, or takes over one that a run of the same identity left. With `fresh`, any
 * earlier run is moved aside. Returns a file that keeps other runs out until it is closed, or -1.
 */
int folder_claim(const char *folder, const run_identity *identity, bool fresh, tmh_error *error);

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
