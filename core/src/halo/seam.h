/* Finding a period from the field near the two ends of a coordinate. */
#ifndef USLIP_HALO_SEAM_H
#define USLIP_HALO_SEAM_H

#include "domain/domain.h"

typedef enum {
  USLIP_SEAM_SMOOTH, /* or too few planes to tell */
  USLIP_SEAM_ROUGH,
  USLIP_SEAM_UNEVEN /* the two ends differ in resolution, so it could not be judged */
} uslip_seam;

/* Collective. Tests the usual period, which has 0 or 1 repeated planes. If B is not smooth across
 * its seam but is across another's, such as one that allows for ghost layers, gives that instead.
 * `seam` describes the period that it gives. */
uslip_status uslip_smoothest_period(uslip_context* context, const uslip_domain* domain,
                                    int coordinate, int repeated_planes, double* period,
                                    uslip_seam* seam);

#endif
