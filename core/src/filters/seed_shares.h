/* The points of a seed source, shared out evenly among the processes wherever they happen to be.
 * Seeds are numbered process by process and leaf by leaf, and each process traces one run of them.
 */
#ifndef USLIP_FILTERS_SEED_SHARES_H
#define USLIP_FILTERS_SEED_SHARES_H

#include "filters/output.h"

/* It lasts for the run. */
typedef struct {
  uslip_input points; /* x, y, z of this process's share */
  int64_t first;
  int64_t count;
  /* The number of each process's first seed, and then the total. */
  int64_t* source_starts;
  int64_t* share_starts;
} uslip_seed_share;

/* Collective. Every point is a seed, so results can be returned to the source. */
uslip_status uslip_share_seeds(uslip_run* run, const uslip_dataset* source,
                               uslip_seed_share* share);

/* Collective. Leaves out each point that a lower process has too, as where pieces meet. */
uslip_status uslip_share_distinct_seeds(uslip_run* run, const uslip_dataset* source,
                                        uslip_seed_share* share);

/* Collective. Flags those points in a share from uslip_share_seeds, so that a warning can count
 * each seed once. Every process sorts all the seeds, so ask only when there is something to count.
 */
uslip_status uslip_find_repeats(uslip_run* run, const uslip_seed_share* share,
                                const bool** repeats);

/* Collective. Makes an output a copy of the source, with arrays that were computed for the shares
 * and lie among the run's results. */
uslip_status uslip_return_to_seeds(uslip_run* run, const uslip_dataset* source,
                                   const uslip_seed_share* share, const uslip_named_arrays* results,
                                   int port);

/* The `outline` of a filter that returns its results to its second input in that way. */
void uslip_outline_seeds(uslip_context* context, uslip_filter* filter, uslip_outline* outline);

#endif
