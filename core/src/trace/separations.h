/* Two separations from neighbouring lines, u and v, are carried along a line. Left alone they would
 * overflow, or grow so nearly parallel that the area between them was lost in their errors. So they
 * are renewed from time to time, as when Lyapunov exponents are computed: they are made orthonormal
 * again, and what that took out of them is kept beside them. */
#ifndef USLIP_TRACE_SEPARATIONS_H
#define USLIP_TRACE_SEPARATIONS_H

#include "base/vector.h"

/* What renewal has taken out. The true u and v are each a mixture of the present ones. */
typedef struct {
  double mixtures[2][2]; /* times 2 to the power of `exponent` */
  int exponent;
  double area; /* their determinant, times 2 to the power of `area_exponent` */
  int area_exponent;
} uslip_stretch;

/* One end of a line. At the seed, u and v were orthonormal and across the line. */
typedef struct {
  vec3 u; /* these two are times 2 to the power of `exponent` */
  vec3 v;
  int exponent;
  double area; /* that they span across the line, times 2 to the power of `area_exponent` */
  int area_exponent;
  vec3 direction; /* of B */
} uslip_foot;

static inline vec3 uslip_part_across(vec3 vector, vec3 direction) {
  return vec3_subtract(vector, vec3_scale(direction, vec3_dot(vector, direction)));
}

/* Two unit vectors at right angles to the line and to each other. */
uslip_stretch uslip_start_separations(vec3 direction, vec3 pair[2]);

void uslip_renew_separations(vec3 direction, vec3 pair[2], uslip_stretch* stretch);

uslip_foot uslip_finish_separations(vec3 direction, const vec3 pair[2],
                                    const uslip_stretch* stretch);

#endif
