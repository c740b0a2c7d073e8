/* The contention managers that Spear et al. (2009) describe in their section 1.
 *
 * To add one, write its `resolve`, and add its name and its row to the two tables at the end.
 */
#include "algos/common/backoff.h"
#include "algos/common/contention.h"

static contention_verdict passive(contender *self, const contender *rival, uint64_t round)
{
    return CONTENTION_ABORT_SELF;
}

/* Herlihy et al. (2003): bounded randomised exponential backoff. */
static contention_verdict polite(contender *self, const contender *rival, uint64_t round)
{
    if (round >= contention.rounds)
        return CONTENTION_ABORT_RIVAL;
    backoff(&self->thread, round, contention.wait_ns, UINT32_MAX);
    return CONTENTION_WAIT;
}

/* Scherer and Scott (2005): the rank is the number of accesses, over all attempts. Each wait
 * makes up for one access. */
static contention_verdict karma(contender *self, const contender *rival, uint64_t round)
{
    if (tmh_load(&self->rank) + round > tmh_load(&rival->rank))
        return CONTENTION_ABORT_RIVAL;
    tmh_delay(contention.wait_ns);
    return CONTENTION_WAIT;
}

static void karma_begin(contender *self)
{
    if (self->thread.consecutive_aborts == 0)
        tmh_store(&self->rank, 0);
}

static void karma_open(contender *self, uint64_t accesses)
{
    tmh_store(&self->rank, tmh_load(&self->rank) + accesses);
}

/* Guerraoui, Herlihy and Pochon (2005): the rank is the start time of the first attempt. A
 * transaction waits only for an elder that is not itself waiting. */
static contention_verdict greedy(contender *self, const contender *rival, uint64_t round)
{
    uint64_t mine = tmh_load(&self->rank), theirs = tmh_load(&rival->rank);
    bool is_elder = mine != theirs ? mine < theirs : self->thread.id < rival->thread.id;
    return is_elder || tmh_load(&rival->waiting) ? CONTENTION_ABORT_RIVAL : CONTENTION_WAIT;
}

static void greedy_begin(contender *self)
{
    if (self->thread.consecutive_aborts == 0)
        tmh_store(&self->rank, tmh_now());
}

const char *const contention_manager_names[] = {"passive", "polite", "karma", "greedy", NULL};

const contention_manager contention_managers[] = {
    {.resolve = passive},
    {.resolve = polite, .aborts_rivals = true},
    {.resolve = karma, .on_begin = karma_begin, .on_open = karma_open, .aborts_rivals = true},
    {.resolve = greedy, .on_begin = greedy_begin, .aborts_rivals = true, .visible_reads = true},
};

_Static_assert(TMH_COUNT_OF(contention_managers) + 1 == TMH_COUNT_OF(contention_manager_names),
               "each contention manager needs both a name and a row");
