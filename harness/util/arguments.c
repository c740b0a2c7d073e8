#include "harness/util/arguments.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tmharness/options.h>

#include "harness/util/alloc.h"
#include "harness/util/text.h"

int refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    return EXIT_BAD_INPUT;
}

static TMH_NORETURN void exit_with_help(const command_syntax *syntax)
{
    printf("Usage: %s %s\n", program_invocation_short_name, syntax->usage);
    for (const command_flag *flag = syntax->flags; flag && flag->name; flag++) {
        char *form = keep(text_format("%s %s", flag->name, flag->value ? flag->value : ""));
        for (char *letter = form; *letter != ' '; letter++)
            if (*letter == '_')
                *letter = '-';
        printf("%s  --%-20s %s\n", flag == syntax->flags ? "\n" : "", form, flag->help);
    }
    exit(EXIT_SUCCESS);
}

static TMH_NORETURN void exit_with_error(const char *command, const char *message)
{
    const char *program = program_invocation_short_name;
    exit(refuse("%s %s: %s\nSee %s %s --help.", program, command, message, program, command));
}

static const command_flag *find_flag(const command_flag *flags, const char *argument,
                                     tmh_error *error)
{
    const char *name = keep(text_format("%.*s", (int)strcspn(argument, "="), argument));
    size_t count = 0;
    while (flags && flags[count].name)
        count++;
    const char **known = keep_alloc(count, sizeof *known);
    for (size_t i = 0; i < count; i++) {
        known[i] = keep(text_format("--%s", flags[i].name));
        if (tmh_same_name(known[i], name))
            return &flags[i];
    }
    tmh_fail_unknown(error, "option", name, known, count);
    return NULL;
}

/* Moves `next` past the flag and its value. */
static bool read_flag(char ***next, const command_flag *flags, given_flag *given, tmh_error *error)
{
    const char *argument = *(*next)++, *equals = strchr(argument, '=');
    const command_flag *flag = find_flag(flags, argument, error);
    if (!flag)
        return false;
    *given = (given_flag){flag->name, ""};
    if (!flag->value)
        return !equals || tmh_fail(error, "--%s takes no value", flag->name);
    if (equals)
        given->value = equals + 1;
    else if (**next && !text_starts_with(**next, "--"))
        given->value = *(*next)++;
    return given->value[0] || tmh_fail(error, "--%s needs a value: %s", flag->name, flag->value);
}

command_arguments arguments_read(int argc, char **argv, const command_syntax *syntax)
{
    command_arguments found = {.flags = keep_alloc(argc, sizeof *found.flags),
                               .words = keep_alloc(argc, sizeof *found.words)};
    tmh_error error;
    bool only_words = false;
    for (char **next = argv + 1; *next;) {
        if (only_words || (*next)[0] != '-' || !(*next)[1])
            found.words[found.word_count++] = *next++;
        else if (strcmp(*next, "--") == 0)
            only_words = *next++;
        else if (strcmp(*next, "--help") == 0 || strcmp(*next, "-h") == 0)
            exit_with_help(syntax);
        else if (!read_flag(&next, syntax->flags, &found.flags[found.flag_count++], &error))
            exit_with_error(argv[0], error.message);
    }
    if (found.word_count < syntax->min_words)
        exit_with_error(argv[0],
                        keep(text_format("too few arguments; the form is: %.*s",
                                         (int)strcspn(syntax->usage, "\n"), syntax->usage)));
    if (found.word_count > syntax->max_words)
        exit_with_error(argv[0], keep(text_format("unexpected argument \"%s\"",
                                                  found.words[syntax->max_words])));
    return found;
}

const char *arguments_get(const command_arguments *arguments, const char *flag)
{
    for (size_t i = arguments->flag_count; i--;)
        if (strcmp(arguments->flags[i].name, flag) == 0)
            return arguments->flags[i].value;
    return NULL;
}
