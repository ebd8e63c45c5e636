/* Q is the squared norm of the mapping between the two surfaces over its determinant. The mapping
 * is known from where it takes the two separations, u and v. */
#include "trace/squashing.h"

/* The area across the line that u and v span. Where they are so nearly parallel that rounding hides
 * it, the conservation of flux gives it, though only as well as the grid keeps div B = 0. */
static double cross_section(const uslip_foot* foot) {
  const double area = vec3_dot(vec3_cross(foot->u, foot->v), foot->direction);
  const double rounding = 1e-11 * vec3_length(foot->u) * vec3_length(foot->v);
  return area > rounding ? area : foot->weakening;
}

/* Where a neighbouring line meets the surface. */
static vec3 onto_surface(vec3 separation, vec3 direction, vec3 normal) {
  const double along = vec3_dot(separation, normal) / vec3_dot(direction, normal);
  return vec3_subtract(separation, vec3_scale(direction, along));
}

double uslip_squashing_factor(const uslip_foot feet[2], const vec3 normals[2]) {
  vec3 u[2];
  vec3 v[2];
  double areas = 1;
  for (int end = 0; end < 2; ++end) {
    u[end] = onto_surface(feet[end].u, feet[end].direction, normals[end]);
    v[end] = onto_surface(feet[end].v, feet[end].direction, normals[end]);
    areas *= cross_section(&feet[end]) / fabs(vec3_dot(feet[end].direction, normals[end]));
  }
  /* A sum of squares, because the usual three dot products cancel when Q is large. */
  double norm = 0;
  for (int c = 0; c < 3; ++c) {
    const vec3 row = vec3_subtract(vec3_scale(v[0], u[1].e[c]), vec3_scale(u[0], v[1].e[c]));
    norm += vec3_dot(row, row);
  }
  const double q = norm / areas;
  return q < 2 ? 2 : q;
}

vec3 uslip_restart_transport(const uslip_foot* start, vec3 at_start, const uslip_foot* far,
                             vec3 at_far) {
  const double area = cross_section(start);
  const double of_u = vec3_dot(vec3_cross(at_start, start->v), start->direction) / area;
  const double of_v = vec3_dot(vec3_cross(start->u, at_start), start->direction) / area;
  const vec3 unwanted = vec3_add(vec3_scale(far->u, of_u), vec3_scale(far->v, of_v));
  return uslip_part_across(vec3_subtract(at_far, unwanted), far->direction);
}
