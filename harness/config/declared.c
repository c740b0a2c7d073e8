#include "harness/config/declared.h"

#include <string.h>

#include "harness/config/declared_values.h"

enum {
    LONGEST_FILE_NAME = 60
};

static const yaml_node *read_file_name(const declared_names *names, const yaml_node *node,
                                       const char *key)
{
    const char *name = yaml_text(node, key, names->error);
    if (!name)
        return NULL;
    if (strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-") == strlen(name) && *name != '-' &&
        strlen(name) <= LONGEST_FILE_NAME && strcmp(name, "summary") != 0 &&
        strcmp(name, "claims") != 0 && !strstr(name, "-sim-"))
        return node;
    yaml_fail(names->error, node->place,
              "%s: a figure's name is that of its files: up to %d small letters, digits and "
              "hyphens, such as figure-2; not \"summary\" or \"claims\", and without \"-sim-\"",
              key, LONGEST_FILE_NAME);
    return NULL;
}

static const yaml_node *read_choice(const declared_names *names, const yaml_node *node,
                                    const char *key, const char *const *choices)
{
    return read_as_option(names, node, &(tmh_option){key, TMH_OPTION_CHOICE, .choices = choices});
}

static const yaml_node *read_kind(const declared_names *names, const yaml_node *node,
                                  const char *key)
{
    return read_choice(names, node, key, TMH_CHOICES("curves", "bars", "shares", "table"));
}

static const yaml_node *read_scale(const declared_names *names, const yaml_node *node,
                                   const char *key)
{
    return read_choice(names, node, key, TMH_CHOICES("linear", "log", "percent"));
}

static const yaml_node *read_switch(const declared_names *names, const yaml_node *node,
                                    const char *key)
{
    return read_as_option(names, node, &(tmh_option){key, TMH_OPTION_BOOL});
}

static const yaml_node *read_shown_threads(const declared_names *names, const yaml_node *node,
                                           const char *key)
{
    return read_as_option(names, node,
                          &(tmh_option){key, TMH_OPTION_INT, .min = 1, .max = TMH_MAX_THREADS,
                                        .choices = TMH_CHOICES("highest")});
}

static const yaml_node *read_baseline(const declared_names *names, const yaml_node *node,
                                      const char *key)
{
    static const declared_field fields[] = {{"algorithm", read_curve_label},
                                            {"workload", read_workload_label},
                                            {"threads", read_thread_count},
                                            {0}};
    return read_fields(names, node, key, fields);
}

static const yaml_node *read_curve(const declared_names *names, const yaml_node *node,
                                   const char *key)
{
    static const declared_field fields[] = {{"algorithm", read_curve_label, FIELD_REQUIRED},
                                            {"workload", read_workload_label},
                                            {"label", read_line},
                                            {0}};
    return node->kind == NODE_MAP ? read_fields(names, node, key, fields)
                                  : read_curve_label(names, node, key);
}

static const declared_field figure_fields[] = {
    {"name", read_file_name, FIELD_REQUIRED},
    {"title", read_line},
    {"note", read_paragraph},
    {"kind", read_kind},
    {"metric", read_metric, FIELD_LIST},
    {"over", read_baseline},
    {"scale", read_scale},
    {"mean", read_switch},
    {"threads", read_shown_threads, FIELD_LIST},
    {"curves", read_curve, FIELD_LIST},
    {"workloads", read_workload_label, FIELD_LIST},
    {0},
};

/* One label, or {KEY: [labels]} for a group that counts as one. */
static const yaml_node *read_group(const declared_names *names, const yaml_node *node,
                                   const char *key, const char *group, value_reader *read_label)
{
    const declared_field fields[] = {{group, read_label, FIELD_REQUIRED | FIELD_LIST}, {0}};
    return node->kind == NODE_MAP ? read_fields(names, node, key, fields)
                                  : read_label(names, node, key);
}

static const yaml_node *read_algorithms(const declared_names *names, const yaml_node *node,
                                        const char *key)
{
    return read_group(names, node, key, "highest", read_curve_label);
}

static const yaml_node *read_workloads(const declared_names *names, const yaml_node *node,
                                       const char *key)
{
    return read_group(names, node, key, "mean", read_workload_label);
}

static const yaml_node *read_bound(const declared_names *names, const yaml_node *node,
                                   const char *key)
{
    static const declared_field fields[] = {{"algorithm", read_algorithms},
                                            {"workload", read_workloads},
                                            {"threads", read_thread_count},
                                            {"metric", read_metric},
                                            {"over", read_baseline},
                                            {"times", read_number},
                                            {0}};
    return node->kind == NODE_MAP ? read_fields(names, node, key, fields)
                                  : read_number(names, node, key);
}

static const yaml_node *read_needed(const declared_names *names, const yaml_node *node,
                                    const char *key)
{
    return read_as_option(names, node, &(tmh_option){key, TMH_OPTION_INT, .min = 1, .max = 1e6});
}

