/* `list` and `describe`: what there is to run. */
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/cli/commands.h"
#include "harness/cli/option_help.h"
#include "harness/cli/shipped_configs.h"
#include "harness/config/plugin_folders.h"
#include "harness/config/yaml_reader.h"
#include "harness/util/alloc.h"
#include "harness/util/arguments.h"
#include "harness/util/text.h"

static const command_flag flags[] = {
    {"json", NULL, "print JSON"},
    {"plugin", "DIR", "also load the plugin in this folder; may be repeated"},
    {0},
};

static tmh_catalog catalog;

static bool load_catalog(const command_arguments *arguments, tmh_error *error)
{
    bool ok = catalog_add_built_in(&catalog, error);
    for (size_t i = 0; ok && i < arguments->flag_count; i++)
        if (strcmp(arguments->flags[i].name, "plugin") == 0)
            ok = catalog_add_plugin_folder(&catalog, arguments->flags[i].value, error);
    return ok;
}

static json_t *strings_json(const char *const *strings)
{
    json_t *array = json_array();
    for (; strings && *strings; strings++)
        json_array_append_new(array, json_string(*strings));
    return array;
}

static json_t *guarantees_json(unsigned guarantees)
{
    json_t *array = json_array();
    for (unsigned i = 0; i < TMH_GUARANTEE_COUNT; i++)
        if (guarantees & 1u << i)
            json_array_append_new(array, json_string(tmh_guarantee_names[i]));
    return array;
}

static json_t *options_json(const tmh_option *table)
{
    json_t *array = json_array();
    for (const tmh_option *option = table; option->name; option++) {
        bool bounded = option->min != 0 || option->max != 0;
        json_array_append_new(array, json_pack("{ss ss ss? ss? so so? so?}", "name", option->name,
                                               "type", option_type_name(option), "default",
                                               option->initial, "help", option->help, "choices",
                                               strings_json(option->choices), "min",
                                               bounded ? json_real(option->min) : NULL, "max",
                                               bounded ? json_real(option->max) : NULL));
    }
    return array;
}

static json_t *algorithm_json(const tmh_algorithm *algorithm, const tmh_options *options)
{
    tmh_error reason = {.message = "the plugin gave no reason"};
    bool available = !algorithm->available || algorithm->available(options, &reason);
    return json_pack("{ss ss ss ss? so so so so? ss?}", "name", algorithm->name, "kind",
                     "algorithm", "summary", algorithm->summary, "source", algorithm->source,
                     "guarantees", guarantees_json(tmh_guarantees(algorithm, options)), "options",
                     options_json(options->table), "stats", strings_json(algorithm->stats),
                     "max_threads",
                     algorithm->max_threads ? json_integer(algorithm->max_threads) : NULL,
                     "unavailable", available ? NULL : reason.message);
}

/* A workload's guarantees are those that it needs, with its default options. */
static json_t *workload_json(const tmh_workload *workload, tmh_options *options)
{
    tmh_error ignored;
    bool complete = !workload->check_options || workload->check_options(options, &ignored);
    return json_pack("{ss ss ss ss? so so sb ss?}", "name", workload->name, "kind", "workload",
                     "summary", workload->summary, "source", workload->source, "guarantees",
                     guarantees_json(complete && workload->needs ? workload->needs(options) : 0),
                     "options", options_json(options->table), "runs_to_completion",
                     workload->runs_to_completion, "rival_of", workload->rival_of);
}

static json_t *plugin_json(const tmh_plugin *plugin)
{
    tmh_options options;
    tmh_error ignored;
    tmh_options_init(&options, tmh_plugin_options(plugin), &ignored);
    if (plugin->workload)
        return workload_json(plugin->workload, &options);
    const tmh_plugin *variant = tmh_catalog_variant(&catalog, plugin->name, &options, &ignored);
    return algorithm_json((variant ? variant : plugin)->algorithm, &options);
}

static int by_name(const void *first, const void *second)
{
    return strcmp((*(tmh_plugin *const *)first)->name, (*(tmh_plugin *const *)second)->name);
}

static void add_plugins(json_t *array, tmh_plugin_kind kind)
{
    const tmh_plugin **plugins = keep_alloc(catalog.count, sizeof *plugins);
    size_t count = 0;
    tmh_error ignored;
    for (size_t i = 0; i < catalog.count; i++)
        if (tmh_catalog_find(&catalog, kind, catalog.plugins[i]->name, &ignored) ==
            catalog.plugins[i])
            plugins[count++] = catalog.plugins[i];
    qsort(plugins, count, sizeof *plugins, by_name);
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, plugin_json(plugins[i]));
}

static void add_configs(json_t *array)
{
    shipped_configs configs = shipped_configs_find();
    for (const shipped_config *config = configs.items; config < configs.items + configs.count;
         config++) {
        tmh_error error;
        const yaml_node *root = yaml_read_file(config->path, &error);
        const yaml_node *description = root ? yaml_get(root, "description") : NULL;
        json_array_append_new(array, json_pack("{ss ss ss ss}", "name", config->name, "kind",
                                               "config", "summary",
                                               description ? description->text
                                               : root      ? ""
                                                           : error.message,
                                               "path", config->path));
    }
}

static const char *text_of(const json_t *entry, const char *key)
{
    return json_string_value(json_object_get(entry, key));
}

