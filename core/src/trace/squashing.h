/* What the separations from neighbouring lines at both ends say about a line. */
#ifndef USLIP_TRACE_SQUASHING_H
#define USLIP_TRACE_SQUASHING_H

#include "trace/separations.h"

typedef struct {
  double value;     /* infinite beyond the range of a double */
  double logarithm; /* to base 10; finite even then */
} uslip_squashing;

/* The squashing factor of the mapping between two surfaces through the feet, given their normals.
 * With the feet's own directions for normals, it is Q-perp. */
uslip_squashing uslip_squashing_factor(const uslip_foot feet[2], const vec3 normals[2]);

/* Given any solution of the transported slip's equation at both ends, the part across the line, at
 * `far`, of the solution that has no such part at `start`. */
vec3 uslip_restart_transport(const uslip_foot* start, vec3 at_start, const uslip_foot* far,
                             vec3 at_far);

#endif
