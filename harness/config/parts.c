#include "harness/config/parts.h"

#include "harness/config/yaml_reader.h"

enum {
    MAX_PARTS = 1024,
    MAX_DEPTH = 8
};

static const char *const gathered_keys[] = {"plugins", "figures", "claims"};
static const char *const own_keys[] = {"name", "description", "parts"};

typedef struct {
    yaml_node *parts, *gathered[TMH_COUNT_OF(gathered_keys)];
    tmh_error *error;
} flattening;

static bool is_among(const char *name, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (tmh_same_name(names[i], name))
            return true;
    return false;
}

static bool is_inherited(const yaml_node *key)
{
    return !is_among(key->text, gathered_keys, TMH_COUNT_OF(gathered_keys)) &&
           !is_among(key->text, own_keys, TMH_COUNT_OF(own_keys));
}

/* The keys that `child` would pass on, and those of `parent` that it lacks. */
static const yaml_node *inherit(const yaml_node *parent, const yaml_node *child)
{
    yaml_node *map = yaml_new(NODE_MAP, child->place);
    for (size_t i = 0; i < parent->count; i++)
        if (!yaml_get(child, parent->keys[i]->text))
            yaml_append(map, parent->keys[i], parent->items[i]);
    for (size_t i = 0; i < child->count; i++)
        if (is_inherited(child->keys[i]))
            yaml_append(map, child->keys[i], child->items[i]);
    return map;
}

static const yaml_node *part_map(const yaml_node *entry, tmh_error *error)
{
    const yaml_node *map = entry;
    if (entry->kind == NODE_SCALAR && entry->text[0]) {
        map = yaml_read_file(yaml_path(entry), error);
        if (!map) {
            yaml_fail(error, entry->place, "%s", error->message);
            return NULL;
        }
    }
    if (map->kind == NODE_MAP)
        return map;
    yaml_fail(error, map->place, "a part is a set of keys, or the path of an experiment file");
    return NULL;
}

static bool flatten(flattening *into, const yaml_node *parent, const yaml_node *map, unsigned depth)
{
    const yaml_node *keys = inherit(parent, map), *parts = yaml_get(map, "parts");
    if (parts && yaml_length(parts) == 0)
        return yaml_fail(into->error, parts->place, "parts: the list is empty");
    if (parts && depth == MAX_DEPTH)
        return yaml_fail(into->error, parts->place,
                         "parts are nested more than %d deep; is a file a part of itself?",
                         MAX_DEPTH);
    if (!parts && into->parts->count == MAX_PARTS)
        return yaml_fail(into->error, map->place, "more than the limit of %d parts", MAX_PARTS);
    if (!parts)
        yaml_append(into->parts, NULL, keys);
    for (size_t i = 0; parts && i < yaml_length(parts); i++) {
        const yaml_node *child = part_map(yaml_item(parts, i), into->error);
        if (!child || !flatten(into, keys, child, depth + 1))
            return false;
    }
    for (size_t key = 0; key < TMH_COUNT_OF(gathered_keys); key++) {
        const yaml_node *list = yaml_get(map, gathered_keys[key]);
        for (size_t i = 0; list && i < yaml_length(list); i++)
            yaml_append(into->gathered[key], NULL, yaml_item(list, i));
    }
    return true;
}

const yaml_node *parts_flatten(const yaml_node *root, tmh_error *error)
{
    if (!yaml_get(root, "parts"))
        return root;
    flattening into = {.parts = yaml_new(NODE_LIST, root->place), .error = error};
    for (size_t key = 0; key < TMH_COUNT_OF(gathered_keys); key++)
        into.gathered[key] = yaml_new(NODE_LIST, root->place);
    if (!flatten(&into, yaml_new(NODE_MAP, root->place), root, 0))
        return NULL;

    yaml_node *flat = yaml_new(NODE_MAP, root->place);
    for (size_t i = 0; i < root->count; i++)
        if (is_among(root->keys[i]->text, own_keys, TMH_COUNT_OF(own_keys)))
            yaml_append(flat, root->keys[i], root->items[i]);
    for (size_t key = 0; key < TMH_COUNT_OF(gathered_keys); key++)
        yaml_put(flat, gathered_keys[key], into.gathered[key]);
    return yaml_with(flat, yaml_new_scalar("parts", root->place), into.parts);
}

static const char *engine_of(const yaml_node *map)
{
    const yaml_node *engine = yaml_get(map, "engine");
    return engine ? engine->text : "native";
}

static bool has_engine(const yaml_node *parts, const char *engine)
{
    for (size_t i = 0; i < parts->count; i++)
        if (tmh_same_name(engine_of(parts->items[i]), engine))
            return true;
    return false;
}

/* Among parts of both engines, --engine chooses and --machine concerns only the simulated ones. A
 * part that is not chosen stays, with no threads, since figures may name what only it has. */
static const yaml_node *apply_flags(const yaml_node *root, const yaml_node *part)
{
    const yaml_node *parts = yaml_get(root, "parts"), *engine = yaml_get(root, "engine");
    bool mixed = has_engine(parts, "native") && has_engine(parts, "sim");
    if (mixed && engine && has_engine(parts, engine->text) &&
        !tmh_same_name(engine_of(part), engine->text))
        return yaml_with(part, yaml_new_scalar("max_threads", engine->place),
                         yaml_new_scalar("0", engine->place));
    bool keeps_native = mixed && tmh_same_name(engine_of(part), "native");
    for (size_t i = 0; i < root->count; i++)
        if (is_inherited(root->keys[i]) &&
            !(keeps_native && tmh_same_name(root->keys[i]->text, "machine")))
            part = yaml_with(part, root->keys[i], root->items[i]);
    return part;
}

const yaml_node *parts_with_flags(const yaml_node *root)
{
    const yaml_node *parts = yaml_get(root, "parts");
    yaml_node *list = yaml_new(NODE_LIST, root->place);
    if (!parts)
        yaml_append(list, NULL, root);
    for (size_t i = 0; parts && i < parts->count; i++)
        yaml_append(list, NULL, apply_flags(root, parts->items[i]));
    return list;
}
