/* Each task reads the experiment for itself, so `threads: cores` and the like mean the node's. The
 * plan made here only names the folder and counts the units. */
#include "harness/cluster/slurm.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/cluster/merge.h"
#include "harness/cluster/tasks.h"
#include "harness/cluster/tool.h"
#include "harness/results/folder.h"
#include "harness/util/alloc.h"
#include "harness/util/paths.h"
#include "harness/util/text.h"

#define SOURCE_VARIABLE "TMH_SUBMITTED"
#define SCRIPT_FILE "task.sh"

enum {
    DEFAULT_MAX_TASKS = 8
};

/* Users' text reaches it only as arguments. */
static const char script[] =
    "#!/bin/sh\n"
    "# Usage: " SCRIPT_FILE " CURRENT_FOLDER SHARDS_FOLDER TASKS DIGEST PROGRAM ARGUMENT...\n"
    "exec >>\"$2/task-$SLURM_ARRAY_TASK_ID.log\" 2>&1\n"
    "cd \"$1\" || exit\n"
    "out=$2/shard-$SLURM_ARRAY_TASK_ID shard=$SLURM_ARRAY_TASK_ID/$3 program=$5\n"
    "export " SOURCE_VARIABLE "=\"$4\"\n"
    "shift 5\n"
    "exec \"$program\" run --shard=\"$shard\" --out=\"$out\" \"$@\"\n";

static const char *digest_of(const char *text)
{
    return keep(text_format("%016" PRIx64, identity_of_text(text)));
}

bool slurm_check_task(const char *source, tmh_error *error)
{
    const char *submitted = getenv(SOURCE_VARIABLE);
    return !submitted || strcmp(submitted, digest_of(source)) == 0 ||
           tmh_fail(error, "the experiment file has changed since this task was submitted; "
                           "undo the change, or submit it as a new run");
}

bool slurm_read_flags(slurm_request *request, const command_arguments *arguments,
                      const plan *experiment, tmh_error *error)
{
    const char **next = request->sbatch_options =
        keep_alloc(arguments->flag_count + 1, sizeof *next);
    for (size_t i = 0; i < arguments->flag_count; i++) {
        if (strcmp(arguments->flags[i].name, "sbatch") != 0)
            continue;
        *next = keep(queue_option(arguments->flags[i].value, error));
        if (!*next++)
            return false;
    }
    const char *count = arguments_get(arguments, "slurm-tasks");
    size_t units = shard_count_units(experiment);
    request->task_count = units < DEFAULT_MAX_TASKS ? (unsigned)units : DEFAULT_MAX_TASKS;
    return !count || shard_parse_count(count, &request->task_count) ||
           tmh_fail(error, "--slurm-tasks %s: give a whole number from 1 to %d", count, MAX_SHARDS);
}

/* It depends on the folder alone, so the queue shows whether any task may still write there. */
static const char *job_name_for(const char *out)
{
    return keep(text_format("tmharness-%s", digest_of(keep(path_absolute(out)))));
}

static bool check_idle(const char *out, tmh_error *error)
{
    queue_state queue;
    return queue_look(job_name_for(out), &queue, error) &&
           (!queue.tasks.count ||
            tmh_fail(error,
                     "Slurm still has tasks of an earlier run in %s; wait for them, or stop them: "
                     "scancel --name=%s",
                     out, job_name_for(out)));
}

/* Returns the locked marker of a folder that is unused, or that --slurm has used before; or -1. */
static int claim_out(const char *out, bool fresh, tmh_error *error)
{
    int marker = folder_lock(out, error);
    if (marker < 0)
        return -1;
    if (!fresh && folder_has(out, SLURM_FOLDER))
        return marker;
    if (!fresh && !folder_is_unused(out))
        tmh_fail(error, "%s holds a run that --slurm did not start; " FOLDER_REMEDY, out);
    else if (check_idle(out, error))
        return folder_renew(marker, out, error);
    close(marker);
    return -1;
}

