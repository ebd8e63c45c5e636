/* Sigma and Sigma_alpha at one site, for the kernels of the rates and of their decomposition. */
#ifndef USLIP_SLIPPAGE_RATE_H
#define USLIP_SLIPPAGE_RATE_H

#include "slippage/physics.h"
#include "stencil/calculus.h"

/* Scaled, and still to be multiplied by their factors. */
typedef struct {
  lanes3 sigma;
  lanes3 sigma_alpha;
  lanes resistivity;
  lanes3 resistivity_gradient;
} slippage;

/* `plain` promises that there is no resistivity array and no non-ideal term. */
LANES_INLINE slippage slippage_at(const uslip_tile* tile, const site* here,
                                  const neighbourhood* inputs, const neighbourhood* first_pass,
                                  bool plain) {
  const int resistivity = plain ? -1 : tile->channel_of[USLIP_IN_RESISTIVITY];
  const int non_ideal = plain ? -1 : tile->channel_of[USLIP_IN_NON_IDEAL];
  const lanes3 b = vector_at(here, inputs, FIELD_CHANNEL);
  const lanes per_strength = 1.0 / lanes3_length(b); /* slow, so it starts before the differences */
  slippage result = {.resistivity =
                         resistivity < 0 ? lanes_all(1) : scalar_at(here, inputs, resistivity)};
  lanes3 curl_r =
      non_ideal >= 0
          ? curl_of(jacobian_at(here, inputs, non_ideal))
          : lanes3_scale(curl_of(jacobian_at(here, first_pass, CURL_CHANNEL)), result.resistivity);
  if (resistivity >= 0 && non_ideal < 0 && uslip_physics_of(tile->job)->resistivity_gradient) {
    result.resistivity_gradient = gradient_at(here, inputs, resistivity);
    curl_r = lanes3_add(curl_r, lanes3_cross(result.resistivity_gradient,
                                             vector_at(here, first_pass, CURL_CHANNEL)));
  }
  const lanes3 unit = lanes3_scale(b, per_strength);
  result.sigma = lanes3_scale(perpendicular_part(curl_r, unit), -per_strength);
  result.sigma_alpha = lanes3_scale(
      lanes3_cross(unit, gradient_at(here, first_pass, ALPHA_CHANNEL)), result.resistivity);
  return result;
}

#endif
