/* Going through the table must be charged like the same code with the algorithm inlined. */
#include <limits.h>
#include <stdio.h>

#include "harness/sim/scheduler.h"
#include "runtime/plugins.h"
#include "tests/unit/unit.h"
#include <tmharness/runtime.h>

enum {
    KEYS = 500,
    BYTES = 4096
};

#ifdef __clang__
#define BLOCKS_PER_BRANCH 2 /* it counts the edge that skips the slow path too */
#else
#define BLOCKS_PER_BRANCH 1
#endif

typedef uint64_t operation(tmh_thread *thread, void *data, uint64_t number);
operation called_get, called_put, called_add, called_copy;
operation inlined_get, inlined_put, inlined_add, inlined_copy;

static tmh_plugin seq, larktm;

/* The mean over calls with the numbers below `count`, on zeroed data that `prepare` has filled. */
static double blocks_for(const tmh_plugin *plugin, operation *prepare, operation *measured,
                         uint64_t count)
{
    tmh_options options;
    tmh_error error;
    assert_true(tmh_options_init(&options, plugin->algorithm->options, &error));
    tmh_start(&(tmh_settings){plugin->algorithm, plugin->barriers, &options, .threads = 1});
    tmh_thread *thread = tmh_thread_attach_as(0);
    void *data = tmh_alloc_array(thread, BYTES, 1, "data");
    for (uint64_t key = 0; prepare && key < count; key++)
        prepare(thread, data, key);
    uint64_t before = sim_basic_blocks - tmh_sim_refunded_blocks;
    for (uint64_t number = 0; number < count; number++)
        measured(thread, data, number);
    uint64_t blocks = sim_basic_blocks - tmh_sim_refunded_blocks - before;
    tmh_thread_detach(thread);
    tmh_stop();
    return (double)blocks / (double)count;
}

static void assert_alike(operation *prepare, operation *called, operation *inlined, uint64_t count)
{
    double through_table = blocks_for(&seq, prepare, called, count);
    double in_line = blocks_for(&seq, prepare, inlined, count);
    print_message("%.1f blocks through the table, %.1f inlined\n", through_table, in_line);
    assert_true(in_line > 3);
    assert_float_equal(through_table, in_line, 1 + 0.15 * in_line);
}

static void tree_lookups_cost_the_same(void **state)
{
    assert_alike(inlined_put, called_get, inlined_get, KEYS);
}

static void tree_updates_cost_the_same(void **state)
{
    assert_alike(NULL, called_put, inlined_put, KEYS);
}

static void short_blocks_cost_the_same(void **state)
{
    assert_alike(NULL, called_add, inlined_add, 3);
}

static void long_blocks_cost_the_same(void **state)
{
    assert_alike(NULL, called_add, inlined_add, KEYS);
}

static void accesses_outside_blocks_cost_the_same(void **state)
{
    assert_alike(NULL, called_copy, inlined_copy, KEYS);
}

/* LarkTM's load, store and safe point each add one branch to a step of the copy. */
static void a_header_costs_no_block(void **state)
{
    double added =
        blocks_for(&larktm, NULL, called_copy, KEYS) - blocks_for(&seq, NULL, called_copy, KEYS);
    assert_float_equal(added / ((KEYS - 1) / 2.0), 3 * BLOCKS_PER_BRANCH, 0.1);
}

static void open_algorithm(tmh_plugin *plugin, const char *name)
{
    char path[PATH_MAX];
    tmh_error error;
    snprintf(path, sizeof path, "%s/../sim/algos/%s.so", tmh_build_folder(), name);
    if (!tmh_plugin_open(plugin, path, &error))
        tmh_fatal("%s", error.message);
}

int main(void)
{
    open_algorithm(&seq, "seq");
    open_algorithm(&larktm, "larktm");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tree_lookups_cost_the_same),
        cmocka_unit_test(tree_updates_cost_the_same),
        cmocka_unit_test(short_blocks_cost_the_same),
        cmocka_unit_test(long_blocks_cost_the_same),
        cmocka_unit_test(accesses_outside_blocks_cost_the_same),
        cmocka_unit_test(a_header_costs_no_block),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
