#include "nulls/axis_cells.h"

#include "base/status.h"
#include "domain/collapse.h"
#include "nulls/cells.h"
#include "nulls/plane.h"

/* The cell around a place, and how far along each axis the place is. */
static vec3 find_cell(const uslip_grid* grid, vec3 place, uslip_range window[3]) {
  vec3 at = {{0, 0, 0}};
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &grid->axes[a];
    const uslip_range known = window[a] = axis->known;
    if (uslip_range_length(known) > 1) {
      const double value = place.e[axis->coordinate];
      const int64_t before =
          uslip_count_before(axis->values + known.low, uslip_range_length(known), value);
      const int64_t i = uslip_clamp(known.low + before - 1, known.low, known.high - 2);
      window[a] = (uslip_range){i, i + 2};
      at.e[a] = (value - axis->values[i]) / (axis->values[i + 1] - axis->values[i]);
    }
  }
  return at;
}

/* The cell is flat along a direction of symmetry. */
static vec3 value_in(const uslip_range window[3], const vec3* values, vec3 at) {
  uslip_trilinear cell;
  for (int n = 0; n < 8; ++n) {
    int64_t sample = 0;
    for (int a = 2; a >= 0; --a) {
      const int64_t length = uslip_range_length(window[a]);
      sample = sample * length + uslip_min(n >> a & 1, length - 1);
    }
    cell.corner[n] = values[sample];
  }
  return uslip_trilinear_value(&cell, at);
}

uslip_status uslip_sample_place(uslip_context* context, const uslip_null_search* search, vec3 place,
                                uslip_field_sample* sample, bool* found) {
  const uslip_domain* domain = search->domain;
  vec3 moved = place;
  const int64_t block = uslip_domain_find_block(domain, &moved);
  *found = block >= 0;
  if (!*found) {
    return USLIP_OK;
  }
  uslip_range window[3];
  const vec3 at = find_cell(&domain->grids[block], moved, window);
  vec3 b[8];
  vec3 positions[8];
  USLIP_TRY(uslip_read_samples(context, search, block, window, b, positions));
  const int azimuth = uslip_azimuth_of(domain->geometry);
  double angle = 0;
  if (azimuth >= 0 && domain->symmetric[azimuth]) {
    angle = place.e[azimuth] - uslip_block_axis(domain, block, azimuth)->values[0];
  } else if (uslip_is_periodic_wedge(domain)) {
    angle = place.e[azimuth] - moved.e[azimuth];
  }
  const uslip_turn turn = uslip_turn_by(NULL, angle);
  sample->b = uslip_turn_vector(turn, value_in(window, b, at));
  sample->position = uslip_turn_vector(turn, value_in(window, positions, at));
  for (int c = 0; c < 3; ++c) { /* the next copy along a cylinder */
    sample->position.e[c] += uslip_period_is_distance(domain, c) ? place.e[c] - moved.e[c] : 0;
  }
  return USLIP_OK;
}

bool uslip_find_ring(const uslip_domain* domain, const uslip_grid* grid, int axis, int pole,
                     int64_t* nearest, int64_t* ring) {
  const uslip_axis* polar = &grid->axes[axis];
  const bool ascends = polar->values[polar->known.low] < polar->values[polar->known.high - 1];
  const bool at_start = ascends == (pole == 0);
  *nearest = *ring = at_start ? 0 : polar->size - 1;
  if (*ring != (at_start ? polar->known.low : polar->known.high - 1)) {
    return false;
  }
  if (uslip_plane_is_on_axis(domain, polar, *ring)) {
    *ring += at_start ? 1 : -1;
    return true;
  }
  return domain->pole[pole] || domain->sides[polar->coordinate][pole].is_axis;
}

uslip_status uslip_search_axis_cell(uslip_context* context, uslip_null_search* search,
                                    int64_t block, const uslip_trilinear* b,
                                    const uslip_trilinear* positions, bool is_prism) {
  const uslip_zeros zeros = uslip_cell_zeros(search, block, b, positions, is_prism);
  search->degenerate_cells += zeros.degenerate;
  for (int n = 0; n < zeros.count; ++n) {
    const vec3 at = zeros.at[n];
    if (!is_prism || at.e[0] + at.e[1] <= 1 + 1e-6) {
      const vec3 position = uslip_trilinear_value(positions, at);
      const mat3 b_slopes = uslip_trilinear_slopes(b, at);
      const mat3 position_slopes = uslip_trilinear_slopes(positions, at);
      USLIP_TRY(uslip_record_sighting(context, search, block,
                                      uslip_coordinates_at(search->domain->geometry, position),
                                      position, &b_slopes, &position_slopes));
    }
  }
  return USLIP_OK;
}

uslip_trilinear uslip_parallelogram(const vec3 triangle[3]) {
  const vec3 fourth = vec3_subtract(vec3_add(triangle[1], triangle[2]), triangle[0]);
  return (uslip_trilinear){{triangle[0], triangle[1], triangle[2], fourth}};
}

uslip_status uslip_search_triangle(uslip_context* context, uslip_null_search* search, int64_t block,
                                   const vec3 b[3], const vec3 positions[3]) {
  uslip_trilinear cell = uslip_parallelogram(b);
  uslip_trilinear at = uslip_parallelogram(positions);
  uslip_thicken(search->plane, 4, 4, cell.corner, at.corner);
  return uslip_search_axis_cell(context, search, block, &cell, &at, true);
}
