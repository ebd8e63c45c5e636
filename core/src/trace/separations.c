/* Renewal is Gram and Schmidt's process. Sizes are kept as powers of two, which round nothing. */
#include "trace/separations.h"

uslip_stretch uslip_start_separations(vec3 direction, vec3 pair[2]) {
  const vec3 aside = fabs(direction.e[0]) < 0.6 ? (vec3){{1, 0, 0}} : (vec3){{0, 1, 0}};
  const vec3 across = vec3_cross(direction, aside);
  pair[0] = vec3_scale(across, 1 / vec3_length(across));
  pair[1] = vec3_cross(direction, pair[0]);
  return (uslip_stretch){.mixtures = {{1, 0}, {0, 1}}, .area = 1};
}

/* The power of two that brings a value near 1. */
static int exponent_of(double value) {
  return isnormal(value) ? ilogb(value) : 0;
}

static void bring_near_one(uslip_stretch* stretch) {
  double largest = 0;
  for (int n = 0; n < 4; ++n) {
    largest = fmax(largest, fabs(stretch->mixtures[n / 2][n % 2]));
  }
  const int exponent = exponent_of(largest);
  for (int n = 0; n < 4; ++n) {
    stretch->mixtures[n / 2][n % 2] = ldexp(stretch->mixtures[n / 2][n % 2], -exponent);
  }
  stretch->exponent += exponent;
  const int area_exponent = exponent_of(stretch->area);
  stretch->area = ldexp(stretch->area, -area_exponent);
  stretch->area_exponent += area_exponent;
}

void uslip_renew_separations(vec3 direction, vec3 pair[2], uslip_stretch* stretch) {
  const vec3 u = uslip_part_across(pair[0], direction);
  const double u_length = vec3_length(u);
  pair[0] = vec3_scale(u, 1 / u_length);
  const vec3 side = vec3_cross(direction, pair[0]);
  const double v_along_u = vec3_dot(pair[1], pair[0]);
  const double v_aside = vec3_dot(pair[1], side);
  pair[1] = side;
  for (int n = 0; n < 2; ++n) {
    double* shares = stretch->mixtures[n];
    shares[0] = shares[0] * u_length + shares[1] * v_along_u;
    shares[1] *= v_aside;
  }
  stretch->area *= u_length * v_aside;
  bring_near_one(stretch);
}

static vec3 mix(const vec3 pair[2], const double shares[2]) {
  return vec3_add(vec3_scale(pair[0], shares[0]), vec3_scale(pair[1], shares[1]));
}

uslip_foot uslip_finish_separations(vec3 direction, const vec3 pair[2],
                                    const uslip_stretch* stretch) {
  return (uslip_foot){.u = mix(pair, stretch->mixtures[0]),
                      .v = mix(pair, stretch->mixtures[1]),
                      .exponent = stretch->exponent,
                      .area = stretch->area * vec3_dot(vec3_cross(pair[0], pair[1]), direction),
                      .area_exponent = stretch->area_exponent,
                      .direction = direction};
}
