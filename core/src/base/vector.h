/* Three-vectors, for code that handles one point at a time. */
#ifndef USLIP_BASE_VECTOR_H
#define USLIP_BASE_VECTOR_H

#include "base/values.h"

#include <math.h>

#define USLIP_PI 3.14159265358979323846

typedef struct {
  double e[3];
} vec3;

static inline vec3 vec3_get(uslip_input array, int64_t sample) {
  return (vec3){{uslip_get(array, 3 * sample), uslip_get(array, 3 * sample + 1),
                 uslip_get(array, 3 * sample + 2)}};
}

static inline void vec3_set(uslip_output array, int64_t sample, vec3 v) {
  for (int c = 0; c < 3; ++c) {
    uslip_set(array, 3 * sample + c, v.e[c]);
  }
}

static inline vec3 vec3_add(vec3 a, vec3 b) {
  return (vec3){{a.e[0] + b.e[0], a.e[1] + b.e[1], a.e[2] + b.e[2]}};
}

static inline vec3 vec3_subtract(vec3 a, vec3 b) {
  return (vec3){{a.e[0] - b.e[0], a.e[1] - b.e[1], a.e[2] - b.e[2]}};
}

static inline vec3 vec3_scale(vec3 a, double factor) {
  return (vec3){{a.e[0] * factor, a.e[1] * factor, a.e[2] * factor}};
}

static inline double vec3_dot(vec3 a, vec3 b) {
  return a.e[0] * b.e[0] + a.e[1] * b.e[1] + a.e[2] * b.e[2];
}

static inline vec3 vec3_cross(vec3 a, vec3 b) {
  return (vec3){{a.e[1] * b.e[2] - a.e[2] * b.e[1], a.e[2] * b.e[0] - a.e[0] * b.e[2],
                 a.e[0] * b.e[1] - a.e[1] * b.e[0]}};
}

/* Safe from overflow and underflow, whatever the units. */
static inline double vec3_length(vec3 a) {
  const double square = vec3_dot(a, a);
  return square > 1e-280 && square < 1e280 ? sqrt(square) : hypot(hypot(a.e[0], a.e[1]), a.e[2]);
}

static inline vec3 vec3_unit(vec3 a) {
  return vec3_scale(a, 1 / vec3_length(a));
}

#endif
