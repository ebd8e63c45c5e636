/* Where the pieces of a seed source meet, several processes have the same point. */
#ifndef USLIP_FILTERS_REPEATED_SEEDS_H
#define USLIP_FILTERS_REPEATED_SEEDS_H

#include "base/vector.h"
#include "filters/seed_shares.h"

/* Flags each point that a lower process has too. `starts` holds the number of each process's first
 * point, and then the total. The flags last for the run. */
uslip_status uslip_flag_repeats(uslip_run* run, const int64_t* starts, const vec3* points,
                                bool** repeats);

/* Collective. The same flags for this process's share, so that a warning can count each seed once.
 * Every process sorts all the seeds, so ask only when there is something to count. */
uslip_status uslip_find_repeats(uslip_run* run, const uslip_seed_share* share,
                                const bool** repeats);

#endif
