/* The terms of the paper's C1 and C2. Compiled once per instruction set.
 *
 * The paper writes curl B = alpha B + P, with P = lambda B x e_F. The direction e_F of the Lorentz
 * force jumps wherever that force vanishes, so it cannot be differenced. Every derivative here
 * comes instead from those of B, curl B and alpha, by the product rule on P = curl B - alpha B. */
#include "slippage/rate.h"
#include "stencil/staging.h"

/* Unit vectors along B, along P and along the Lorentz force. */
typedef struct {
  lanes3 field;
  lanes3 current;
  lanes3 force;
  lanes strength;
  lanes3 across; /* P */
  lanes lambda;
} frame;

/* Where P is zero any direction across B will do: the terms still sum to Sigma. */
LANES_INLINE lanes3 direction_across(lanes3 across, lanes3 field) {
  const lanes zero = {0};
  const lane_mask nearly_x = field.e[0] * field.e[0] > 0.5;
  const lanes3 spare = lanes3_select(nearly_x, (lanes3){{field.e[1], -field.e[0], zero}},
                                     (lanes3){{zero, field.e[2], -field.e[1]}});
  const lanes3 chosen = lanes3_select(lanes3_dot(across, across) == 0, spare, across);
  return lanes3_scale(chosen, 1.0 / lanes3_length(chosen));
}

LANES_INLINE frame frame_for(lanes3 b, lanes3 curl) {
  frame axes;
  axes.strength = lanes3_length(b);
  axes.field = lanes3_scale(b, 1.0 / axes.strength);
  /* Two cross products leave P across B even when it is no more than rounding. */
  axes.across = lanes3_cross(axes.field, lanes3_cross(curl, axes.field));
  axes.current = direction_across(axes.across, axes.field);
  axes.force = lanes3_cross(axes.current, axes.field);
  axes.lambda = lanes3_length(axes.across) / axes.strength;
  return axes;
}

/* The terms of C2 other than grad alpha x B. `rate` turns one of them into its share of Sigma. */
LANES_INLINE void stage_current_terms(uslip_tile* tile, const site* here,
                                      const neighbourhood* inputs, const neighbourhood* first_pass,
                                      const frame* axes, lanes rate, int64_t n) {
  const lanes3 b = vector_at(here, inputs, FIELD_CHANNEL);
  const lanes alpha = scalar_at(here, first_pass, ALPHA_CHANNEL);
  const jacobian of_curl = jacobian_at(here, first_pass, CURL_CHANNEL);
  const lanes3 b_along_b = change_along(jacobian_at(here, inputs, FIELD_CHANNEL), b);
  const lanes3 twisting = lanes3_cross(gradient_at(here, first_pass, ALPHA_CHANNEL), b);
  const lanes3 curl_p = lanes3_subtract(lanes3_subtract(curl_of(of_curl), twisting),
                                        lanes3_scale(axes->across, alpha)); /* across B only */
  const lanes3 p_along_b =
      lanes3_subtract(change_along(of_curl, b), lanes3_scale(b_along_b, alpha));
  const lanes lambda_along_b =
      (lanes3_dot(axes->current, p_along_b) - axes->lambda * lanes3_dot(axes->field, b_along_b)) /
      axes->strength;
  const lanes lambda_omega_1 = lanes3_dot(curl_p, axes->force) + lambda_along_b;
  const lanes along_current = lanes3_dot(curl_p, axes->current);
  const lanes per_lambda = lanes_select(axes->lambda > 0, 1.0 / axes->lambda, lanes_all(NAN));

  stage(staging_for(tile, USLIP_LAMBDA), n, axes->lambda * tile->factors[USLIP_ALPHA]);
  stage(staging_for(tile, USLIP_OMEGA_1), n,
        lambda_omega_1 * per_lambda * tile->factors[USLIP_CURL_B]);
  stage(staging_for(tile, USLIP_OMEGA_2), n,
        along_current * per_lambda / axes->strength * tile->factors[USLIP_ALPHA]);
  stage3(staging_for(tile, USLIP_SIGMA_OMEGA_1), n,
         lanes3_scale(axes->force, rate * lambda_omega_1));
  stage3(staging_for(tile, USLIP_SIGMA_GRAD_LAMBDA), n,
         lanes3_scale(axes->force, -rate * lambda_along_b));
  stage3(staging_for(tile, USLIP_SIGMA_LAMBDA_ALPHA), n, lanes3_scale(axes->across, rate * alpha));
  stage3(staging_for(tile, USLIP_SIGMA_OMEGA_2), n,
         lanes3_scale(axes->current, rate * along_current));
}

/* The terms of C1. */
LANES_INLINE void stage_resistivity_terms(uslip_tile* tile, const frame* axes, lanes alpha,
                                          lanes3 resistivity_gradient, int64_t n) {
  const double factor = tile->factors[USLIP_SIGMA];
  stage3(staging_for(tile, USLIP_SIGMA_ETA_ALPHA), n,
         lanes3_scale(lanes3_cross(resistivity_gradient, axes->field), -factor * alpha));
  stage3(staging_for(tile, USLIP_SIGMA_ETA_LAMBDA), n,
         lanes3_scale(axes->force,
                      factor * axes->lambda * lanes3_dot(resistivity_gradient, axes->field)));
}

void USLIP_THIS_VARIANT(uslip_decomposition_row)(uslip_tile* tile, int64_t j, int64_t k) {
  const shape form = shape_of(tile);
  const neighbourhood inputs = neighbourhood_of(tile, &tile->inputs, j, k, form);
  const neighbourhood first_pass = neighbourhood_of(tile, &tile->first_pass, j, k, form);
  for (int64_t n = 0; n < uslip_range_length(tile->window[0]); n += LANES) {
    const site here = site_at(tile, &inputs, uslip_column_of(tile, tile->window[0].low) + n, form);
    const slippage rate = slippage_at(tile, &here, &inputs, &first_pass, false);
    const frame axes = frame_for(vector_at(&here, &inputs, FIELD_CHANNEL),
                                 vector_at(&here, &first_pass, CURL_CHANNEL));
    stage_current_terms(tile, &here, &inputs, &first_pass, &axes,
                        -tile->factors[USLIP_SIGMA] * rate.resistivity / axes.strength, n);
    stage_resistivity_terms(tile, &axes, scalar_at(&here, &first_pass, ALPHA_CHANNEL),
                            rate.resistivity_gradient, n);
    stage(staging_for(tile, USLIP_SIGMA_DIFFERENCE_MAGNITUDE), n,
          lanes3_length(lanes3_subtract(rate.sigma, rate.sigma_alpha)) *
              tile->factors[USLIP_SIGMA]);
  }
}
