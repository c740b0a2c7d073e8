/* A run from end to end: claim the folder, run the trials that it lacks, and present them all. */
#include "harness/run/run.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "harness/results/facts.h"
#include "harness/results/folder.h"
#include "harness/results/summary.h"
#include "harness/results/values.h"
#include "harness/run/python.h"
#include "harness/run/sweep.h"
#include "harness/util/alloc.h"
#include "harness/util/arguments.h"
#include "harness/util/text.h"

bool run_check_plan(const plan *experiment, tmh_error *error)
{
    plan_needs needs;
    return needs_resolve(&needs, experiment, error);
}

static int give_up(const tmh_error *error)
{
    fprintf(stderr, "%s\n", error->message);
    return EXIT_FAILURE;
}

/* Which of a plan's trials have a record. */
typedef struct {
    const plan *experiment;
    size_t *first_of_cell; /* its place in `recorded` */
    bool *recorded;
} checklist;

static bool tick_off(void *context, json_t *record, tmh_error *error)
{
    const checklist *list = context;
    const plan *experiment = list->experiment;
    double cell = json_number_at(record, "cell"), trial = json_number_at(record, "trial");
    if (!(cell >= 0 && cell < (double)experiment->cell_count && trial >= 0 &&
          trial < experiment->cells[(size_t)cell].settings->trials &&
          json_number_at(record, "threads") == experiment->cells[(size_t)cell].threads))
        return tmh_fail(error, "not a trial of this experiment");
    bool *recorded = &list->recorded[list->first_of_cell[(size_t)cell] + (size_t)trial];
    if (*recorded)
        return tmh_fail(error, "a second record of the same trial");
    return *recorded = true;
}

static bool find_missing(const plan *experiment, journal *records, trial_list *missing,
                         tmh_error *error)
{
    checklist list = {experiment, keep_alloc(experiment->cell_count + 1, sizeof(size_t))};
    for (size_t i = 0; i < experiment->cell_count; i++)
        list.first_of_cell[i + 1] = list.first_of_cell[i] + experiment->cells[i].settings->trials;
    list.recorded = keep_alloc(list.first_of_cell[experiment->cell_count], sizeof(bool));
    if (!journal_read(records, tick_off, &list, error))
        return false;

    *missing = (trial_list){keep_alloc(experiment->trial_count, sizeof *missing->trials)};
    for (size_t i = 0; i < experiment->trial_count; i++) {
        const plan_trial *trial = &experiment->trials[i];
        if (!list.recorded[list.first_of_cell[trial->cell - experiment->cells] + trial->trial])
            missing->trials[missing->count++] = trial;
    }
    return true;
}

static bool has_native_cell(const plan *experiment)
{
    for (size_t i = 0; i < experiment->cell_count; i++)
        if (experiment->cells[i].settings->engine == ENGINE_NATIVE)
            return true;
    return false;
}

static void warn_of_missing_counters(const plan_needs *needs)
{
    for (size_t cell = 0; cell < needs->experiment->cell_count; cell++) {
        const counter_set *set = needs->counters[cell];
        if (cell && set == needs->counters[cell - 1])
            continue;
        for (const counter *event = set->counters; event < set->counters + set->count; event++)
            if (event->source == COUNTER_MISSING)
                fprintf(stderr, "warning: %s will be null: %s\n", event->name, event->note);
    }
}

static bool write_once(const char *folder, const char *name, const char *text, tmh_error *error)
{
    return folder_has(folder, name) || folder_write(folder, name, text, error);
}