static void print_list(const json_t *entries)
{
    const char *heading = "";
    size_t i;
    const json_t *entry;
    json_array_foreach (entries, i, entry) {
        const char *summary = text_of(entry, "summary");
        if (strcmp(heading, text_of(entry, "kind")) != 0) {
            heading = text_of(entry, "kind");
            printf("%s%ss:\n", i ? "\n" : "", heading);
        }
        printf("  %-21s %.*s%s\n", text_of(entry, "name"), (int)strcspn(summary, "\n"), summary,
               text_of(entry, "unavailable") ? " (not on this machine)" : "");
    }
}

static void print_json(const json_t *json)
{
    json_dumpf(json, stdout, JSON_INDENT(2));
    putchar('\n');
}

int command_list(int argc, char **argv)
{
    static const command_syntax syntax = {
        "list [algorithms|workloads|configs] [OPTION]...\n\n"
        "Lists what can be run; all three kinds if none is named.",
        flags, 0, 1};
    static const char *const kinds[] = {"algorithms", "workloads", "configs"};
    command_arguments arguments = arguments_read(argc, argv, &syntax);
    const char *kind = arguments.words[0];
    bool wanted[TMH_COUNT_OF(kinds)];
    for (size_t i = 0; i < TMH_COUNT_OF(kinds); i++)
        wanted[i] = !kind || tmh_same_name(kind, kinds[i]);
    tmh_error error;
    bool known = wanted[0] || wanted[1] || wanted[2] ||
                 tmh_fail_unknown(&error, "list", kind, kinds, TMH_COUNT_OF(kinds));
    if (!known || !load_catalog(&arguments, &error))
        return refuse("%s", error.message);

    json_t *entries = json_array();
    if (wanted[0])
        add_plugins(entries, TMH_PLUGIN_ALGORITHM);
    if (wanted[1])
        add_plugins(entries, TMH_PLUGIN_WORKLOAD);
    if (wanted[2])
        add_configs(entries);
    (arguments_get(&arguments, "json") ? print_json : print_list)(entries);
    json_decref(entries);
    return EXIT_SUCCESS;
}

static void print_fact(const char *heading, const json_t *value)
{
    if (json_is_string(value))
        printf("%-13s %s\n", heading, json_string_value(value));
    else if (json_is_integer(value))
        printf("%-13s %lld\n", heading, json_integer_value(value));
    size_t i;
    const json_t *item;
    json_array_foreach (value, i, item)
        printf("%-*s %s%s", i ? 0 : 13, i ? "," : heading, json_string_value(item),
               i + 1 == json_array_size(value) ? "\n" : "");
}

static void print_description(const json_t *entry, const tmh_plugin *plugin)
{
    printf("%s (%s): %s\n\n", plugin->name, text_of(entry, "kind"), text_of(entry, "summary"));
    print_fact("Source:", json_object_get(entry, "source"));
    print_fact(plugin->workload ? "Needs:" : "Guarantees:", json_object_get(entry, "guarantees"));
    print_fact("Statistics:", json_object_get(entry, "stats"));
    print_fact("Most threads:", json_object_get(entry, "max_threads"));
    print_fact("Unavailable:", json_object_get(entry, "unavailable"));
    print_fact("Rival of:", json_object_get(entry, "rival_of"));
    if (plugin->workload)
        printf("%-13s %s\n", "Runs:",
               plugin->workload->runs_to_completion ? "to completion" : "for the duration");
    const tmh_option *option = tmh_plugin_options(plugin);
    printf("Options:%s\n", option && option->name ? "" : "      none");
    for (; option && option->name; option++)
        printf("  %-22s %s\n",
               (char *)keep(text_format("%s=%s", option->name, option_placeholder(option))),
               option_help(option));
}

static const tmh_plugin *find_of_either_kind(const char *name, tmh_error *error)
{
    const char **known = keep_alloc(catalog.count, sizeof *known);
    size_t count = 0;
    for (size_t i = 0; i < catalog.count; i++) {
        const tmh_plugin *plugin = catalog.plugins[i];
        if (tmh_same_name(plugin->name, name))
            return plugin;
        tmh_plugin_kind kind = plugin->workload ? TMH_PLUGIN_WORKLOAD : TMH_PLUGIN_ALGORITHM;
        if (tmh_catalog_find(&catalog, kind, plugin->name, error) == plugin)
            known[count++] = plugin->name;
    }
    tmh_fail_unknown(error, "algorithm or workload", name, known, count);
    return NULL;
}

int command_describe(int argc, char **argv)
{
    static const command_syntax syntax = {
        "describe NAME [OPTION]...\n\n"
        "Shows the source, guarantees and options of an algorithm or a workload.",
        flags, 1, 1};
    command_arguments arguments = arguments_read(argc, argv, &syntax);
    tmh_error error;
    const tmh_plugin *plugin =
        load_catalog(&arguments, &error) ? find_of_either_kind(arguments.words[0], &error) : NULL;
    if (!plugin)
        return refuse("%s", error.message);
    json_t *entry = plugin_json(plugin);
    if (arguments_get(&arguments, "json"))
        print_json(entry);
    else
        print_description(entry, plugin);
    json_decref(entry);
    return EXIT_SUCCESS;
}
