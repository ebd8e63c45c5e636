/* Q is the squared norm of the mapping between the two surfaces over its determinant. The mapping
 * is known from where it takes the two separations, u and v. */
#include "trace/squashing.h"

/* Where a neighbouring line meets the surface. */
static vec3 onto_surface(vec3 separation, vec3 direction, vec3 normal) {
  const double along = vec3_dot(separation, normal) / vec3_dot(direction, normal);
  return vec3_subtract(separation, vec3_scale(direction, along));
}

uslip_squashing uslip_squashing_factor(const uslip_foot feet[2], const vec3 normals[2]) {
  vec3 u[2];
  vec3 v[2];
  double areas = 1;
  int exponent = 0;
  for (int end = 0; end < 2; ++end) {
    u[end] = onto_surface(feet[end].u, feet[end].direction, normals[end]);
    v[end] = onto_surface(feet[end].v, feet[end].direction, normals[end]);
    areas *= fabs(feet[end].area / vec3_dot(feet[end].direction, normals[end]));
    exponent += 2 * feet[end].exponent - feet[end].area_exponent;
  }
  /* A sum of squares, because the usual three dot products cancel when Q is large. */
  double norm = 0;
  for (int c = 0; c < 3; ++c) {
    const vec3 row = vec3_subtract(vec3_scale(v[0], u[1].e[c]), vec3_scale(u[0], v[1].e[c]));
    norm += vec3_dot(row, row);
  }
  const double scaled = ldexp(norm / areas, exponent);
  const double q = scaled < 2 ? 2 : scaled;
  return (uslip_squashing){q, isinf(q) ? log10(norm / areas) + exponent * log10(2) : log10(q)};
}

vec3 uslip_restart_transport(const uslip_foot* start, vec3 at_start, const uslip_foot* far,
                             vec3 at_far) {
  const double area = ldexp(start->area, start->area_exponent - start->exponent - far->exponent);
  const double of_u = vec3_dot(vec3_cross(at_start, start->v), start->direction) / area;
  const double of_v = vec3_dot(vec3_cross(start->u, at_start), start->direction) / area;
  const vec3 unwanted = vec3_add(vec3_scale(far->u, of_u), vec3_scale(far->v, of_v));
  return uslip_part_across(vec3_subtract(at_far, unwanted), far->direction);
}
