/* The axis is the edge of a meridional plane, which it joins by quadrilaterals. It is the centre of
 * a disc, which it joins by triangles. */
#include "nulls/plane_axis.h"

#include "base/status.h"
#include "nulls/axis_cells.h"
#include "nulls/cells.h"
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
  for (int64_t block = 0; block < domain->block_count; ++block) {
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
    uslip_trilinear b = {{centre_b}};
    uslip_trilinear at = {{centre}};
    USLIP_TRY(
        read_ring(context, search, near, near->first_off_axis, k, 2, b.corner + 1, at.corner + 1));
    b.corner[3] = vec3_subtract(vec3_add(b.corner[1], b.corner[2]), centre_b);
    at.corner[3] = vec3_subtract(vec3_add(at.corner[1], at.corner[2]), centre);
    uslip_thicken(search->plane, 4, 4, b.corner, at.corner);
    USLIP_TRY(uslip_search_axis_cell(context, search, near->block, &b, &at, true));
  }
  return USLIP_OK;
}

/* On the axis of an axisymmetric field, B runs along it. */
static uslip_status search_quadrilaterals(uslip_context* context, uslip_null_search* search,
                                          const rings* near, uslip_range levels) {
  for (int64_t k = levels.low; k + 1 < levels.high; ++k) {
    uslip_trilinear b;
    uslip_trilinear at;
    USLIP_TRY(read_ring(context, search, near, near->nearest, k, 2, b.corner, at.corner));
    USLIP_TRY(
        read_ring(context, search, near, near->first_off_axis, k, 2, b.corner + 2, at.corner + 2));
    for (int n = 0; n < 2; ++n) {
      b.corner[n] = (vec3){{0, 0, b.corner[n].e[2]}};
      at.corner[n] = (vec3){{0, 0, at.corner[n].e[2]}};
    }
    uslip_thicken(search->plane, 4, 4, b.corner, at.corner);
    USLIP_TRY(uslip_search_axis_cell(context, search, near->block, &b, &at, false));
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
