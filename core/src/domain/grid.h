/* The samples of one block, as the numerics see them. */
#ifndef USLIP_DOMAIN_GRID_H
#define USLIP_DOMAIN_GRID_H

#include "geometry/frame.h"

enum {
  USLIP_MARGIN = 8 /* the most samples by which an axis is continued into its neighbours */
};

/* Indices low to high - 1. */
typedef struct {
  int64_t low;
  int64_t high;
} uslip_range;

/* One direction of storage. Index 0 is the block's first sample; indices below it, and from `size`
 * on, lie in neighbouring blocks or in the next periodic copy. */
typedef struct {
  int coordinate; /* which of the geometry's coordinates it measures */
  int64_t size;   /* 1 for a direction of symmetry, or for a block that is one cell thick */
  /* The indices at which the domain has data. It ends less than USLIP_MARGIN from the block only
   * at a wall or a pole. */
  uslip_range known;
  /* The coordinate at each known index: strictly ascending or descending, never wrapped. On a
   * curvilinear grid it is the index within the whole domain. */
  const double* values;
  /* If the block is its own neighbour, the samples in one period (size, or fewer when the last
   * planes repeat the first). Otherwise 0. */
  int64_t cycle;
  double edges[2]; /* the lowest and highest coordinate that the block's mesh covers */
  double rounding; /* values closer than this are one place */
} uslip_axis;

typedef struct {
  uslip_geometry geometry;
  const uslip_frame* frame; /* the domain's */
  uslip_axis axes[3];
  uslip_input points; /* curvilinear grids only: x, y, z of each sample */
} uslip_grid;

static inline int64_t uslip_range_length(uslip_range range) {
  return range.high - range.low;
}

static inline int64_t uslip_grid_samples(const uslip_grid* grid) {
  return grid->axes[0].size * grid->axes[1].size * grid->axes[2].size;
}

static inline int64_t uslip_grid_sample(const uslip_grid* grid, int64_t i, int64_t j, int64_t k) {
  return i + grid->axes[0].size * (j + grid->axes[1].size * k);
}

/* Whether the axes are the world's x, y and z, in that order. */
static inline bool uslip_grid_is_plain_box(const uslip_grid* grid) {
  return grid->geometry == USLIP_CARTESIAN && !grid->frame && grid->axes[0].coordinate == 0 &&
         grid->axes[1].coordinate == 1;
}

/* The direction of storage along which a coordinate is measured. */
static inline int uslip_grid_axis_of(const uslip_grid* grid, int coordinate) {
  return grid->axes[0].coordinate == coordinate   ? 0
         : grid->axes[1].coordinate == coordinate ? 1
                                                  : 2;
}

/* Where the sample at an index is stored, on an axis that may have a cycle. */
static inline int64_t uslip_axis_wrap(const uslip_axis* axis, int64_t index) {
  if (axis->cycle == 0 || (index >= 0 && index < axis->size)) {
    return index;
  }
  return (index % axis->cycle + axis->cycle) % axis->cycle;
}

static inline vec3 uslip_grid_coordinates(const uslip_grid* grid, const int64_t index[3]) {
  vec3 coordinates = {{0, 0, 0}};
  for (int a = 0; a < 3; ++a) {
    coordinates.e[grid->axes[a].coordinate] = grid->axes[a].values[index[a]];
  }
  return coordinates;
}

#endif
