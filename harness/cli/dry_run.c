#include "harness/cli/dry_run.h"

#include <stdio.h>

#include "harness/machine/machine.h"
#include "harness/plan/expand.h"

static void print_time(double seconds)
{
    if (seconds < 120)
        printf("%.1f s", seconds);
    else if (seconds < 7200)
        printf("%.0f min", seconds / 60);
    else
        printf("%.1f h", seconds / 3600);
}

static void print_skip(const plan_cell *cell)
{
    printf("# skipped: ");
    if (!plan_is_hand_crafted(cell->workload))
        printf("%s on ", cell->algorithm->label);
    printf("%s", cell->workload->label);
    if (cell->settings->machine)
        printf(" [simulated %s]", cell->settings->machine->name);
    printf(", %u thread%s: %s\n", cell->threads, cell->threads == 1 ? "" : "s", cell->skip_reason);
}

void print_dry_run(const plan *experiment)
{
    size_t skipped = 0, open_ended = 0;
    double seconds = 0;
    printf("%s\n", experiment->resolved_yaml);
    for (size_t i = 0; i < experiment->cell_count; i++) {
        const plan_cell *cell = &experiment->cells[i];
        unsigned trials = cell->settings->trials;
        if (cell->skip_reason) {
            print_skip(cell);
            skipped += trials;
        } else if (plan_timed_ns(cell)) {
            seconds += trials * 1e-9 * plan_timed_ns(cell);
        } else {
            open_ended += trials;
        }
    }
    size_t count = experiment->trial_count;
    printf("# %zu trial%s: %zu to run, %zu skipped\n", count, count == 1 ? "" : "s",
           count - skipped, skipped);
    printf("# estimated time: ");
    if (seconds > 0 || !open_ended) {
        print_time(seconds);
        printf(" plus set-up and verification%s", open_ended ? ", and " : "");
    }
    if (open_ended)
        printf("unknown for %zu trial%s whose length no clock sets", open_ended,
               open_ended == 1 ? "" : "s");
    printf("\n");
}
