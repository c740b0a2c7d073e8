#include "harness/run/handover.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/measure/system.h"
#include "harness/plan/shard.h"
#include "harness/results/ledger.h"
#include "harness/results/values.h"
#include "harness/util/alloc.h"

static bool is_finished(const plan *experiment, const ledger *records, const char *unit)
{
    size_t planned = 0, recorded = 0;
    for (const plan_cell *cell = experiment->cells;
         cell < experiment->cells + experiment->cell_count; cell++)
        if (strcmp(shard_unit_name(cell) ?: "", unit) == 0)
            planned += cell->settings->trials;
    for (size_t i = 0; i < records->count; i++)
        recorded += records->entries[i].unit == unit;
    return recorded >= planned;
}

static void drop_unit(ledger *records, const ledger_entry *foreign)
{
    size_t dropped = 0;
    for (ledger_entry *entry = records->entries; entry < records->entries + records->count;
         entry++) {
        entry->dropped |= entry->unit == foreign->unit;
        dropped += entry->unit == foreign->unit;
    }
    fprintf(stderr,
            "%s was left unfinished on %s, and starts again here, so that all of it runs on one "
            "machine; its %zu trial%s to " SET_ASIDE_FILE ".\n",
            (char *)keep(printable(foreign->unit)), (char *)keep(printable(foreign->host)), dropped,
            dropped == 1 ? " moves" : "s move");
}

static bool drop_unfinished(const plan *experiment, ledger *records)
{
    json_t *here = json_take_text(system_host_name()), *seen = json_object();
    bool dropped = false;
    for (const ledger_entry *entry = records->entries; entry < records->entries + records->count;
         entry++) {
        if (!entry->unit || strcmp(entry->host, json_string_value(here)) == 0 ||
            json_object_get(seen, entry->unit))
            continue;
        json_put(seen, entry->unit, json_true());
        if (!is_finished(experiment, records, entry->unit)) {
            drop_unit(records, entry);
            dropped = true;
        }
    }
    json_decref(here);
    json_decref(seen);
    return dropped;
}

bool hand_over(const plan *experiment, const char *folder, tmh_error *error)
{
    ledger records = {experiment->cell_count};
    bool ready = ledger_read(&records, folder, error) &&
                 (!drop_unfinished(experiment, &records) ||
                  ledger_write(&records, records.count, folder, error));
    ledger_free(&records);
    return ready;
}
