#include "stencil/tight_ring.h"

#include "base/lagrange.h"
#include "geometry/coordinates.h"

/* In steps. The centres of cells are further out, even where the cells grow by a fifth. */
static const double widest_tight_ring = 0.45;

bool uslip_is_tight(const uslip_axis* axis, int64_t index, double zero) {
  if (uslip_range_length(axis->known) < 3) {
    return false;
  }
  const double* ring = axis->values + index;
  const double spacing = fabs(ring[index == axis->known.low ? 1 : -1] - *ring);
  return fabs(*ring - zero) < widest_tight_ring * spacing &&
         !uslip_is_at_zero(*ring - zero, spacing);
}

uslip_ray uslip_ray_from(const uslip_grid* grid, int a, int64_t index, double zero, int reach) {
  const uslip_axis* axis = &grid->axes[a];
  const int outward = index == 0 ? 1 : -1;
  uslip_ray ray = {.count = (int)uslip_min(2 * reach, axis->size - 1),
                   .step = outward * uslip_grid_sample(grid, a == 0, a == 1, a == 2)};
  double places[5] = {zero};
  for (int n = 1; n <= ray.count; ++n) {
    places[n] = axis->values[index + n * outward];
  }
  uslip_lagrange_value(places, ray.count + 1, axis->values[index], ray.weights);
  return ray;
}

vec3 uslip_value_on_ray(const uslip_ray* ray, uslip_input vectors, int64_t sample, vec3 origin) {
  vec3 sum = vec3_scale(origin, ray->weights[0]);
  for (int n = 1; n <= ray->count; ++n) {
    sum = vec3_add(sum, vec3_scale(vec3_get(vectors, sample + n * ray->step), ray->weights[n]));
  }
  return sum;
}

vec3 uslip_origin_of_ray(const uslip_ray* ray, uslip_input vectors, int64_t sample) {
  const vec3 of_rings = uslip_value_on_ray(ray, vectors, sample, (vec3){{0, 0, 0}});
  return vec3_scale(vec3_subtract(vec3_get(vectors, sample), of_rings), 1 / ray->weights[0]);
}
