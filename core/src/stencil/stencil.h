/* First derivatives along one axis. A stencil reaches `reach` samples each way, and has the order
 * 2 reach. Beyond a wall it uses ghost samples, extrapolated by a polynomial of one degree more
 * than that. The error of a first pass then stays smooth up to the wall, so that a second pass over
 * its result keeps the order; one-sided stencils would lose one. */
#ifndef USLIP_STENCIL_STENCIL_H
#define USLIP_STENCIL_STENCIL_H

#include "domain/grid.h"

enum {
  USLIP_MOST_REACH = 2,
  USLIP_MOST_TAPS = 2 * USLIP_MOST_REACH + 1
};

/* The sum of weights[n] (f[origin + offsets[n]] - f[origin]). Differences keep the derivative of a
 * constant exactly zero. Taps beyond `count` have offset and weight zero. */
typedef struct {
  int count;
  int offsets[USLIP_MOST_TAPS];
  double weights[USLIP_MOST_TAPS];
} uslip_stencil;

/* The derivative at an index, from real and ghost samples at offsets -reach ... -1, 1 ... reach. */
uslip_stencil uslip_central_stencil(const uslip_axis* axis, int64_t index, int reach);

/* A ghost sample, less the sample on the wall, which is the origin. */
uslip_stencil uslip_ghost_stencil(const uslip_axis* axis, int64_t ghost, int reach);

/* The derivative at an index from real samples alone: the ghosts' sums are folded in. */
uslip_stencil uslip_folded_stencil(const uslip_axis* axis, int64_t index, int reach);

/* The real samples on which the derivatives over a range depend. */
uslip_range uslip_stencil_support(const uslip_axis* axis, uslip_range range, int reach);

#endif
