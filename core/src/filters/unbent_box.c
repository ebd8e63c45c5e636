/* Scattered samples vote, so that a few shocks cannot decide. */
#include "filters/unbent_box.h"

#include "base/vector.h"
#include "domain/domain.h"

enum {
  PROBES = 512,
  CLEAR_RATIO = 4 /* by which one divergence must be the smaller, and one count the larger */
};

/* The field at a sample, and the derivative of each component along its own axis. */
typedef struct {
  vec3 place;
  vec3 b;
  vec3 slopes;
} reading;

/* False for a sample on a face of its block. */
static bool read_sample(const uslip_grid* grid, uslip_input b, int64_t sample, reading* found) {
  *found = (reading){.b = vec3_get(b, sample)};
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &grid->axes[a];
    const int64_t stride = uslip_grid_sample(grid, a == 0, a == 1, a == 2);
    const int64_t i = sample / stride % axis->size;
    found->place.e[a] = axis->values[i];
    if (axis->size > 1) {
      if (i == 0 || i == axis->size - 1) {
        return false;
      }
      const double change = vec3_get(b, sample + stride).e[a] - vec3_get(b, sample - stride).e[a];
      found->slopes.e[a] = change / (axis->values[i + 1] - axis->values[i - 1]);
    }
  }
  return true;
}

static double curved_divergence(const reading* at, uslip_geometry geometry) {
  const double r = at->place.e[0];
  const double* b = at->b.e;
  const double* slopes = at->slopes.e;
  if (geometry == USLIP_CYLINDRICAL) {
    return slopes[0] + (b[0] + slopes[1]) / r + slopes[2];
  }
  const double theta = at->place.e[1];
  return slopes[0] + (2 * b[0] + slopes[1] + (b[1] * cos(theta) + slopes[2]) / sin(theta)) / r;
}

/* The number of votes by which the geometry clearly wins against Cartesian, or 0. */
static double lead_of(const uslip_domain* domain, uslip_geometry geometry) {
  double counts[3] = {0, 0, 0}; /* for it, against it, and all that could vote */
  for (int64_t probe = 0; probe < PROBES && domain->local_count > 0; ++probe) {
    const int64_t local = probe * domain->local_count / PROBES;
    const uslip_grid* grid = &domain->grids[domain->first_local + local];
    const int64_t sample = uslip_scattered_index(probe, uslip_grid_samples(grid));
    reading at;
    if (uslip_grid_is_plain_box(grid) && read_sample(grid, domain->b[local], sample, &at)) {
      const double flat = fabs(at.slopes.e[0] + at.slopes.e[1] + at.slopes.e[2]);
      const double curved = fabs(curved_divergence(&at, geometry));
      counts[0] += flat > CLEAR_RATIO * curved;
      counts[1] += curved > CLEAR_RATIO * flat;
      counts[2] += flat + curved > 0;
    }
  }
  for (int n = 0; n < 3; ++n) {
    counts[n] = uslip_sum_of_all(&domain->processes, counts[n]);
  }
  const bool is_clear = counts[0] > CLEAR_RATIO * counts[1] && 2 * counts[0] > counts[2];
  return is_clear ? counts[0] - counts[1] : 0;
}

uslip_geometry uslip_likely_geometry(const uslip_grids* grids) {
  const double* bounds = grids->record.bounds;
  const bool radial = bounds[0] >= 0;
  const bool polar = radial && bounds[2] >= 0 && bounds[3] < 1.001 * USLIP_PI;
  const double spherical = polar ? lead_of(grids->domain, USLIP_SPHERICAL) : 0;
  const double cylindrical = radial ? lead_of(grids->domain, USLIP_CYLINDRICAL) : 0;
  return spherical > cylindrical ? USLIP_SPHERICAL
         : cylindrical > 0       ? USLIP_CYLINDRICAL
                                 : USLIP_CARTESIAN;
}
