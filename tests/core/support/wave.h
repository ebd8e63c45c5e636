/* A uniform field plus three plane waves: it has no symmetry that could hide a wrong term, and its
 * derivatives are known exactly. */
#ifndef USLIP_TESTS_WAVE_H
#define USLIP_TESTS_WAVE_H

#include "base/vector.h"

typedef vec3 (*vector_field)(vec3 position);

vec3 wave_b(vec3 position);
vec3 wave_curl_b(vec3 position);
vec3 wave_sigma(vec3 position);
vec3 wave_sigma_alpha(vec3 position);

/* -(v less its part along b) / |b|. */
vec3 slippage_from(vec3 v, vec3 b);

/* Derivatives of a formula by small differences, good to about nine digits. */
vec3 formula_derivative(vector_field field, vec3 position, int along);
vec3 formula_curl(vector_field field, vec3 position);

#endif
