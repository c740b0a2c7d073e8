#include "harness/config/overrides.h"

#include <string.h>

#include "harness/config/entries.h"
#include "harness/util/alloc.h"
#include "harness/util/text.h"

typedef struct {
    const char *name;
    const yaml_node *option, *value;
    size_t matches;
} option_change;

static const yaml_node *change_entries(const yaml_node *root, const char *key,
                                       option_change *change, tmh_error *error)
{
    if (!yaml_get(root, key))
        return root;
    const yaml_node *entries = entries_as_maps(yaml_get(root, key), error);
    if (!entries)
        return NULL;
    yaml_node *changed = yaml_new(NODE_LIST, entries->place);
    for (size_t i = 0; i < entries->count; i++) {
        const yaml_node *entry = entries->items[i];
        bool matches = tmh_same_name(yaml_get(entry, "name")->text, change->name);
        change->matches += matches;
        yaml_append(changed, NULL,
                    matches ? yaml_with(entry, change->option, change->value) : entry);
    }
    return yaml_with(root, yaml_new_scalar(key, entries->place), changed);
}

static const yaml_node *change_experiment(const yaml_node *root, option_change *change,
                                          tmh_error *error)
{
    root = change_entries(root, "algorithms", change, error);
    root = root ? change_entries(root, "workloads", change, error) : NULL;
    const yaml_node *parts = root ? yaml_get(root, "parts") : NULL;
    if (!parts)
        return root;
    yaml_node *changed = yaml_new(NODE_LIST, parts->place);
    for (size_t i = 0; i < parts->count; i++) {
        const yaml_node *part = change_experiment(parts->items[i], change, error);
        if (!part)
            return NULL;
        yaml_append(changed, NULL, part);
    }
    return yaml_with(root, yaml_new_scalar("parts", parts->place), changed);
}

const yaml_node *override_key(const yaml_node *root, const char *key, const char *text,
                              yaml_place place, tmh_error *error)
{
    if (tmh_same_name(key, "parts")) {
        yaml_fail(error, place, "parts can be given only in a file");
        return NULL;
    }
    const yaml_node *value = entry_parse_value(text, place, error);
    if (!value)
        return NULL;
    char *option = keep(text_copy(key));
    const char *name = strsep(&option, ".");
    if (!option)
        return yaml_with(root, yaml_new_scalar(key, place), value);

    option_change change = {name, yaml_new_scalar(option, place), value};
    root = change_experiment(root, &change, error);
    if (!root || change.matches)
        return root;
    yaml_fail(error, place, "the experiment has no algorithm or workload named \"%.80s\"", name);
    return NULL;
}

const yaml_node *override_append(const yaml_node *root, const char *key, const yaml_node *item)
{
    const yaml_node *before = yaml_get(root, key);
    yaml_node *list = yaml_new(NODE_LIST, before ? before->place : item->place);
    for (size_t i = 0; before && i < yaml_length(before); i++)
        yaml_append(list, NULL, yaml_item(before, i));
    yaml_append(list, NULL, item);
    return yaml_with(root, yaml_new_scalar(key, item->place), list);
}
