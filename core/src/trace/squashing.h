/* What the separations from neighbouring lines at both ends say about a line. */
#ifndef USLIP_TRACE_SQUASHING_H
#define USLIP_TRACE_SQUASHING_H

#include "base/vector.h"

/* One end of a line. At the seed, u and v were orthonormal and across the line. */
typedef struct {
  vec3 u;
  vec3 v;
  vec3 direction;   /* of B */
  double weakening; /* the field strength at the seed over that here */
} uslip_foot;

/* The squashing factor of the mapping between two surfaces through the feet, given their normals.
 * With the feet's own directions for normals, it is Q-perp. */
double uslip_squashing_factor(const uslip_foot feet[2], const vec3 normals[2]);

/* Given any solution of the transported slip's equation at both ends, the part across the line, at
 * `far`, of the solution that has no such part at `start`. */
vec3 uslip_restart_transport(const uslip_foot* start, vec3 at_start, const uslip_foot* far,
                             vec3 at_far);

static inline vec3 uslip_part_across(vec3 vector, vec3 direction) {
  return vec3_subtract(vector, vec3_scale(direction, vec3_dot(vector, direction)));
}

#endif
