/* Randomised exponential backoff. */
#ifndef ALGOS_COMMON_BACKOFF_H
#define ALGOS_COMMON_BACKOFF_H

#include <tmharness/algo.h>

/* Rows for an option table. The arguments are the default and the help of the first. */
#define BACKOFF_OPTIONS(first, help)                                                     \
    {"backoff", TMH_OPTION_DURATION, first, help, 0, 1e9},                               \
    {                                                                                    \
        "max_backoff", TMH_OPTION_DURATION, "100us", "where that doubling stops", 0, 1e9 \
    }

#define BACKOFF_AFTER_ABORT \
    "longest random wait after an abort; it doubles with each further one in a row"
#define BACKOFF_AFTER_SECOND_ABORT \
    "longest random wait after a second abort in a row; it doubles with each further one"

/* Waits a uniformly random time below `first_ns`, doubled `doublings` times but at most `most_ns`.
 * Both times are below 2^32. */
static inline void backoff(tmh_thread *thread, uint64_t doublings, uint64_t first_ns,
                           uint64_t most_ns)
{
    uint64_t window = first_ns << (doublings < 31 ? doublings : 31);
    if (window > most_ns)
        window = most_ns;
    if (window)
        tmh_delay(tmh_random_below(&thread->algorithm_random, window));
}

#endif
