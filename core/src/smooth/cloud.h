/* A cloud is a patch's samples as a fit sees them: each has a position, a volume and a value,
 * whatever the geometry. Every channel is an array of its own, so that vector code can run along
 * the first axis. Lengths are in standard deviations. */
#ifndef USLIP_SMOOTH_CLOUD_H
#define USLIP_SMOOTH_CLOUD_H

#include "base/variants.h"
#include "smooth/cuts.h"

/* One coordinate of the pass. */
typedef struct {
  int64_t stride;
  int64_t most_steps[2]; /* backwards and forwards, so that no ring is counted twice */
} uslip_way;

typedef struct {
  const uslip_smoothing_pass* pass;
  const uslip_cut* cut;
  const uslip_patch* patch;
  const uslip_grid* grid; /* of the block */

  /* Holes have no volume. A layer of them ends every way. */
  double* volumes;
  double* values[3];
  /* A straight pass has the one position that a value belongs to, and then that of its sample. */
  double* positions[3];
  int64_t first; /* the place of the patch's first sample */
  int64_t stride[3];
  uslip_way ways[3];
} uslip_cloud;

/* `index` is the patch's. */
static inline int64_t uslip_cloud_place(const uslip_cloud* cloud, const int64_t index[3]) {
  return cloud->first + index[0] + index[1] * cloud->stride[1] + index[2] * cloud->stride[2];
}

/* Lays out a cloud that has its first four members. `vectors` is on the patch. So is `extra`: the
 * points of a curvilinear grid, or the pass's shifts, or null. */
uslip_status uslip_make_cloud(uslip_context* context, uslip_pool* pool, const vec3* vectors,
                              const double* extra, uslip_cloud* cloud);

/* Unit vectors that span the pass's line, surface or space at a sample. A shell's third is that
 * of r. */
uslip_basis uslip_cloud_directions(const uslip_cloud* cloud, const int64_t index[3]);

/* Writes the pass's results in the cut's window. They are NaN in holes. */
typedef void uslip_cloud_kernel(const uslip_cloud* cloud);
USLIP_DECLARE_VARIANTS(uslip_cloud_kernel, uslip_fit_cloud);

#endif
