/* Whether the last plane of samples along a coordinate repeats the first. */
#ifndef USLIP_HALO_END_PLANES_H
#define USLIP_HALO_END_PLANES_H

#include "domain/domain.h"

/* Collective: whether a vector field (one array per block) is the same, but for rounding, on the
 * two walls of a coordinate that has no period yet. */
uslip_status uslip_end_planes_match(uslip_context* context, const uslip_domain* domain,
                                    int coordinate, const uslip_input* vectors, bool* match);

#endif
