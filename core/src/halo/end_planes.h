/* Whether the last plane of samples along a coordinate repeats the first. */
#ifndef USLIP_HALO_END_PLANES_H
#define USLIP_HALO_END_PLANES_H

#include "domain/domain.h"

typedef enum {
  USLIP_ENDS_DIFFER,
  USLIP_ENDS_MATCH,
  USLIP_ENDS_UNCOMPARED /* neither wall has samples at all of the other's places */
} uslip_end_planes;

/* Collective: whether a vector field (one array per block) is the same, but for rounding, on the
 * two walls of a coordinate that has no period yet. */
uslip_status uslip_compare_end_planes(uslip_context* context, const uslip_domain* domain,
                                      int coordinate, const uslip_input* vectors,
                                      uslip_end_planes* found);

/* The same for the planes beside those walls too. Such a field suits any period. */
uslip_status uslip_is_flat_at_ends(uslip_context* context, const uslip_domain* domain,
                                   int coordinate, const uslip_input* vectors, bool* flat);

#endif
