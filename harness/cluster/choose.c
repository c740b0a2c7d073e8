#include "harness/cluster/choose.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/results/values.h"
#include "harness/util/alloc.h"

static bool same_trial(const ledger_entry *a, const ledger_entry *b)
{
    return a->cell == b->cell && a->trial == b->trial;
}

static int by_trial(const void *first, const void *second)
{
    const ledger_entry *a = *(ledger_entry *const *)first, *b = *(ledger_entry *const *)second;
    if (a->cell != b->cell)
        return a->cell < b->cell ? -1 : 1;
    if (a->trial != b->trial)
        return a->trial < b->trial ? -1 : 1;
    return (a > b) - (a < b);
}

/* The records of one trial are neighbours here, in the order in which they were read. */
static ledger_entry **sort_by_trial(const ledger *records)
{
    ledger_entry **sorted = must_alloc(records->count, sizeof *sorted);
    for (size_t i = 0; i < records->count; i++)
        sorted[i] = &records->entries[i];
    qsort(sorted, records->count, sizeof *sorted, by_trial);
    return sorted;
}

/* `tallies` has a number of trials by unit, then by host, each in the order first seen. */
static json_t *tally_of(json_t *tallies, const ledger_entry *entry)
{
    if (!json_object_get(tallies, entry->unit))
        json_put(tallies, entry->unit, json_object());
    json_t *hosts = json_object_get(tallies, entry->unit);
    if (!json_object_get(hosts, entry->host))
        json_put(hosts, entry->host, json_integer(0));
    return json_object_get(hosts, entry->host);
}

static bool repeats_on_its_host(ledger_entry *const *sorted, size_t index)
{
    for (size_t i = index; i-- > 0 && same_trial(sorted[i], sorted[index]);)
        if (sorted[i]->host == sorted[index]->host)
            return true;
    return false;
}

static json_t *count_trials(const ledger *records, ledger_entry *const *sorted)
{
    json_t *tallies = json_object();
    for (size_t i = 0; i < records->count; i++)
        if (records->entries[i].unit)
            tally_of(tallies, &records->entries[i]);
    for (size_t i = 0; i < records->count; i++) {
        if (!sorted[i]->unit || repeats_on_its_host(sorted, i))
            continue;
        json_t *tally = tally_of(tallies, sorted[i]);
        json_integer_set(tally, json_integer_value(tally) + 1);
    }
    return tallies;
}

static const char *best_host(json_t *hosts)
{
    const char *best = "", *host;
    json_int_t most = 0;
    json_t *tally;
    json_object_foreach (hosts, host, tally) {
        if (json_integer_value(tally) > most) {
            most = json_integer_value(tally);
            best = host;
        }
    }
    return best;
}

static void drop_other_hosts(ledger *records, json_t *tallies)
{
    for (ledger_entry *entry = records->entries; entry < records->entries + records->count; entry++)
        entry->dropped = entry->unit &&
                         strcmp(entry->host, best_host(json_object_get(tallies, entry->unit))) != 0;
    const char *unit;
    json_t *hosts;
    json_object_foreach (tallies, unit, hosts) {
        if (json_object_size(hosts) > 1)
            fprintf(stderr,
                    "warning: %s ran on %zu machines; its cells are compared with each other, so "
                    "only the trials from %s are kept\n",
                    (char *)keep(printable(unit)), json_object_size(hosts),
                    (char *)keep(printable(best_host(hosts))));
    }
}

static size_t drop_repeats(ledger_entry *const *sorted, size_t count)
{
    const ledger_entry *last_kept = NULL;
    size_t kept = 0, remeasured = 0, failures = 0;
    for (size_t i = 0; i < count; i++) {
        ledger_entry *entry = sorted[i];
        if (entry->dropped) {
            failures += entry->is_failure;
        } else if (last_kept && same_trial(last_kept, entry)) {
            bool is_copy = strcmp(last_kept->line, entry->line) == 0;
            entry->dropped = true;
            remeasured += !is_copy;
            failures += !is_copy && entry->is_failure;
        } else {
            last_kept = entry;
            kept++;
        }
    }
    if (remeasured)
        fprintf(stderr, "Left out %zu record%s of trials that an earlier folder has too.\n",
                remeasured, remeasured == 1 ? "" : "s");
    if (failures)
        fprintf(stderr, "warning: %zu of the trials left out failed, crashed or timed out\n",
                failures);
    return kept;
}

size_t choose_records(ledger *records)
{
    ledger_entry **sorted = sort_by_trial(records);
    json_t *tallies = count_trials(records, sorted);
    drop_other_hosts(records, tallies);
    size_t kept = drop_repeats(sorted, records->count);
    json_decref(tallies);
    free(sorted);
    return kept;
}
