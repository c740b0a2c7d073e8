/* Anyone's text and numbers, made safe for JSON and for a terminal. */
#ifndef HARNESS_RESULTS_VALUES_H
#define HARNESS_RESULTS_VALUES_H

#include <jansson.h>
#include <tmharness/base.h>

/* A byte that is not UTF-8 becomes \xNN. NULL becomes null. */
json_t *json_text(const char *text);
/* The same for a string from malloc, which it frees. */
json_t *json_take_text(char *text);
/* An integer if it is one, and null if it is not finite. */
json_t *json_figure(double number);

/* Adds a member, taking over the value. The name may be any bytes. */
void json_put(json_t *object, const char *name, json_t *value);

/* A member's text, or "" if it has none; and its number, or NAN. */
const char *json_text_at(const json_t *object, const char *name);
double json_number_at(const json_t *object, const char *name);

/* Whether two objects have the same text as their member of that name. */
bool json_same_text(const json_t *first, const json_t *second, const char *name);

/* These come from malloc. The first ends with a newline; the second also escapes control codes. */
char *json_to_text(const json_t *value, size_t flags);
char *printable(const char *text);

/* The columns that UTF-8 text takes on a terminal. */
size_t text_width(const char *text);

#endif
