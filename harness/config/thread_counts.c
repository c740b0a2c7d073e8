#include "harness/config/thread_counts.h"

#include <string.h>

#include "harness/util/alloc.h"
#include "harness/util/text.h"

static unsigned within(thread_limits limits, unsigned count)
{
    return count < limits.most ? count : limits.most;
}

/* The value's choices are `cores` and `max`. */
static unsigned count_of(const tmh_value *value, thread_limits limits)
{
    return value->choice < 0
               ? (unsigned)value->number
               : within(limits, value->choice ? limits.hardware_threads : limits.cores);
}

static bool parse_count(char *text, thread_limits limits, unsigned *count, tmh_error *error)
{
    const tmh_option option = {"threads", TMH_OPTION_INT, .min = 1, .max = limits.most,
                               .choices = TMH_CHOICES("cores", "max")};
    tmh_value value;
    if (!tmh_value_parse(&option, text_trim(text), &value, error))
        return false;
    *count = count_of(&value, limits);
    return true;
}

static bool mark_range(const char *text, thread_limits limits, bool *wanted, tmh_error *error)
{
    char *first = keep(text_copy(text)), *dots = strstr(first, "..");
    if (dots)
        *dots = '\0';
    unsigned low, high;
    if (!parse_count(first, limits, &low, error) ||
        !parse_count(dots ? dots + 2 : first, limits, &high, error))
        return dots || !strchr(text + 1, '-')
                   ? false
                   : tmh_fail(error, "%s; a range is written 1..8", error->message);
    if (low > high)
        return tmh_fail(error, "threads: the range %u..%u is empty", low, high);
    while (low <= high)
        wanted[low++] = true;
    return true;
}

static bool mark_listed(const yaml_node *node, thread_limits limits, bool *wanted, tmh_error *error)
{
    const yaml_node *list = yaml_split_commas(node);
    if (list->count == 0)
        return yaml_fail(error, node->place, "threads has no value");
    for (size_t i = 0; i < list->count; i++) {
        const yaml_node *item = list->items[i];
        if (!yaml_text(item, "threads", error))
            return false;
        if (i && item->text[0] == '0' && item->text[1])
            return yaml_fail(error, item->place,
                             "threads: \",%.20s\" is ambiguous: the comma may "
                             "separate thousands or values; leave it out",
                             item->text);
        if (!mark_range(item->text, limits, wanted, error))
            return yaml_fail(error, item->place, "%s", error->message);
    }
    return true;
}

static void mark_default(thread_limits limits, bool *wanted)
{
    unsigned cores = within(limits, limits.cores);
    for (unsigned count = 1; count < cores; count *= 2)
        wanted[count] = true;
    wanted[cores] = true;
}

bool thread_counts_read(const yaml_node *node, thread_limits limits, plan_part *part,
                        tmh_error *error)
{
    bool wanted[TMH_MAX_THREADS + 1] = {false};
    if (!node)
        mark_default(limits, wanted);
    else if (!mark_listed(node, limits, wanted, error))
        return false;
    unsigned *counts = keep_alloc(limits.most, sizeof *counts);
    part->threads = counts;
    part->thread_count = 0;
    for (unsigned count = 1; count <= limits.most; count++)
        if (wanted[count])
            counts[part->thread_count++] = count;
    return true;
}

bool thread_counts_cap(const yaml_node *node, thread_limits limits, plan_part *part, unsigned *cap,
                       tmh_error *error)
{
    const tmh_option option = {"max_threads", TMH_OPTION_INT, .max = TMH_MAX_THREADS,
                               .choices = TMH_CHOICES("cores", "max")};
    tmh_value value;
    if (!yaml_value(node, &option, &value, error))
        return false;
    *cap = count_of(&value, limits);
    while (part->thread_count && part->threads[part->thread_count - 1] > *cap)
        part->thread_count--;
    return true;
}
