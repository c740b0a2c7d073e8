#include "harness/cluster/tasks.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "harness/results/folder.h"
#include "harness/results/ledger.h"
#include "harness/results/values.h"
#include "harness/util/alloc.h"
#include "harness/util/arguments.h"
#include "harness/util/paths.h"
#include "harness/util/text.h"

enum {
    MAX_ATTEMPTS = 3,
    MAX_SILENT_LOOKS = 20,
    SHORTEST_PAUSE_MS = 250,
    LONGEST_PAUSE_MS = 30 * 1000,
    LARGEST_LOG = 1 << 26,
    EXIT_SIGNAL_BASE = 128,
};

typedef struct {
    const task_array *array;
    task_set finished, lost;
    unsigned attempts[MAX_SHARDS + 1];
    bool has_started; /* some task has been seen in the queue, or put there */
    uint64_t start_time;
    char *last_progress;
} watch;

static const int stopping_signals[] = {SIGINT, SIGTERM, SIGHUP};
static const char *farewell;

/* Nothing needs saving, so the program can end wherever it is. */
static void leave(int signal_number)
{
    /* NOLINTNEXTLINE(bugprone-signal-handler): it calls only strlen and write. */
    write_text(STDERR_FILENO, farewell);
    _exit(EXIT_SIGNAL_BASE + signal_number);
}

static void set_stopping_handler(void (*handler)(int))
{
    for (size_t i = 0; i < TMH_COUNT_OF(stopping_signals); i++)
        if (signal(stopping_signals[i], handler) == SIG_IGN && stopping_signals[i] == SIGHUP)
            signal(SIGHUP, SIG_IGN);
}

static TMH_NORETURN void abandon(const watch *self, const tmh_error *error)
{
    fprintf(stderr, "%s\n%s", error->message, self->has_started ? farewell : "");
    exit(self->has_started ? EXIT_FAILURE : EXIT_BAD_INPUT);
}

char *task_shard_folder(const task_array *array, unsigned task)
{
    return text_format("%s/shard-%u", array->folder, task);
}

static bool is_finished(const task_array *array, unsigned task)
{
    const char *folder = keep(task_shard_folder(array, task));
    run_manifest manifest;
    tmh_error ignored;
    if (!folder_peek(folder, &manifest, &ignored))
        return false;
    ledger records = {manifest.cells};
    bool finished = ledger_read(&records, folder, &ignored) && records.count >= manifest.share;
    ledger_free(&records);
    return finished;
}

static void print_last_words(const task_array *array, unsigned task)
{
    tmh_error error;
    const char *path = keep(queue_log(array->folder, task));
    char *log = read_file(path, LARGEST_LOG, NULL, &error);
    if (!log) {
        fprintf(stderr,
                "  %s\n  Either it never started, or its node does not share this folder.\n",
                error.message);
        return;
    }
    const char *text = text_trim(log), *newline = strrchr(text, '\n');
    fprintf(stderr, "  %s ends: %.1000s\n", path,
            (char *)keep(printable(newline ? newline + 1 : text)));
    free(log);
}

/* Whether a task that is not in the queue should be put there. */
static bool judge(watch *self, unsigned task)
{
    unsigned attempts = self->attempts[task];
    if (is_finished(self->array, task)) {
        task_set_add(&self->finished, task);
        return false;
    }
    if (attempts == MAX_ATTEMPTS) {
        task_set_add(&self->lost, task);
        fprintf(stderr, "Task %u is lost: it ended unfinished %d times.\n", task, MAX_ATTEMPTS);
    } else if (attempts) {
        fprintf(stderr, "warning: task %u ended unfinished, and is submitted again\n", task);
    }
    if (attempts)
        print_last_words(self->array, task);
    return attempts < MAX_ATTEMPTS;
}

static void submit(watch *self, const task_set *tasks)
{
    const task_array *array = self->array;
    tmh_error error;
    unsigned long job =
        queue_submit(array->job_name, tasks, array->folder, array->options, array->command, &error);
    /* Without its script, a folder in which nothing has run is free for another submission. */
    if (!job && !self->has_started)
        unlink(array->command[0]);
    if (!job)
        abandon(self, &error);
    self->has_started = true;
    fprintf(stderr, "Submitted %u task%s as job %lu.\n", tasks->count, tasks->count == 1 ? "" : "s",
            job);
}

static void show_progress(watch *self, const queue_state *queue)
{
    char *line =
        text_format("%u/%u tasks finished, %u running, %u waiting", self->finished.count,
                    self->array->task_count, queue->running, queue->tasks.count - queue->running);
    if (*queue->wait_reason)
        text_append(&line, " (%s)", queue->wait_reason);
    if (!self->last_progress || strcmp(line, self->last_progress) != 0)
        fprintf(stderr, "%s\n", line);
    free(self->last_progress);
    self->last_progress = line;
}

/* The queue is read before the folders, so a task that has just left it is seen as finished. */
static void tend(watch *self, const queue_state *queue)
{
    task_set due = {0};
    self->has_started |= queue->tasks.count > 0;
    for (unsigned task = 1; task <= self->array->task_count; task++) {
        if (queue->tasks.has[task]) {
            self->attempts[task] += !self->attempts[task];
        } else if (!self->finished.has[task] && !self->lost.has[task] && judge(self, task)) {
            task_set_add(&due, task);
            self->attempts[task]++;
        }
    }
    if (due.count)
        submit(self, &due);
    else
        show_progress(self, queue);
}

/* A tenth of the time so far: a short run is not kept waiting, and a long one spares Slurm. */
static void pause_between_looks(const watch *self)
{
    double so_far_ms = (double)(tmh_now() - self->start_time) / 1e6;
    long pause_ms = (long)fmin(fmax(so_far_ms / 10, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS);
    nanosleep(&(struct timespec){pause_ms / 1000, pause_ms % 1000 * 1000000}, NULL);
}

/* A controller that is busy or restarting says nothing about the tasks. */
static void look(const watch *self, queue_state *queue)
{
    tmh_error error;
    for (unsigned failures = 1; !queue_look(self->array->job_name, queue, &error); failures++) {
        if (!self->has_started || failures == MAX_SILENT_LOOKS)
            abandon(self, &error);
        if (failures == 1)
            fprintf(stderr, "warning: %s; trying again\n", error.message);
        pause_between_looks(self);
    }
}

bool tasks_see_through(const task_array *array)
{
    watch self = {array, .start_time = tmh_now()};
    farewell = keep(text_format("Submitted tasks carry on; the same command, less any --fresh, "
                                "waits for them again.\nTo stop them: scancel --name=%s\n",
                                array->job_name));
    set_stopping_handler(leave);
    for (;;) {
        queue_state queue;
        look(&self, &queue);
        tend(&self, &queue);
        if (self.finished.count + self.lost.count == array->task_count)
            break;
        pause_between_looks(&self);
    }
    set_stopping_handler(SIG_DFL);
    free(self.last_progress);
    return !self.lost.count;
}
