/* Finding a period from the field near the two ends of a coordinate. */
#ifndef USLIP_HALO_SEAM_H
#define USLIP_HALO_SEAM_H

#include "domain/domain.h"

/* Collective. Tests the usual period, which has 0 or 1 repeated planes. If B is not smooth across
 * its seam but is across another's, such as one that allows for ghost layers, gives that instead.
 * `rough` says whether the period that it gives is still in doubt. */
uslip_status uslip_smoothest_period(uslip_context* context, const uslip_domain* domain,
                                    int coordinate, int repeated_planes, double* period,
                                    bool* rough);

#endif