static const yaml_node *read_check(const declared_names *names, const yaml_node *node,
                                   const char *key)
{
    static const declared_field fields[] = {
        {"algorithm", read_algorithms, FIELD_REQUIRED | FIELD_LIST},
        {"workload", read_workloads, FIELD_REQUIRED | FIELD_LIST},
        {"threads", read_thread_count, FIELD_REQUIRED | FIELD_LIST},
        {"metric", read_metric},
        {"over", read_baseline},
        {"above", read_bound},
        {"below", read_bound},
        {"needed", read_needed},
        {0},
    };
    const yaml_node *check = read_fields(names, node, key, fields);
    if (!check)
        return NULL;
    const yaml_node *needed = yaml_get(check, "needed");
    size_t cases = yaml_get(check, "algorithm")->count * yaml_get(check, "workload")->count *
                   yaml_get(check, "threads")->count;
    tmh_value least = {.number = 1};
    if (needed)
        yaml_value(needed, &(tmh_option){"needed", TMH_OPTION_INT}, &least, names->error);
    if (!yaml_get(check, "above") && !yaml_get(check, "below"))
        yaml_fail(names->error, node->place, "a check needs \"above\", \"below\" or both");
    else if (needed && least.number > (double)cases)
        yaml_fail(names->error, needed->place, "needed: the check has only %zu cases", cases);
    else
        return check;
    return NULL;
}

static const declared_field claim_fields[] = {
    {"claim", read_paragraph, FIELD_REQUIRED},
    {"paper", read_paragraph},
    {"checks", read_check, FIELD_REQUIRED | FIELD_LIST},
    {0},
};

static bool has_curve_without_workload(const yaml_node *curves)
{
    for (size_t i = 0; i < curves->count; i++)
        if (!yaml_get(curves->items[i], "workload"))
            return true;
    return false;
}

/* By default a figure shows what its own file runs, also when that file is a part of another. */
static void fill_in_defaults(yaml_node *figure, declared_names own, declared_names all)
{
    if (!yaml_get(figure, "curves"))
        yaml_put(figure, "curves", own.curves->count ? own.curves : all.curves);
    const yaml_node *workloads = own.workloads->count ? own.workloads : all.workloads;
    if (!yaml_get(figure, "workloads") && workloads->count &&
        has_curve_without_workload(yaml_get(figure, "curves")))
        yaml_put(figure, "workloads", workloads);
}

static bool check_figure(const yaml_node *figure, yaml_node *taken, tmh_error *error)
{
    const yaml_node *name = yaml_get(figure, "name"), *scale = yaml_get(figure, "scale");
    if (yaml_has_item(taken, name->text))
        return yaml_fail(error, name->place, "another figure is named \"%s\"", name->text);
    yaml_append(taken, NULL, name);
    if (scale && strcmp(scale->text, "percent") == 0 && !yaml_get(figure, "over"))
        return yaml_fail(error, scale->place,
                         "scale: percent shows the change from a baseline, so it needs \"over\"");
    if (!yaml_get(figure, "workloads") && has_curve_without_workload(yaml_get(figure, "curves")))
        return yaml_fail(error, figure->place,
                         "a figure draws hand-crafted structures beside the workload that they "
                         "rival, and the experiment has no such workload");
    return true;
}

bool declared_read(const yaml_node *root, const yaml_node *maps, const plan_part *parts,
                   yaml_node *resolved, tmh_error *error)
{
    const yaml_node *figures = yaml_get(root, "figures"), *claims = yaml_get(root, "claims");
    size_t figure_count = figures ? yaml_length(figures) : 0;
    size_t claim_count = claims ? yaml_length(claims) : 0;
    if (!figure_count && !claim_count)
        return true;
    declared_names names = declared_names_of(maps, parts, NULL, error);

    yaml_node *list = yaml_new(NODE_LIST, root->place), *taken = yaml_new(NODE_LIST, root->place);
    for (size_t i = 0; i < figure_count; i++) {
        yaml_node *figure = read_fields(&names, yaml_item(figures, i), "figures", figure_fields);
        if (!figure)
            return false;
        fill_in_defaults(figure, declared_names_of(maps, parts, figure->place.source, error),
                         names);
        if (!check_figure(figure, taken, error))
            return false;
        yaml_append(list, NULL, figure);
    }
    if (figure_count)
        yaml_put(resolved, "figures", list);

    list = yaml_new(NODE_LIST, root->place);
    for (size_t i = 0; i < claim_count; i++) {
        const yaml_node *claim = read_fields(&names, yaml_item(claims, i), "claims", claim_fields);
        if (!claim)
            return false;
        yaml_append(list, NULL, claim);
    }
    if (claim_count)
        yaml_put(resolved, "claims", list);
    return true;
}
