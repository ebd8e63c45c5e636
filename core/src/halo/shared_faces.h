/* Blocks that meet, and the two ends of a period, each have a copy of the points on their common
 * face. If each copy is an average of its own block's cells, their mean is that of all the cells.
 */
#ifndef USLIP_HALO_SHARED_FACES_H
#define USLIP_HALO_SHARED_FACES_H

#include "domain/domain.h"

/* Collective. Replaces the domain's field by a copy in the pool, with that mean on every face,
 * and that of axis_means.h on the polar axis. */
uslip_status uslip_average_shared_faces(uslip_context* context, uslip_pool* pool,
                                        uslip_domain* domain);

#endif
