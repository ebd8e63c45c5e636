#include "support/wave.h"

static const vec3 UNIFORM = {{0.3, -0.2, 1.5}};
static const struct {
  vec3 k;
  vec3 amplitude; /* before its part along k is removed */
  double phase;
} WAVES[3] = {{{{1, 2, 0}}, {{0.2, -0.1, 0.3}}, 0.3},
              {{{0, 1, -2}}, {{0.3, 0.2, 0.1}}, 1.1},
              {{{-2, 0, 1}}, {{0.1, 0.3, 0.2}}, 2.0}};

typedef struct {
  vec3 b, curl, curl_curl;
  vec3 grad_helicity; /* of B . curl B */
  vec3 grad_energy;   /* of B . B */
} wave_values;

static vec3 across(vec3 v, vec3 direction) {
  return vec3_subtract(
      v, vec3_scale(direction, vec3_dot(v, direction) / vec3_dot(direction, direction)));
}

static wave_values wave_at(vec3 position) {
  wave_values at = {.b = UNIFORM};
  vec3 a[3];
  double cosine[3], sine[3];
  for (int n = 0; n < 3; ++n) {
    const vec3 k = WAVES[n].k;
    a[n] = across(WAVES[n].amplitude, k);
    cosine[n] = cos(vec3_dot(k, position) + WAVES[n].phase);
    sine[n] = sin(vec3_dot(k, position) + WAVES[n].phase);
    at.b = vec3_add(at.b, vec3_scale(a[n], cosine[n]));
    at.curl = vec3_add(at.curl, vec3_scale(vec3_cross(k, a[n]), -sine[n]));
    at.curl_curl = vec3_add(at.curl_curl, vec3_scale(a[n], vec3_dot(k, k) * cosine[n]));
  }
  for (int n = 0; n < 3; ++n) {
    const vec3 k = WAVES[n].k;
    const double helicity =
        -sine[n] * vec3_dot(a[n], at.curl) - cosine[n] * vec3_dot(vec3_cross(k, a[n]), at.b);
    at.grad_helicity = vec3_add(at.grad_helicity, vec3_scale(k, helicity));
    at.grad_energy = vec3_add(at.grad_energy, vec3_scale(k, -2 * sine[n] * vec3_dot(a[n], at.b)));
  }
  return at;
}

vec3 wave_b(vec3 position) {
  return wave_at(position).b;
}

vec3 wave_curl_b(vec3 position) {
  return wave_at(position).curl;
}

vec3 slippage_from(vec3 v, vec3 b) {
  return vec3_scale(across(v, b), -1 / vec3_length(b));
}

vec3 wave_sigma(vec3 position) {
  const wave_values at = wave_at(position);
  return slippage_from(at.curl_curl, at.b);
}

vec3 wave_sigma_alpha(vec3 position) {
  const wave_values at = wave_at(position);
  const double energy = vec3_dot(at.b, at.b);
  const double alpha = vec3_dot(at.curl, at.b) / energy;
  const vec3 grad_alpha =
      vec3_scale(vec3_subtract(at.grad_helicity, vec3_scale(at.grad_energy, alpha)), 1 / energy);
  return slippage_from(vec3_cross(grad_alpha, at.b), at.b);
}

vec3 formula_derivative(vector_field field, vec3 position, int along) {
  vec3 step = {{0, 0, 0}};
  step.e[along] = 1e-5;
  return vec3_scale(
      vec3_subtract(field(vec3_add(position, step)), field(vec3_subtract(position, step))), 5e4);
}

vec3 formula_curl(vector_field field, vec3 position) {
  const vec3 x = formula_derivative(field, position, 0);
  const vec3 y = formula_derivative(field, position, 1);
  const vec3 z = formula_derivative(field, position, 2);
  return (vec3){{y.e[2] - z.e[1], z.e[0] - x.e[2], x.e[1] - y.e[0]}};
}
