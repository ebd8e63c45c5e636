/* The zeros of the field within the plane of a grid that has a direction of symmetry. Each cell is
 * given a thickness, and a field across it that changes sign half way. Its three-dimensional nulls
 * are then the zeros that we want, so one search serves both kinds of grid. */
#ifndef USLIP_NULLS_PLANE_H
#define USLIP_NULLS_PLANE_H

#include "nulls/sightings.h"

struct uslip_plane {
  int coordinate;  /* of symmetry */
  vec3 normal;     /* in the domain's frame */
  vec3 along[2];   /* two directions in the plane, in the world */
  double rounding; /* the share of the field across the plane that may have leaked into it */
};

/* For a domain with one direction of symmetry. Collective if it is lent. */
uslip_plane uslip_plane_of(const uslip_domain* domain);

/* Turns `count` samples into two layers, in place. The layers are `stride` samples apart. */
void uslip_thicken(const uslip_plane* plane, int count, int stride, vec3* b, vec3* positions);

#endif
