#include "harness/results/nodes.h"

#include <stdlib.h>

#include "harness/results/folder.h"
#include "harness/results/values.h"
#include "harness/util/alloc.h"
#include "harness/util/paths.h"
#include "harness/util/text.h"

/* These may differ between machines of one kind, and yet change the speed. */
static const struct {
    const char *group, *name;
} settings[] = {
    {"cpu", "microcode"}, {"cpu", "governor"},  {"cpu", "turbo"},         {"cpu", "rtm"},
    {"system", "kernel"}, {"system", "malloc"}, {"system", "huge_pages"}, {"system", "cpu_quota"},
};

static void add_once(json_t *nodes, json_t *node)
{
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *known = json_array_get(nodes, i);
        if (json_same_text(known, node, "shard") && json_same_text(known, node, "host"))
            return;
    }
    json_array_append(nodes, node);
}

void nodes_add(json_t *nodes, plan_shard shard, const char *host, json_t *machine)
{
    char *name = shard.count ? text_format("%u/%u", shard.index, shard.count) : NULL;
    json_t *node = json_pack("{so so sO}", "shard", json_take_text(name), "host", json_text(host),
                             "machine", machine);
    add_once(nodes, node);
    json_decref(node);
}

static bool is_node_list(const json_t *nodes)
{
    for (size_t i = 0; i < json_array_size(nodes); i++)
        if (!json_is_object(json_object_get(json_array_get(nodes, i), "machine")))
            return false;
    return json_is_array(nodes);
}

bool nodes_read(json_t *nodes, const char *folder, tmh_error *error)
{
    bool divided = folder_has(folder, NODES_FILE);
    const char *path = keep(path_join(folder, divided ? NODES_FILE : "machine.json"));
    if (!path_exists(path))
        return true;
    json_error_t syntax;
    json_t *found = json_load_file(path, 0, &syntax);
    bool good = divided ? is_node_list(found) : json_is_object(found);
    if (!good)
        tmh_fail(error, "%s: %s; restore this file, or delete it", path,
                 found ? "not a description of machines" : syntax.text);
    else if (!divided)
        nodes_add(nodes, (plan_shard){0}, NULL, found);
    for (size_t i = 0; good && i < json_array_size(found); i++)
        add_once(nodes, json_array_get(found, i));
    json_decref(found);
    return good;
}

bool nodes_write(const json_t *nodes, const char *folder, tmh_error *error)
{
    return folder_write(folder, NODES_FILE, keep(json_to_text(nodes, JSON_INDENT(2))), error);
}

plan_shard node_shard(const json_t *node)
{
    plan_shard shard;
    return shard_parse(json_text_at(node, "shard"), &shard) ? shard : (plan_shard){0};
}

static json_t *fact(const json_t *nodes, size_t index, const char *name)
{
    return json_object_get(json_object_get(json_array_get(nodes, index), "machine"), name);
}

static bool contains(const json_t *list, const json_t *value)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (json_equal(json_array_get(list, i), value))
            return true;
    return false;
}

static bool all_agree(const json_t *nodes, const char *group, const char *name)
{
    const json_t *first = json_object_get(fact(nodes, 0, group), name) ?: json_null();
    for (size_t i = 1; i < json_array_size(nodes); i++)
        if (!json_equal(first, json_object_get(fact(nodes, i, group), name) ?: json_null()))
            return false;
    return true;
}

json_t *nodes_common_machine(const json_t *nodes)
{
    json_t *warnings = json_array();
    for (size_t node = 0; node < json_array_size(nodes); node++) {
        const json_t *own = fact(nodes, node, "warnings");
        for (size_t i = 0; i < json_array_size(own); i++)
            if (!contains(warnings, json_array_get(own, i)))
                json_array_append(warnings, json_array_get(own, i));
    }
    for (size_t i = 0; i < TMH_COUNT_OF(settings); i++)
        if (!all_agree(nodes, settings[i].group, settings[i].name))
            json_array_append_new(
                warnings, json_take_text(text_format("the nodes differ in %s.%s (see " NODES_FILE
                                                     "); compare speeds only within a workload",
                                                     settings[i].group, settings[i].name)));
    json_t *machine = json_copy(json_object_get(json_array_get(nodes, 0), "machine"));
    machine = machine ?: json_object();
    json_put(machine, "warnings", warnings);
    return machine;
}
