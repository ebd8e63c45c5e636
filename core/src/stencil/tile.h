/* A tile is a part of a job's window that one thread sweeps, plane by plane along k. It keeps the
 * last few planes of the inputs and of the first pass in two rings, small enough to stay in cache.
 * A row of a ring holds each component, or channel, apart, so that vector code can run along i. */
#ifndef USLIP_STENCIL_TILE_H
#define USLIP_STENCIL_TILE_H

#include "base/variants.h"
#include "stencil/job.h"
#include "stencil/stencil.h"

enum {
  CACHE_LINE = 64,
  TILE_WIDTH = 256,
  TILE_ROWS = 16,
  TILE_PLANES = 64,
  TILE_HALO = 3 * USLIP_MOST_REACH + 2, /* the most that both passes add to a side */
  /* From one channel to the next: a row, its halo, and room for a last vector to overrun. It is an
   * odd number of cache lines, so that channels fall into different cache sets. */
  ROW_PITCH = TILE_WIDTH + 3 * USLIP_MOST_LANES,
  ROW_START = USLIP_MOST_LANES /* where column 0 lies in a channel */
};

/* In the inputs' ring, the field and any points come first. */
enum {
  FIELD_CHANNEL = 0,
  POSITION_CHANNEL = 3
};

/* What the chain rule needs, to turn derivatives along the axes into Cartesian ones. */
typedef enum {
  NO_METRIC,
  METRIC_BY_ROW, /* a lattice's rows are straight, so only its arcs' lengths change along them */
  METRIC_BY_SITE
} uslip_metric_kind;

typedef struct {
  int channels;
  int depth;
  uslip_range held[3]; /* over the whole sweep */
  int64_t plane_values;
  int rows[TILE_ROWS + 2 * TILE_HALO];         /* each one's place in a plane */
  double* planes[TILE_PLANES + 2 * TILE_HALO]; /* each one's place in the ring */
} uslip_ring;

typedef struct uslip_tile {
  const uslip_job* job;
  uslip_scales scales;
  double factors[USLIP_MOST_RESULTS]; /* from scaled results to the caller's units */
  int reach;
  uslip_metric_kind metric;
  bool z_fastest;   /* with no metric, the derivatives need their order reversed */
  int thin_axis;    /* a curved grid's direction of symmetry, or -1 */
  bool second_pass; /* whether any result needs it */

  int channel_of[USLIP_MOST_INPUTS]; /* in the inputs' ring, or -1 */
  int last_input;                    /* of those given */
  uint32_t wanted;                   /* a bit for each result */

  uslip_range window[3];
  uslip_ring inputs;
  uslip_ring first_pass;
  uslip_input upcoming; /* a row of the field that will soon be loaded */
  bool is_upcoming_taken;
  uslip_tally tally;

  /* Tables by index, less first_pass.held[axis].low. For i, that is the column in both rings. */
  _Alignas(64) double column_weights[2 * USLIP_MOST_REACH][ROW_PITCH];
  uslip_stencil row_stencils[TILE_ROWS + 2 * TILE_HALO];
  uslip_stencil plane_stencils[TILE_PLANES + 2 * TILE_HALO];
  int ahead[2][TILE_PLANES + 2 * TILE_HALO]; /* how far those reach towards higher j and k */
  uslip_stencil ghosts[2][USLIP_MOST_REACH]; /* beyond the low and the high wall of i */

  /* A lattice's positions are products of one factor per axis, so they need no place in the ring.
   * These tables hold the factors, then their derivatives by the same stencils. */
  _Alignas(64) double column_factors[2 * 3][ROW_PITCH];
  /* If the metric is by row, those columns are all one of unit radius, and these tables turn its
   * gradients of j and k into each column's own. */
  double column_scales[2][ROW_PITCH];
  vec3 row_factors[TILE_ROWS + 2 * TILE_HALO][2];
  vec3 plane_factors[TILE_PLANES + 2 * TILE_HALO][2];

  /* Where results wait, as the caller will store them. Null if a result is not wanted. */
  uslip_output staging[USLIP_MOST_RESULTS];
  size_t sample_bytes[USLIP_MOST_RESULTS];
  int64_t staged_start; /* the sample of the staging at which those that wait start */
  int64_t staged_first; /* the same in the caller's arrays */
  int64_t staged_count;

  /* See outlets.h. */
  int bypass_grain;       /* so many samples fill whole cache lines; 0 to stage all */
  uslip_type bypass_type; /* of every result */
  uslip_range bypassing;  /* the part of the row in hand that is not staged */
  int64_t tail_start;     /* the sample of the staging at which the rest of that row goes */
  _Alignas(64) double bypassed_squares[USLIP_MOST_LANES];

  _Alignas(64) double staged[3 * USLIP_MOST_RESULTS][TILE_WIDTH + 5 * USLIP_MOST_LANES];
} uslip_tile;

/* Column 0 of a row's first channel. */
static inline double* uslip_ring_row(const uslip_ring* ring, int64_t j, int64_t k) {
  return ring->planes[k - ring->held[2].low] + ring->rows[j - ring->held[1].low];
}

static inline int64_t uslip_column_of(const uslip_tile* tile, int64_t i) {
  return i - tile->first_pass.held[0].low;
}

/* Makes a tile ready for a window of a job, all but the memory of its rings. */
void uslip_prepare_tile(uslip_tile* tile, const uslip_job* job, const uslip_scales* scales,
                        const uslip_range window[3]);

typedef void uslip_tile_kernel(uslip_tile* tile);
USLIP_DECLARE_VARIANTS(uslip_tile_kernel, uslip_sweep_tile);

#endif
