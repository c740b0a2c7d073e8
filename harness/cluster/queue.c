#include "harness/cluster/queue.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/cluster/tool.h"
#include "harness/util/alloc.h"
#include "harness/util/text.h"

#define OTHER_CLUSTER "to use another cluster, set SLURM_CLUSTERS, which squeue reads too"

static const char *const reserved_options[] = {
    "array",  "chdir",         "error",    "exclusive", "job-name", "nodes", "open-mode",
    "output", "oversubscribe", "parsable", "test-only", "wait",     "wrap",
};

void task_set_add(task_set *set, unsigned task)
{
    set->count += !set->has[task];
    set->has[task] = true;
}

char *queue_option(const char *text, tmh_error *error)
{
    const char *option = text_starts_with(text, "--") ? text + 2 : text;
    size_t length = strspn(option, "abcdefghijklmnopqrstuvwxyz-");
    bool good = (length > 1 && *option != '-' && (!option[length] || option[length] == '=')) ||
                tmh_fail(error, "give one option by its long name, such as partition=batch");
    /* sbatch takes any start of a name for the name. */
    for (size_t i = 0; good && i < TMH_COUNT_OF(reserved_options); i++)
        if (strncmp(option, reserved_options[i], length) == 0)
            good = tmh_fail(error, "--slurm decides sbatch's --%s itself", reserved_options[i]);
    if (good && strncmp(option, "clusters", length) == 0)
        good = tmh_fail(error, OTHER_CLUSTER);
    if (good)
        return text_format("--%s", option);
    tmh_fail(error, "--sbatch %s: %s", text, error->message);
    return NULL;
}

bool queue_prepare(tmh_error *error)
{
    for (char **variable = environ; *variable;) {
        if (text_starts_with(*variable, "SQUEUE_") && strchr(*variable, '=')) {
            unsetenv(keep(text_format("%.*s", (int)strcspn(*variable, "="), *variable)));
            variable = environ;
        } else {
            variable++;
        }
    }
    unsetenv("SBATCH_WAIT");
    unsetenv("SBATCH_ERROR");
    return !getenv("SBATCH_CLUSTERS") || tmh_fail(error, "unset SBATCH_CLUSTERS; " OTHER_CLUSTER);
}

/* "TASK STATE REASON". With several clusters, squeue also prints their names. */
static void read_queue_line(char *line, queue_state *state)
{
    const char *number = strsep(&line, " "), *phase = strsep(&line, " ");
    unsigned task;
    if (!phase || !shard_parse_count(number, &task))
        return;
    task_set_add(&state->tasks, task);
    if (strcmp(phase, "PENDING") != 0)
        state->running++;
    else if (line && strcmp(line, "None") != 0)
        snprintf(state->wait_reason, sizeof state->wait_reason, "%s", line);
}

bool queue_look(const char *job_name, queue_state *state, tmh_error *error)
{
    char *name = text_format("--name=%s", job_name), *user = text_format("--user=%u", getuid());
    char *listing = tool_run(
        TMH_CHOICES("squeue", "--noheader", "--all", "--array", "--format=%K %T %r", name, user),
        error);
    *state = (queue_state){0};
    for (char *rest = listing; rest;)
        read_queue_line(text_trim(strsep(&rest, "\n")), state);
    bool answered = listing != NULL;
    free(listing);
    free(name);
    free(user);
    return answered;
}

static const char *array_option(const task_set *tasks)
{
    char *option = NULL;
    for (unsigned first = 1; first <= MAX_SHARDS; first++) {
        if (!tasks->has[first] || tasks->has[first - 1])
            continue;
        unsigned last = first;
        while (last < MAX_SHARDS && tasks->has[last + 1])
            last++;
        text_append(&option, "%s%u", option ? "," : "--array=", first);
        if (last > first)
            text_append(&option, "-%u", last);
    }
    return keep(option);
}

/* Slurm expands % in the path, and with a \ there it would not expand the task's number. */
static const char *output_option(const char *folder)
{
    if (strchr(folder, '\\'))
        return "--output=/dev/null";
    char *option = text_copy("--output=");
    for (; *folder; folder++)
        text_append(&option, "%s%c", *folder == '%' ? "%" : "", *folder);
    text_append(&option, "/task-%%a.log");
    return keep(option);
}

unsigned long queue_submit(const char *job_name, const task_set *tasks, const char *folder,
                           const char *const *options, const char *const *command, tmh_error *error)
{
    const char *const *own = TMH_CHOICES(
        "--parsable", "--exclusive", "--nodes=1", output_option(folder), "--open-mode=append",
        keep(text_format("--job-name=%s", job_name)), array_option(tasks));
    const char **words = text_lists_join(text_lists_join(TMH_CHOICES("sbatch"), options),
                                         text_lists_join(own, command));
    char *answer = keep(tool_run(words, error));
    if (!answer)
        return 0;
    /* A site's wrapper may print more before the number. */
    answer = text_trim(answer);
    const char *last_line = strrchr(answer, '\n') ? strrchr(answer, '\n') + 1 : answer;
    unsigned long job = isdigit((unsigned char)*last_line) ? strtoul(last_line, NULL, 10) : 0;
    if (!job)
        tmh_fail(error, "sbatch printed \"%.200s\" in place of a job's number", answer);
    return job;
}

char *queue_log(const char *folder, unsigned task)
{
    return text_format("%s/task-%u.log", folder, task);
}
