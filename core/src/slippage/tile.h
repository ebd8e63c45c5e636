/* A tile is a part of a job's window that one thread sweeps, plane by plane along k. It keeps the
 * last few planes of the inputs and of the first pass in two rings, small enough to stay in cache.
 * A row of a ring holds each component, or channel, apart, so that vector code can run along i. */
#ifndef USLIP_SLIPPAGE_TILE_H
#define USLIP_SLIPPAGE_TILE_H

#include "base/variants.h"
#include "slippage/job.h"
#include "slippage/stencil.h"

enum {
  TILE_WIDTH = 256,
  TILE_ROWS = 16,
  TILE_PLANES = 64,
  TILE_HALO = 3 * USLIP_MOST_REACH + 2, /* the most that both passes add to a side */
  /* From one channel to the next: a row, its halo, and room for a last vector to overrun. It is an
   * odd number of cache lines, so that channels fall into different cache sets. */
  ROW_PITCH = TILE_WIDTH + 3 * USLIP_MOST_LANES,
  ROW_START = USLIP_MOST_LANES /* where column 0 lies in a channel */
};

/* The channels of the first pass's ring. In the inputs' ring, B and any points come first too.
 */
enum {
  CURL_CHANNEL = 0,
  ALPHA_CHANNEL = 3,
  FIRST_PASS_CHANNELS = 4,
  B_CHANNEL = 0,
  POSITION_CHANNEL = 3
};

typedef struct {
  int channels;
  int depth;
  uslip_range held[3];                         /* over the whole sweep */
  double* planes[TILE_PLANES + 2 * TILE_HALO]; /* each one's place in the ring */
} uslip_ring;

/* What turns scaled quantities back into the caller's units. */
typedef struct {
  double curl_b;
  double alpha;
  double current_density;
  double sigma;
  double sigma_from_non_ideal;
  double relative_gradient;
} uslip_result_factors;

typedef struct uslip_tile {
  const uslip_job* job;
  uslip_scales scales;
  uslip_result_factors factors;
  int reach;
  bool curved;      /* derivatives along the axes need the chain rule to become Cartesian ones */
  int thin_axis;    /* a curved grid's direction of symmetry, or -1 */
  bool second_pass; /* whether any result needs it */

  int channel_of[USLIP_INPUT_COUNT];       /* in the inputs' ring, or -1 */
  size_t sample_bytes[USLIP_RESULT_COUNT]; /* 0 if the result is not wanted */
  int last_result;                         /* of those wanted */

  uslip_range window[3];
  uslip_ring inputs;
  uslip_ring first_pass;
  int64_t undefined;

  /* Tables by index, less first_pass.held[axis].low. For i, that is the column in both rings. */
  _Alignas(64) double column_weights[2 * USLIP_MOST_REACH][ROW_PITCH];
  uslip_stencil row_stencils[TILE_ROWS + 2 * TILE_HALO];
  uslip_stencil plane_stencils[TILE_PLANES + 2 * TILE_HALO];
  uslip_stencil ghosts[2][USLIP_MOST_REACH]; /* beyond the low and the high wall of i */

  /* A lattice's positions are products of one factor per axis, so they need no place in the ring.
   * These tables hold the factors, then their derivatives by the same stencils. */
  _Alignas(64) double column_factors[2 * 3][ROW_PITCH];
  vec3 row_factors[TILE_ROWS + 2 * TILE_HALO][2];
  vec3 plane_factors[TILE_PLANES + 2 * TILE_HALO][2];

  /* Rows of each result, as the caller will store them. The last result fills three items. */
  int64_t staged_first; /* the caller's sample at which they start */
  int64_t staged_count;
  _Alignas(64) double staged[USLIP_QUANTITY_COUNT + 3][3 * ROW_PITCH];
} uslip_tile;

/* Column 0 of a row's first channel. */
static inline double* uslip_ring_row(const uslip_ring* ring, int64_t j, int64_t k) {
  return ring->planes[k - ring->held[2].low] + (j - ring->held[1].low) * ring->channels * ROW_PITCH;
}

static inline int64_t uslip_column_of(const uslip_tile* tile, int64_t i) {
  return i - tile->first_pass.held[0].low;
}

typedef void uslip_tile_kernel(uslip_tile* tile);
USLIP_DECLARE_VARIANTS(uslip_tile_kernel, uslip_sweep_tile);

#endif
