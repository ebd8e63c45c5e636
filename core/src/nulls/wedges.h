/* The nulls of the cells that meet on the polar axis. */
#ifndef USLIP_NULLS_WEDGES_H
#define USLIP_NULLS_WEDGES_H

#include "nulls/sightings.h"

/* Searches the wedges between the polar axis and a block's ring of samples nearest to it, as far
 * as that ring is among `samples`. In a ball, it searches at the centre too. */
uslip_status uslip_search_wedges(uslip_context* context, uslip_null_search* search, int64_t block,
                                 const uslip_range samples[3]);

#endif
