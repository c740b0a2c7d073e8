#include "harness/measure/system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "harness/util/text.h"

static char *value_on(char *line, const char *key)
{
    if (!key)
        return line;
    char *colon = strchr(line, ':');
    if (!colon)
        return NULL;
    *colon = '\0';
    return strcmp(text_trim(line), key) == 0 ? colon + 1 : NULL;
}

char *system_field(const char *path, const char *key)
{
    FILE *stream = fopen(path, "re");
    if (!stream)
        return NULL;
    char *line = NULL, *value = NULL;
    size_t capacity = 0;
    while (!value && getline(&line, &capacity, stream) > 0)
        value = value_on(line, key);
    value = value ? text_copy(text_trim(value)) : NULL;
    free(line);
    fclose(stream);
    return value;
}

char *system_cpu_model(void)
{
    /* x86, POWER and Arm each have their own name for it. */
    return system_field("/proc/cpuinfo", "model name")
               ?: system_field("/proc/cpuinfo", "cpu") ?: system_field("/proc/cpuinfo", "CPU part");
}

char *system_host_name(void)
{
    struct utsname names = {0};
    uname(&names);
    return text_copy(names.nodename);
}
