/* From an experiment's text to cells and trials. */
#include <stdlib.h>
#include <string.h>

#include "harness/config/experiment.h"
#include "harness/config/parts.h"
#include "harness/config/plugin_folders.h"
#include "harness/config/yaml_reader.h"
#include "harness/plan/expand.h"
#include "harness/util/alloc.h"
#include "harness/util/text.h"
#include "unit.h"

#define SWEEP                                                                                  \
    "threads: [1, 2..3]\ntrials: 4\nduration: 20 ms\npin: [0, 1]\n"                            \
    "algorithms:\n  - seq\n  - mutex\n  - {name: tl2, clock: [gv1, gv5], label: \"T: 'x'\"}\n" \
    "workloads:\n  - &tree {name: rbtree, keys: [200, 2k], put: 20%}\n  - {<<: *tree, put: 5}\n"

#define DECLARED                                                                         \
    "trials: 2\nworkloads: [bank]\nalgorithms: [seq, tl2]\n"                             \
    "parts: [{threads: [1, 4], max_threads: 2}, {threads: 1, algorithms: [tl2, mcs]}]\n" \
    "figures: [{name: a, over: {threads: 1}, metric: {of: aborts, per: commits}},\n"     \
    "  {name: b, curves: [{algorithm: mcs, workload: bank}], threads: highest}]\n"       \
    "claims:\n- claim: Some words.\n  checks: {algorithm: {highest: [mcs, tl2]},\n"      \
    "    workload: bank, threads: [1, 2], above: {algorithm: seq, times: 0.5}, below: 10}\n"

static tmh_catalog catalog;
static tmh_error error;

static bool try_plan(const char *text, size_t size, plan *result)
{
    const yaml_node *root = yaml_read_text(text, size, (yaml_place){"x.yaml", ".", 1, 1}, &error);
    root = root && root->kind == NODE_MAP ? parts_flatten(root, &error) : root;
    return root && experiment_plan(root, &catalog, result, &error);
}

static plan plan_of(const char *text)
{
    plan result = {0};
    if (!try_plan(text, strlen(text), &result))
        tmh_fatal("%s\n%s", error.message, text);
    return result;
}

static bool same_order(plan first, plan second)
{
    assert_int_equal(first.trial_count, second.trial_count);
    for (size_t i = 0; i < first.trial_count; i++)
        if (first.trials[i].cell - first.cells != second.trials[i].cell - second.cells)
            return false;
    return true;
}

static void each_round_runs_every_cell_once_on_one_seed(void **state)
{
    plan sweep = plan_of(SWEEP "seed: 42\n");
    assert_int_equal(sweep.cell_count, 3 * 4 * 4);
    assert_int_equal(sweep.trial_count, 4 * sweep.cell_count);
    assert_int_equal(sweep.trials[0].seed, 42);
    unsigned *runs = keep_alloc(sweep.cell_count, sizeof *runs);
    for (size_t i = 0; i < sweep.trial_count; i++) {
        const plan_trial *trial = &sweep.trials[i];
        assert_int_equal(trial->trial, i / sweep.cell_count);
        assert_int_equal(runs[trial->cell - sweep.cells]++, trial->trial);
        assert_true(trial->seed < (uint64_t)1 << 53);
        assert_true(i == 0 || (trial->seed == trial[-1].seed) == (trial->trial == trial[-1].trial));
    }
}

static void the_seed_decides_the_order(void **state)
{
    assert_true(same_order(plan_of(SWEEP "seed: 1"), plan_of(SWEEP "seed: 1")));
    assert_false(same_order(plan_of(SWEEP "seed: 1"), plan_of(SWEEP "seed: 2")));
}

static void no_algorithm_always_goes_first(void **state)
{
    plan pair = plan_of("{threads: 1, trials: 400, algorithms: [mutex, tl2], workloads: rbtree}");
    unsigned firsts = 0;
    for (size_t i = 0; i < pair.trial_count; i += 2)
        firsts += pair.trials[i].cell == pair.cells;
    assert_in_range(firsts, 160, 240);
}

static bool not_here(const tmh_options *options, tmh_error *reason)
{
    return tmh_fail(reason, "no such hardware");
}

