/* What a domain found out about its blocks, beyond its summary. */
#ifndef USLIP_GEOMETRY_H
#define USLIP_GEOMETRY_H

#include "uslip/domain.h"

USLIP_BEGIN_C

/* A box, a sphere or a cylinder may be turned and shifted. Its coordinates, and so its walls and
 * periods, are then measured from this centre along these axes. Positions and vectors, given or
 * returned, are always in the caller's own x, y and z. */
typedef struct {
  bool moved; /* if not, the centre is the origin, and the axes are x, y and z */
  double centre[3];
  double axes[3][3]; /* three right-handed unit vectors; the last is the polar axis */
} uslip_placement;

USLIP_API uslip_placement uslip_domain_placement(const uslip_domain* domain);

/* Automatic choices that the data did not settle. */
typedef struct {
  /* The geometry that the points fit roughly, though they were taken as curvilinear. Choosing it
   * accepts that fit. Otherwise USLIP_AUTOMATIC. */
  uslip_geometry nearly;
  /* The period along this coordinate was derived, but the field is not seen to be smooth there. */
  bool rough_seam[3];
} uslip_doubts;

USLIP_API uslip_doubts uslip_domain_doubts(const uslip_domain* domain);

USLIP_END_C

#endif