/* The tasks' folder has a manifest of its own, for what was submitted. */
static bool check_submission(int marker, const char *folder, const run_manifest *submission,
                             tmh_error *error)
{
    if (folder_is_unused(folder))
        return folder_stamp(marker, folder, submission, error);
    run_manifest earlier;
    if (!folder_peek(folder, &earlier, error))
        return false;
    const char *difference = manifest_difference(&earlier, submission);
    if (difference)
        return tmh_fail(error, "%s holds a run with a different %s; " FOLDER_REMEDY, folder,
                        difference);
    return earlier.shard.count == submission->shard.count ||
           tmh_fail(error, "%s holds a run with --slurm-tasks %u; give the same, " FOLDER_REMEDY,
                    folder, earlier.shard.count);
}

static bool prepare_tasks(const char *folder, const run_manifest *submission, tmh_error *error)
{
    int marker = folder_lock(folder, error);
    if (marker < 0)
        return false;
    bool same = check_submission(marker, folder, submission, error);
    close(marker);
    return same && folder_write(folder, SCRIPT_FILE, script, error);
}

static task_array describe_tasks(const char *out, const slurm_request *request)
{
    const char *folder = keep(path_join(keep(path_absolute(out)), SLURM_FOLDER));
    const char *const *start =
        TMH_CHOICES(keep(path_join(folder, SCRIPT_FILE)), keep(path_absolute(".")), folder,
                    keep(text_format("%u", request->task_count)), digest_of(request->source),
                    keep(path_absolute("/proc/self/exe")));
    return (task_array){job_name_for(out), folder, request->task_count, request->sbatch_options,
                        text_lists_join(start, request->arguments)};
}

static int run_and_merge(int marker, const char *out, const task_array *array,
                         const plan *experiment, bool with_plots)
{
    bool all_finished = tasks_see_through(array);
    const char **shards = keep_alloc(array->task_count + 1, sizeof *shards), **next = shards;
    for (unsigned task = 1; task <= array->task_count; task++) {
        const char *shard = keep(task_shard_folder(array, task));
        if (folder_peek(shard, &(run_manifest){0}, &(tmh_error){0}))
            *next++ = shard;
    }
    int status = *shards ? merge_into(marker, out, shards, experiment->resolved_yaml, with_plots)
                         : EXIT_FAILURE;
    if (status == EXIT_BAD_INPUT)
        fprintf(stderr,
                "The shards are safe in %s. To run one again, move its folder away and repeat the "
                "command; --sbatch constraint=FEATURE keeps to nodes of one kind.\n",
                array->folder);
    if (!all_finished)
        fprintf(stderr, "The same command, less any --fresh, submits the lost tasks again.\n");
    return status || !all_finished ? EXIT_FAILURE : EXIT_SUCCESS;
}

int slurm_run(const plan *experiment, const slurm_request *request)
{
    tmh_error error;
    run_guard_files();
    if (!keep(tool_run(TMH_CHOICES("sbatch", "--version"), &error)))
        return refuse("%s\n--slurm needs a working Slurm client; without one, use --shard and the "
                      "merge command",
                      error.message);

    run_manifest submission = {identity_of(experiment, NULL), .shard.count = request->task_count};
    submission.identity.digests[IDENTITY_CONFIG] = identity_of_text(request->source);
    const char *out =
        request->run.out ?: keep(identity_folder(&submission.identity, experiment->name));
    int marker = queue_prepare(&error) ? claim_out(out, request->run.fresh, &error) : -1;
    if (marker < 0)
        return refuse("%s", error.message);
    task_array array = describe_tasks(out, request);
    int status = prepare_tasks(array.folder, &submission, &error)
                     ? run_and_merge(marker, out, &array, experiment, !request->run.no_plots)
                     : refuse("%s", error.message);
    close(marker);
    return status;
}
