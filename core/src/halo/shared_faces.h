/* Blocks that meet, and the two ends of a period, each have a copy of the points on their common
 * face. If each copy is an average of its own block's cells, then their mean, weighted by the
 * number of those cells, is that of all the cells. */
#ifndef USLIP_HALO_SHARED_FACES_H
#define USLIP_HALO_SHARED_FACES_H

#include "domain/domain.h"

typedef struct {
  int components;
  bool may_jump; /* it need not be periodic, as a coordinate is not, and then keeps its two ends */
} uslip_averaged_kind;

/* Collective. Replaces each block's array, which must be unmasked, by a copy in the pool with that
 * mean on every face. A vector also gets the mean of axis_means.h on the polar axis. */
uslip_status uslip_average_shared_faces(uslip_context* context, uslip_pool* pool,
                                        const uslip_domain* domain, uslip_averaged_kind kind,
                                        uslip_input* arrays);

#endif
