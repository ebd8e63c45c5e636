#include "nulls/axis_cells.h"

#include "base/status.h"
#include "domain/collapse.h"
#include "nulls/cells.h"
#include "nulls/plane.h"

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