static unsigned needs_much(const tmh_options *options)
{
    return TMH_OPAQUE | TMH_RETRY | TMH_PRIORITY;
}

static bool only_pairs(const tmh_options *options, unsigned threads, tmh_error *reason)
{
    return threads % 2 == 0 || tmh_fail(reason, "threads come in pairs");
}

static void skips_give_their_reasons(void **state)
{
    tmh_algorithm algorithm = {.name = "a", .guarantees = TMH_OPAQUE, .max_threads = 2};
    tmh_workload workload = {.name = "w", .accepts_threads = only_pairs};
    plan_cell cell = {&(plan_settings){ENGINE_NATIVE},
                      &(plan_choice){&(tmh_plugin){.algorithm = &algorithm}, .label = "A"},
                      &(plan_choice){&(tmh_plugin){.workload = &workload}}, .threads = 2};
    assert_null(plan_skip_reason(&cell));
    cell.threads = 1;
    assert_string_equal(plan_skip_reason(&cell), "threads come in pairs");
    workload.needs = needs_much;
    assert_string_equal(plan_skip_reason(&cell),
                        "w needs guarantees that A lacks: retry, priority");
    algorithm.available = not_here;
    assert_string_equal(plan_skip_reason(&cell), "no such hardware");
    cell.threads = 4;
    assert_string_equal(plan_skip_reason(&cell), "a runs on at most 2 threads");
    workload.rival_of = "rbtree";
    assert_null(plan_skip_reason(&cell));
}

static void a_hand_crafted_workload_has_one_cell_per_thread_count(void **state)
{
    tmh_plugin algorithm = {.algorithm = &(tmh_algorithm){.name = "a"}};
    plan_choice algorithms[] = {{&algorithm}, {&algorithm}, {&algorithm}}, host = {&algorithm};
    plan_choice rival = {&(tmh_plugin){.workload = &(tmh_workload){.rival_of = "rbtree"}},
                         .label = "r"};
    plan_part part = {{.trials = 1}, (unsigned[]){1, 8}, 2, {algorithms, 3}, {&rival, 1}, &host};
    plan result;
    assert_true(plan_expand(&result, &part, 1, &error));
    assert_int_equal(result.cell_count, 2);
    assert_ptr_equal(result.cells[1].algorithm, &host);
    assert_int_equal(result.cells[1].threads, 8);
}

static void damage_and_plan(const char *whole)
{
    static const char marks[] = "[]{}:,-&*!|>'\"#%~<. \t\n\r019ak\\\0\xff";
    tmh_random random = tmh_random_stream(1, 0);
    unsigned accepted = 0;
    size_t size = strlen(whole);
    for (unsigned round = 0; round < 3000; round++) {
        char *text = keep(text_copy(whole));
        for (unsigned edits = 1 + round % 3; edits--;)
            text[tmh_random_below(&random, size)] =
                marks[tmh_random_below(&random, sizeof marks - 1)];
        plan first;
        if (try_plan(text, size, &first)) {
            plan second = plan_of(first.resolved_yaml);
            assert_string_equal(first.resolved_yaml, second.resolved_yaml);
            assert_true(same_order(first, second));
            accepted++;
        } else if (!text_starts_with(error.message, "x.yaml:") ||
                   atoi(error.message + strlen("x.yaml:")) < 1) {
            fail_msg("no place in: %s", error.message);
        }
        free_kept();
    }
    assert_in_range(accepted, 30, 1500);
}

static void a_damaged_file_is_refused_with_a_place_or_resolves_to_a_fixed_point(void **state)
{
    damage_and_plan(SWEEP);
    damage_and_plan(DECLARED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_round_runs_every_cell_once_on_one_seed),
        cmocka_unit_test(the_seed_decides_the_order),
        cmocka_unit_test(no_algorithm_always_goes_first),
        cmocka_unit_test(skips_give_their_reasons),
        cmocka_unit_test(a_hand_crafted_workload_has_one_cell_per_thread_count),
        cmocka_unit_test(a_damaged_file_is_refused_with_a_place_or_resolves_to_a_fixed_point),
    };
    if (!catalog_add_built_in(&catalog, &error))
        tmh_fatal("%s", error.message);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
