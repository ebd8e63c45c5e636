/* Which block lists a null where blocks differ in resolution. */
#ifndef USLIP_NULLS_REFINEMENT_H
#define USLIP_NULLS_REFINEMENT_H

#include "nulls/sightings.h"

/* Removes the sightings of nulls that a finer block has found too, or knows not to exist; and
 * those that an earlier block of the same level lists in a slightly different place. */
uslip_status uslip_yield_to_finer_blocks(uslip_context* context, const uslip_domain* domain,
                                         const uslip_plane* plane, uslip_sighting* sightings,
                                         int64_t* count);

#endif
