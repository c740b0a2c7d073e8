/* Strings. Each that is returned comes from malloc, and none is NULL. */
#ifndef HARNESS_UTIL_TEXT_H
#define HARNESS_UTIL_TEXT_H

#include <tmharness/base.h>

char *text_copy(const char *text);
char *text_format(const char *format, ...) TMH_PRINTF(1);

/* Adds to the end of a string from malloc, or starts one if *text is NULL. */
void text_append(char **text, const char *format, ...) TMH_PRINTF(2);

/* Cuts the blanks off both ends, in place, and returns the new start. */
char *text_trim(char *text);

bool text_starts_with(const char *text, const char *prefix);
bool text_ends_with(const char *text, const char *suffix);

/* Two lists that end with NULL, as one, which lasts until the program ends. */
const char **text_lists_join(const char *const *first, const char *const *second);

#endif
