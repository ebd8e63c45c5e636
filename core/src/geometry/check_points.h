/* Whether a block's nodes are where a lattice puts them. */
#ifndef USLIP_GEOMETRY_CHECK_POINTS_H
#define USLIP_GEOMETRY_CHECK_POINTS_H

#include "base/variants.h"
#include "geometry/frame.h"
#include "uslip/domain.h"

typedef struct {
  const uslip_block* block;
  const uslip_frame* frame;
  const vec3* factors[3]; /* of position, for each node along each axis */
  /* A point may miss by `tolerance` times the sum of its own size and `least_size`. */
  double tolerance;
  double least_size;
} uslip_point_check;

typedef bool uslip_plane_check(const uslip_point_check* check, int64_t k);
USLIP_DECLARE_VARIANTS(uslip_plane_check, uslip_plane_fits);

#endif
