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

static double between(const double walls[2], double value) {
  return fmax(walls[0], fmin(value, walls[1]));
}

/* The coordinates of the place within the walls that is nearest to a point of the frame. Each angle
 * is settled before the coordinates that depend on it. */
static vec3 nearest_within_walls(const uslip_sampler* sampler, vec3 point) {
  const uslip_geometry geometry = sampler->domain->geometry;
  const double(*walls)[2] = sampler->walls;
  const int azimuth = uslip_azimuth_of(geometry);
  const double z = point.e[2];
  if (azimuth < 0) {
    return (vec3){
        {between(walls[0], point.e[0]), between(walls[1], point.e[1]), between(walls[2], z)}};
  }
  const double turn = remainder(atan2(point.e[1], point.e[0]) - sampler->middle_phi, 2 * USLIP_PI);
  const double phi = between(walls[azimuth], sampler->middle_phi + turn);
  const double outward = point.e[0] * cos(phi) + point.e[1] * sin(phi);
  if (geometry == USLIP_CYLINDRICAL) {
    return (vec3){{between(walls[0], fmax(outward, 0)), phi, between(walls[2], z)}};
  }
  const double theta = between(walls[1], atan2(fmax(outward, 0), z));
  return (vec3){{between(walls[0], fmax(outward * sin(theta) + z * cos(theta), 0)), theta, phi}};
}

static double distance_from_origin(const uslip_sampler* sampler) {
  const uslip_domain* domain = sampler->domain;
  if (domain->geometry != USLIP_CURVILINEAR) {
    const vec3 origin = uslip_point_to_frame(domain->frame, (vec3){{0, 0, 0}});
    const vec3 nearest = uslip_position_at(domain->geometry, nearest_within_walls(sampler, origin));
    return vec3_length(vec3_subtract(nearest, origin));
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