/* A resumed run keeps the description from its start. Noise does not reach simulated trials. */
static bool describe_run(const plan_needs *needs, const char *folder, tmh_error *error)
{
    const plan *experiment = needs->experiment;
    json_t *facts = json_pack("{so}", "name", json_text(experiment->name));
    json_object_update_new(facts, facts_gather(needs->host));
    json_t *warnings = has_native_cell(experiment) ? facts_warnings(facts) : json_array();
    json_put(facts, "warnings", warnings);
    for (size_t i = 0; i < json_array_size(warnings); i++)
        fprintf(stderr, "warning: %s\n", json_string_value(json_array_get(warnings, i)));
    warn_of_missing_counters(needs);

    const char *machine = keep(json_to_text(facts, JSON_INDENT(2)));
    json_decref(facts);
    return write_once(folder, "machine.json", machine, error);
}

static bool write_csv(const summary *results, const char *folder, tmh_error *error)
{
    char *text;
    size_t size;
    FILE *stream = must_have(open_memstream(&text, &size));
    summary_print_csv(results, stream);
    fclose(stream);
    return folder_write(folder, "summary.csv", keep(must_have(text)), error);
}

static void print_totals(const summary *results, const char *folder)
{
    printf("Trials: %u ok", results->statuses[STATUS_OK]);
    for (trial_status status = STATUS_FAILED; status < STATUS_COUNT; status++)
        if (results->statuses[status])
            printf(", %u %s", results->statuses[status], status_names[status]);
    printf("\nResults: %s\n", folder);
}

/* From the file, so that a resumed run shows just what an unbroken one would. */
static int present(const plan *experiment, journal *records, const char *folder, bool with_plots)
{
    summary results;
    tmh_error error;
    summary_init(&results, experiment->cell_count);
    bool saved = journal_read(records, summary_add, &results, &error);
    if (saved) {
        summary_finish(&results);
        saved = write_csv(&results, folder, &error);
        summary_print_table(&results, stdout);
        print_totals(&results, folder);
    }
    unsigned failures = count_failures(results.statuses);
    summary_free(&results);
    if (!saved)
        return give_up(&error);
    if (with_plots && !python_plot(folder))
        fprintf(stderr,
                "warning: the figures were not drawn, but the results are safe; "
                "the plot command draws them from %s\n",
                folder);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int run_in(const char *folder, const plan_needs *needs, journal *records, bool with_plots)
{
    const plan *experiment = needs->experiment;
    trial_list missing;
    tmh_error error;
    if (!journal_open(records, folder, &error) ||
        !find_missing(experiment, records, &missing, &error))
        return refuse("%s", error.message);
    if (missing.count < experiment->trial_count)
        fprintf(stderr, "Resuming %s, which has %zu of %zu trials; --fresh would start again.\n",
                folder, experiment->trial_count - missing.count, experiment->trial_count);
    if (!folder_update(folder, "config.yaml", experiment->resolved_yaml, &error) ||
        (missing.count && !describe_run(needs, folder, &error)))
        return give_up(&error);
    return sweep_run(needs, missing, records) ?: present(experiment, records, folder, with_plots);
}

/* Or a file of results could be given a closed stream's number, and with it that stream's text. */
static void fill_closed_streams(void)
{
    int file;
    do
        file = open("/dev/null", O_RDWR);
    while (file >= 0 && file <= STDERR_FILENO);
    if (file >= 0)
        close(file);
}

int run_experiment(const plan *experiment, const run_request *request)
{
    plan_needs needs;
    tmh_error error;
    if (request->out && !*request->out)
        return refuse("--out needs the name of a folder");
    if (!needs_resolve(&needs, experiment, &error) || !needs_prepare(&needs, &error))
        return refuse("%s", error.message);
    /* A file size limit then fails a write as a full disk does. */
    signal(SIGXFSZ, SIG_IGN);
    fill_closed_streams();

    run_identity identity = identity_of(experiment, needs.host);
    const char *folder = request->out ?: keep(identity_folder(&identity, experiment->name));
    int claim = folder_claim(folder, &identity, request->fresh, &error);
    if (claim < 0)
        return refuse("%s", error.message);
    journal records;
    int status = run_in(folder, &needs, &records, !request->no_plots);
    journal_close(&records);
    close(claim);
    return status;
}
