/* Where smoothing is one-sided. */
#ifndef USLIP_SMOOTH_NEAR_WALLS_H
#define USLIP_SMOOTH_NEAR_WALLS_H

#include "domain/domain.h"

/* Collective. For each block, flags the samples within about three smoothing lengths of a wall, or
 * of a place where B is not finite. The lists come from the pool. */
uslip_status uslip_find_near_walls(uslip_context* context, uslip_pool* pool,
                                   const uslip_domain* domain, double length, bool*** flags);

#endif
