/* Where the pieces of a seed source meet, several processes have the same point. */
#ifndef USLIP_FILTERS_REPEATED_SEEDS_H
#define USLIP_FILTERS_REPEATED_SEEDS_H

#include "base/vector.h"
#include "filters/filter.h"

/* Flags each point that a lower process has too. `starts` holds the number of each process's first
 * point, and then the total. The flags last for the run. */
uslip_status uslip_flag_repeats(uslip_run* run, const int64_t* starts, const vec3* points,
                                bool** repeats);

#endif
