#include "harness/util/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/util/alloc.h"

static char *formatted(const char *format, va_list arguments)
{
    char *text;
    return must_have(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *text_copy(const char *text)
{
    return must_have(strdup(text));
}

char *text_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = formatted(format, arguments);
    va_end(arguments);
    return text;
}

void text_append(char **text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *tail = formatted(format, arguments);
    va_end(arguments);

    size_t length = *text ? strlen(*text) : 0, added = strlen(tail) + 1;
    *text = must_resize(*text, length + added, 1);
    memcpy(*text + length, tail, added);
    free(tail);
}

char *text_trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    for (size_t length = strlen(text); length && isspace((unsigned char)text[length - 1]);)
        text[--length] = '\0';
    return text;
}

bool text_starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_ends_with(const char *text, const char *suffix)
{
    size_t length = strlen(text), wanted = strlen(suffix);
    return length >= wanted && strcmp(text + length - wanted, suffix) == 0;
}

const char **text_lists_join(const char *const *first, const char *const *second)
{
    size_t first_count = 0, second_count = 0;
    while (first[first_count])
        first_count++;
    while (second[second_count])
        second_count++;
    const char **both = keep_alloc(first_count + second_count + 1, sizeof *both);
    memcpy(mempcpy(both, first, first_count * sizeof *both), second, second_count * sizeof *both);
    return both;
}
