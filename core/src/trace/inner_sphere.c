/* A sphere about the origin as a seventh wall, for a planet or a star within the grid. */
#include "base/status.h"
#include "halo/lending.h"
#include "trace/tracer.h"

#include <string.h>

/* A radius this near to a wall's, in proportion, is that wall's rounded to six digits. */
static const double same_radius = 1e-5;

/* Whether a sphere or a cylinder has its centre elsewhere than at the origin. */
static bool is_off_centre(const uslip_domain* domain) {
  return domain->frame && vec3_length(domain->frame->centre) > same_radius * domain->high[0] &&
         domain->geometry != USLIP_CARTESIAN;
}

/* It may be too small: by up to a brick on a curvilinear grid, and by any amount off centre. */
static double distance_from_origin(const uslip_sampler* sampler) {
  const uslip_domain* domain = sampler->domain;
  const vec3 origin = {{0, 0, 0}};
  if (is_off_centre(domain)) {
    return 0;
  }
  if (domain->geometry != USLIP_CURVILINEAR) {
    const double(*walls)[2] = sampler->walls;
    const vec3 low = {{walls[0][0], walls[1][0], walls[2][0]}};
    const vec3 high = {{walls[0][1], walls[1][1], walls[2][1]}};
    const vec3 nearest =
        uslip_nearest_in_box(low, high, uslip_coordinates_at(domain->geometry, origin));
    return vec3_length(uslip_position_at(domain->geometry, nearest));
  }
  double distance = INFINITY;
  for (int owner = 0; owner < uslip_lenders(domain)->count; ++owner) {
    distance = fmin(distance, sampler->landmarks[owner].distance);
  }
  return distance;
}

uslip_status uslip_tracer_set_inner_radius(uslip_context* context, uslip_tracer* tracer,
                                           double radius) {
  if (!(radius >= 0 && radius < INFINITY)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The inner radius is %g. Give a positive length, or 0 for no inner sphere.",
                      radius);
  }
  const uslip_sampler* sampler = &tracer->sampler;
  const bool reaches = radius > 0 && radius * (1 + same_radius) >= distance_from_origin(sampler);
  tracer->inner_radius = reaches ? radius : 0;
  memcpy(tracer->walls, sampler->walls, sizeof tracer->walls);
  if (reaches && sampler->domain->geometry == USLIP_SPHERICAL && !is_off_centre(sampler->domain)) {
    tracer->walls[0][0] = -INFINITY; /* or rounding would choose between two walls in one place */
  }
  return USLIP_OK;
}

bool uslip_tracer_has_inner_sphere(const uslip_tracer* tracer) {
  return tracer->inner_radius > 0;
}
