/* The axis is the edge of a meridional plane, which it joins by quadrilaterals. It is the centre of
 * a disc, which it joins by triangles. */
#include "nulls/plane_axis.h"

#include "base/status.h"
#include "domain/images.h"
#include "nulls/axis_cells.h"
#include "nulls/cells.h"
#include "nulls/centre.h"
#include "nulls/plane.h"

/* A block's rings of samples beside one pole. */
typedef struct {
  int64_t block;
  int polar; /* the axis of storage that leads away from the pole */
  int along; /* the other one in the plane */
  int64_t first_off_axis;
  int64_t nearest; /* the same ring, unless there is one on the axis */
} rings;

static bool find_rings(const uslip_null_search* search, int64_t block, int pole, rings* found) {
  const uslip_grid* grid = &search->domain->grids[block];
  found->block = block;
  found->polar = uslip_grid_axis_of(grid, uslip_polar_coordinate_of(grid->geometry));
  found->along = 3 - found->polar - uslip_grid_axis_of(grid, search->plane->coordinate);
  return uslip_find_ring(search->domain, grid, found->polar, pole, &found->nearest,
                         &found->first_off_axis);
}

/* `count` samples of a ring, from index `first` on. */
static uslip_status read_ring(uslip_context* context, const uslip_null_search* search,
                              const rings* near, int64_t ring, int64_t first, int count, vec3* b,
                              vec3* positions) {
  uslip_range window[3] = {{0, 1}, {0, 1}, {0, 1}};
  window[near->polar] = (uslip_range){ring, ring + 1};
  window[near->along] = (uslip_range){first, first + count};
  return uslip_read_samples(context, search, near->block, window, b, positions);
}

/* The mean of the innermost samples of all blocks, so that all triangles share it. The copies of a
 * periodic wedge cancel each other's part in the plane. */
static uslip_status sample_centre(uslip_context* context, const uslip_null_search* search, vec3* b,
                                  vec3* position) {
  const uslip_domain* domain = search->domain;
  *b = *position = (vec3){{0, 0, 0}};
  double count = 0;
  const uslip_box innermost = uslip_box_of_side(domain, 0, 0);
  for (int64_t block = -1; uslip_next_block_near(domain, &innermost, &block);) {
    rings near;
    if (!find_rings(search, block, 0, &near)) {
      continue;
    }
    for (int64_t k = 0; k < domain->grids[block].axes[near.along].size; ++k, ++count) {
      vec3 own[2];
      USLIP_TRY(read_ring(context, search, &near, near.nearest, k, 1, &own[0], &own[1]));
      *b = vec3_add(*b, own[0]);
      *position = vec3_add(*position, own[1]);
    }
  }
  const double in_plane = uslip_is_periodic_wedge(domain) ? 0 : 1 / count;
  *b = vec3_scale(*b, in_plane);
  *position =
      (vec3){{position->e[0] * in_plane, position->e[1] * in_plane, position->e[2] / count}};
  return USLIP_OK;
}

static uslip_status search_triangles(uslip_context* context, uslip_null_search* search,
                                     const rings* near, uslip_range meridians) {
  vec3 centre_b;
  vec3 centre;
  USLIP_TRY(sample_centre(context, search, &centre_b, &centre));
  for (int64_t k = meridians.low; k + 1 < meridians.high; ++k) {
    vec3 b[3] = {centre_b};
    vec3 at[3] = {centre};
    USLIP_TRY(read_ring(context, search, near, near->first_off_axis, k, 2, b + 1, at + 1));
    USLIP_TRY(uslip_search_triangle(context, search, near->block, b, at));
  }
  return USLIP_OK;
}

/* `count` places on the axis, and then the samples beside them. On the axis of an axisymmetric
 * field, B runs along it. */
static uslip_status read_edge(uslip_context* context, const uslip_null_search* search,
                              const rings* near, int64_t first, int count, vec3* b, vec3* at) {
  USLIP_TRY(read_ring(context, search, near, near->nearest, first, count, b, at));
  for (int n = 0; n < count; ++n) {
    b[n] = (vec3){{0, 0, b[n].e[2]}};
    at[n] = (vec3){{0, 0, at[n].e[2]}};
  }
  return read_ring(context, search, near, near->first_off_axis, first, count, b + count,
                   at + count);
}

static uslip_status search_quadrilateral(uslip_context* context, uslip_null_search* search,
                                         const rings* near, int64_t first) {
  uslip_trilinear b;
  uslip_trilinear at;
  USLIP_TRY(read_edge(context, search, near, first, 2, b.corner, at.corner));
  uslip_thicken(search->plane, 4, 4, b.corner, at.corner);
  return uslip_search_axis_cell(context, search, near->block, &b, &at, false);
}

static uslip_status search_down_to_centre(uslip_context* context, uslip_null_search* search,
                                          const rings* near, int64_t shell) {
  uslip_centre centre;
  USLIP_TRY(uslip_sample_centre(context, search, &centre));
  vec3 b[3] = {centre.b};
  vec3 at[3] = {centre.position};
  USLIP_TRY(read_edge(context, search, near, shell, 1, b + 1, at + 1));
  return uslip_search_triangle(context, search, near->block, b, at);
}

static uslip_status search_quadrilaterals(uslip_context* context, uslip_null_search* search,
                                          const rings* near, uslip_range levels) {
  const uslip_domain* domain = search->domain;
  const uslip_axis* axis = &domain->grids[near->block].axes[near->along];
  levels = uslip_without_centre(domain, axis, levels);
  for (int64_t k = levels.low; k < levels.high; ++k) {
    if (uslip_is_first_shell(domain, axis, k)) {
      USLIP_TRY(search_down_to_centre(context, search, near, k));
    }
    USLIP_TRY(k + 1 < levels.high ? search_quadrilateral(context, search, near, k) : USLIP_OK);
  }
  return USLIP_OK;
}

uslip_status uslip_search_plane_at_pole(uslip_context* context, uslip_null_search* search,
                                        int64_t block, const uslip_range samples[3], int pole) {
  rings near;
  if (!find_rings(search, block, pole, &near) || near.first_off_axis < samples[near.polar].low ||
      near.first_off_axis >= samples[near.polar].high) {
    return USLIP_OK;
  }
  return search->plane->coordinate == uslip_azimuth_of(search->domain->geometry)
             ? search_quadrilaterals(context, search, &near, samples[near.along])
             : search_triangles(context, search, &near, samples[near.along]);
}
