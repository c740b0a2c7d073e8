/* Timestamps, waiting and the contention managers of eager and lazy, under scripted schedules. */
#include "algos/common/contention.h"
#include "tests/unit/patient_actors.h"

static uint64_t aborts_on_meeting_a_newer_version(const char *algorithm, const char *options)
{
    cells *data = start(algorithm, options, 2);
    actor reader = {data, .from = X, .to = Y};
    run_to(0, &reader, "begun");
    run_whole(1, &(actor){data, .from = X, .to = X});
    assert_true(script_finish_all());
    assert_int_equal(data->at[Y], 2);
    return script_aborts(0, TMH_ABORT_CAUSES);
}

static void only_extendable_timestamps_survive_a_newer_version(void **state)
{
    assert_int_equal(aborts_on_meeting_a_newer_version(*state, "timestamps=extendable"), 0);
    assert_int_equal(stat_of(0, "extensions"), 1);
    script_stop(NULL);
    assert_int_equal(aborts_on_meeting_a_newer_version(*state, "timestamps=fixed"), 1);
}

/* Thread 0 is about to store to X, so it holds the lock. Thread 1 will read X. */
static cells *start_behind_a_lock(const char *algorithm)
{
    static actor owner, reader;
    cells *data = start(algorithm, "", 2);
    owner = (actor){data, .from = X, .to = X};
    reader = (actor){data, .from = X, .to = Y};
    script_spawn(0, act, &owner);
    script_spawn(1, act, &reader);
    assert_int_equal(script_run(0, (script_goal){.store_to = &data->at[X]}), SCRIPT_ARRIVED);
    return data;
}

static void passive_aborts_itself(void **state)
{
    start_behind_a_lock(*state);
    assert_int_equal(script_run_for(1, 500), SCRIPT_ARRIVED);
    assert_true(script_aborts(1, TMH_ABORT_READ_LOCKED) > 10);
    assert_true(script_finish_all());
    assert_int_equal(script_aborts(0, TMH_ABORT_CAUSES), 0);
}

static void patient_waits(void **state)
{
    cells *data = start_behind_a_lock(*state);
    assert_int_equal(script_finish(1), SCRIPT_WAITING);
    assert_true(script_finish_all());
    assert_int_equal(script_aborts(1, TMH_ABORT_CAUSES), 0);
    assert_int_equal(data->at[Y], 2);
}

static void a_committer_past_its_decision_is_not_aborted(void **state)
{
    cells *data = start_behind_a_lock(*state);
    assert_int_equal(script_run_for(1, 500), SCRIPT_ARRIVED);
    assert_true(script_finish_all());
    assert_int_equal(stat_of(1, "rivals_aborted"), 0);
    assert_int_equal(data->at[Y], 2);
}

static void an_owner_is_aborted_after_a_wait(void **state)
{
    start_behind_a_lock(*state);
    assert_int_equal(script_run_for(1, 500), SCRIPT_ARRIVED);
    assert_int_equal(stat_of(1, "manager_waits"), 1);
    assert_int_equal(stat_of(1, "rivals_aborted"), 1);
    assert_int_equal(script_finish(0), SCRIPT_FINISHED);
    assert_int_equal(script_aborts(0, TMH_ABORT_KILLED), 1);
    assert_true(script_finish_all());
    assert_int_equal(script_aborts(1, TMH_ABORT_CAUSES), 0);
}

static void more_karma_wins_without_waiting(void **state)
{
    cells *data = start("eager", "manager=karma", 3);
    actor veteran = {data, .from = Y, .to = X}, owner = {data, .from = X, .to = X};
    run_to(0, &veteran, "written");
    run_whole(2, &(actor){data, .from = Y, .to = Y});
    assert_int_equal(script_run_to(0, "begun"), SCRIPT_ARRIVED); /* again, with two accesses */
    run_to(1, &owner, "written");
    assert_int_equal(script_run_for(0, 200), SCRIPT_ARRIVED);
    assert_int_equal(stat_of(0, "rivals_aborted"), 1);
    assert_int_equal(stat_of(0, "manager_waits"), 0);
}

/* A thread's first read is a slow one, which makes its log. */
static void karma_counts_slow_and_fast_reads_once(void **state)
{
    cells *data = start(*state, "manager=karma", 1);
    for (int run = 0; run < 2; run++) {
        run_whole(0, &(actor){data, .from = X, .to = Y});
        assert_int_equal(((contender *)tmh_thread_at(0))->rank, 2);
    }
}

static void a_greedy_writer_waits_for_an_elder_reader(void **state)
{
    cells *data = start(*state, "manager=greedy", 2);
    actor reader = {data, .from = X, .to = Y}, writer = {data, .from = X, .to = X};
    run_to(0, &reader, "read");
    script_spawn(1, act, &writer);
    assert_int_equal(script_run_for(1, 500), SCRIPT_ARRIVED);
    assert_int_equal(data->at[X], 0);
    assert_true(script_finish_all());
    assert_int_equal(reader.runs + writer.runs, 2);
    assert_int_equal(data->at[Y], 1);
}

static void a_greedy_writer_aborts_a_younger_reader(void **state)
{
    cells *data = start(*state, "manager=greedy", 2);
    actor reader = {data, .from = X, .to = Y}, writer = {data, .from = X, .to = X};
    run_to(1, &writer, "begun");
    run_to(0, &reader, "read");
    assert_int_equal(script_finish(1), SCRIPT_FINISHED);
    assert_true(script_finish_all());
    assert_int_equal(script_aborts(0, TMH_ABORT_KILLED), 1);
    assert_int_equal(data->at[Y], 2);
}

#define EAGER_AND_LAZY(test) SCRIPT_TEST(test, "eager"), SCRIPT_TEST(test, "lazy")

int main(void)
{
    const struct CMUnitTest tests[] = {
        EAGER_AND_LAZY(only_extendable_timestamps_survive_a_newer_version),
        EAGER_AND_LAZY(passive_aborts_itself),
        SCRIPT_TEST(patient_waits, "patient"),
        SCRIPT_TEST(a_committer_past_its_decision_is_not_aborted, "lazy:manager=polite"),
        SCRIPT_TEST(an_owner_is_aborted_after_a_wait, "eager:manager=polite"),
        SCRIPT_TEST(an_owner_is_aborted_after_a_wait, "eager:manager=karma"),
        cmocka_unit_test_teardown(more_karma_wins_without_waiting, script_stop),
        EAGER_AND_LAZY(karma_counts_slow_and_fast_reads_once),
        EAGER_AND_LAZY(a_greedy_writer_waits_for_an_elder_reader),
        EAGER_AND_LAZY(a_greedy_writer_aborts_a_younger_reader),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
