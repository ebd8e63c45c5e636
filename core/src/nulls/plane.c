#include "nulls/plane.h"

#include "halo/lending.h"

/* Twice the area of a flat curvilinear grid, as a vector across it. */
static vec3 area_of(const uslip_grid* grid, int symmetry) {
  const int64_t row = grid->axes[uslip_grid_axis_of(grid, symmetry) == 0].size;
  vec3 area = {{0, 0, 0}};
  for (int64_t first = 0; first + row < uslip_grid_samples(grid); first += row) {
    for (int64_t n = first; n + 1 < first + row; ++n) {
      const vec3 rising =
          vec3_subtract(vec3_get(grid->points, n + row + 1), vec3_get(grid->points, n));
      const vec3 falling =
          vec3_subtract(vec3_get(grid->points, n + row), vec3_get(grid->points, n + 1));
      area = vec3_add(area, vec3_cross(rising, falling));
    }
  }
  return area;
}

static vec3 normal_of(const uslip_domain* domain, int symmetry) {
  if (domain->geometry != USLIP_CURVILINEAR) {
    const vec3 first = uslip_grid_coordinates(domain->grids, (int64_t[]){0, 0, 0});
    return uslip_basis_at(domain->geometry, first).unit[symmetry];
  }
  vec3 largest = {{0, 0, 0}};
  for (int64_t local = 0; local < domain->local_count; ++local) {
    const vec3 area = area_of(&domain->grids[domain->first_local + local], symmetry);
    largest = vec3_length(area) > vec3_length(largest) ? area : largest;
  }
  const uslip_processes* lenders = uslip_lenders(domain);
  const double size = vec3_length(largest);
  uslip_share_first(lenders, size == uslip_largest_of_all(lenders, size), &largest, sizeof largest);
  return vec3_scale(largest, 1 / vec3_length(largest));
}

uslip_plane uslip_plane_of(const uslip_domain* domain) {
  uslip_plane plane = {.coordinate = domain->symmetric[1] + 2 * domain->symmetric[2]};
  plane.normal = normal_of(domain, plane.coordinate);
  const vec3 normal = uslip_vector_to_world(domain->frame, plane.normal);
  plane.along[0] =
      vec3_cross(normal, fabs(normal.e[0]) < 0.6 ? (vec3){{1, 0, 0}} : (vec3){{0, 1, 0}});
  plane.along[1] = vec3_cross(normal, plane.along[0]);
  const bool is_slanted = (normal.e[0] != 0) + (normal.e[1] != 0) + (normal.e[2] != 0) > 1;
  const bool has_floats = uslip_any_process(
      uslip_lenders(domain), domain->local_count > 0 && domain->b->type == USLIP_FLOAT32);
  plane.rounding = !is_slanted ? 0 : has_floats ? 2e-7 : 1e-14;
  return plane;
}

static vec3 within(const uslip_plane* plane, vec3 b) {
  const double across = vec3_dot(b, plane->normal);
  const vec3 rest = vec3_subtract(b, vec3_scale(plane->normal, across));
  return vec3_scale(rest, vec3_length(rest) > plane->rounding * fabs(across));
}

/* The added field and thickness are in proportion to those in the plane, whatever the units. */
void uslip_thicken(const uslip_plane* plane, int count, int stride, vec3* b, vec3* positions) {
  double strength = 0;
  double width = 0;
  for (int n = 0; n < count; ++n) {
    b[n] = within(plane, b[n]);
    strength = fmax(strength, vec3_length(b[n]));
    width = fmax(width, vec3_length(vec3_subtract(positions[n], positions[0])));
  }
  const vec3 half_field = vec3_scale(plane->normal, strength / count);
  const vec3 half_thickness = vec3_scale(plane->normal, width / count);
  for (int n = count - 1; n >= 0; --n) {
    const int low = n + n / stride * stride;
    b[low + stride] = vec3_add(b[n], half_field);
    b[low] = vec3_subtract(b[n], half_field);
    positions[low + stride] = vec3_add(positions[n], half_thickness);
    positions[low] = vec3_subtract(positions[n], half_thickness);
  }
}
