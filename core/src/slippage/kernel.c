/* The sweep through one tile. Compiled once per instruction set. */
#include "slippage/kernel_calculus.h"
#include "slippage/kernel_decomposition.h"

/* Scaled, and still to be multiplied by their factors. */
typedef struct {
  lanes3 sigma;
  lanes3 sigma_alpha;
  lanes resistivity;
  lanes3 resistivity_gradient;
} slippage;

LANES_INLINE void first_pass_row(const uslip_tile* tile, int64_t j, int64_t k, shape form) {
  const neighbourhood inputs = neighbourhood_of(tile, &tile->inputs, j, k, form);
  const int supplied = tile->channel_of[USLIP_IN_CURL_B];
  const int64_t columns = uslip_range_length(tile->first_pass.held[0]);
  double* row = uslip_ring_row(&tile->first_pass, j, k);
  const char* upcoming = upcoming_row(tile, j, k);
  const size_t stored_bytes = 3 * uslip_type_size(tile->job->inputs[USLIP_IN_B].type);
  for (int64_t column = 0; column < columns; column += LANES) {
    prefetch_vectors(upcoming + column * stored_bytes);
    const site here = site_at(tile, &inputs, column, form);
    const lanes3 b = vector_at(&here, &inputs, B_CHANNEL);
    const lanes3 curl = supplied >= 0 ? vector_at(&here, &inputs, supplied)
                                      : curl_of(jacobian_at(&here, &inputs, B_CHANNEL));
    store3(row + CURL_CHANNEL * ROW_PITCH + column, curl);
    lanes_store(row + ALPHA_CHANNEL * ROW_PITCH + column, lanes3_dot(curl, b) / lanes3_dot(b, b));
  }
  if (tile->second_pass) {
    add_ghosts(tile, tile->window[0], FIRST_PASS_CHANNELS, form.reach, row);
  }
}

/* `plain` promises that there is no resistivity array and no non-ideal term. */
LANES_INLINE slippage slippage_at(const uslip_tile* tile, const site* here,
                                  const neighbourhood* inputs, const neighbourhood* first_pass,
                                  bool plain) {
  const int resistivity = plain ? -1 : tile->channel_of[USLIP_IN_RESISTIVITY];
  const int non_ideal = plain ? -1 : tile->channel_of[USLIP_IN_NON_IDEAL];
  slippage result = {.resistivity =
                         resistivity < 0 ? lanes_all(1) : scalar_at(here, inputs, resistivity)};
  lanes3 curl_r =
      non_ideal >= 0
          ? curl_of(jacobian_at(here, inputs, non_ideal))
          : lanes3_scale(curl_of(jacobian_at(here, first_pass, CURL_CHANNEL)), result.resistivity);
  if (resistivity >= 0 && non_ideal < 0 && tile->job->physics->resistivity_gradient) {
    result.resistivity_gradient = gradient_at(here, inputs, resistivity);
    curl_r = lanes3_add(curl_r, lanes3_cross(result.resistivity_gradient,
                                             vector_at(here, first_pass, CURL_CHANNEL)));
  }
  const lanes3 b = vector_at(here, inputs, B_CHANNEL);
  const lanes per_strength = 1.0 / lanes3_length(b);
  const lanes3 unit = lanes3_scale(b, per_strength);
  result.sigma = lanes3_scale(perpendicular_part(curl_r, unit), -per_strength);
  result.sigma_alpha = lanes3_scale(
      lanes3_cross(unit, gradient_at(here, first_pass, ALPHA_CHANNEL)), result.resistivity);
  return result;
}

LANES_INLINE void second_pass_row(uslip_tile* tile, int64_t j, int64_t k, shape form, bool plain) {
  const neighbourhood inputs = neighbourhood_of(tile, &tile->inputs, j, k, form);
  const neighbourhood first_pass = neighbourhood_of(tile, &tile->first_pass, j, k, form);
  const uslip_output sigma = staging_for(tile, USLIP_SIGMA);
  const uslip_output sigma_alpha = staging_for(tile, USLIP_SIGMA_ALPHA);
  const uslip_output sigma_size = staging_for(tile, USLIP_SIGMA_MAGNITUDE);
  const uslip_output sigma_alpha_size = staging_for(tile, USLIP_SIGMA_ALPHA_MAGNITUDE);
  const lanes alpha_factor = lanes_all(tile->factors.sigma);
  const lanes factor = tile->channel_of[USLIP_IN_NON_IDEAL] < 0
                           ? alpha_factor
                           : lanes_all(tile->factors.sigma_from_non_ideal);
  const int64_t first_column = uslip_column_of(tile, tile->window[0].low);
  const int64_t count = uslip_range_length(tile->window[0]);
  lanes left = (double)count - (lanes){FOR_LANES(LANE_NUMBER)};
  lane_mask undefined = {0};
  for (int64_t n = 0; n < count; n += LANES, left -= LANES) {
    const site here = site_at(tile, &inputs, first_column + n, form);
    const slippage rate = slippage_at(tile, &here, &inputs, &first_pass, plain);
    const lanes size = lanes3_length(rate.sigma);
    const lanes alpha_size = lanes3_length(rate.sigma_alpha);
    stage3(sigma, n, lanes3_scale(rate.sigma, factor));
    stage3(sigma_alpha, n, lanes3_scale(rate.sigma_alpha, alpha_factor));
    stage(sigma_size, n, size * factor);
    stage(sigma_alpha_size, n, alpha_size * alpha_factor);
    undefined -= ~(size + alpha_size < INFINITY) & (left > 0);
  }
  for (int lane = 0; lane < LANES; ++lane) {
    tile->undefined += undefined[lane];
  }
}

static void stage_first_pass_row(uslip_tile* tile, int64_t j, int64_t k) {
  const double* row =
      uslip_ring_row(&tile->first_pass, j, k) + uslip_column_of(tile, tile->window[0].low);
  const uslip_output curl_b = staging_for(tile, USLIP_CURL_B);
  const uslip_output alpha = staging_for(tile, USLIP_ALPHA);
  const uslip_output current_density = staging_for(tile, USLIP_CURRENT_DENSITY);
  const uslip_result_factors factors = tile->factors;
  const int64_t count = uslip_range_length(tile->window[0]);
  for (int64_t n = 0; n < count; n += LANES) {
    const lanes3 curl = load3(row + CURL_CHANNEL * ROW_PITCH + n);
    stage3(curl_b, n, lanes3_scale(curl, lanes_all(factors.curl_b)));
    stage3(current_density, n, lanes3_scale(curl, lanes_all(factors.current_density)));
    stage(alpha, n, lanes_load(row + ALPHA_CHANNEL * ROW_PITCH + n) * factors.alpha);
  }
}

LANES_INLINE void decomposition_row(uslip_tile* tile, int64_t j, int64_t k, shape form) {
  const neighbourhood inputs = neighbourhood_of(tile, &tile->inputs, j, k, form);
  const neighbourhood first_pass = neighbourhood_of(tile, &tile->first_pass, j, k, form);
  for (int64_t n = 0; n < uslip_range_length(tile->window[0]); n += LANES) {
    const site here = site_at(tile, &inputs, uslip_column_of(tile, tile->window[0].low) + n, form);
    const slippage rate = slippage_at(tile, &here, &inputs, &first_pass, false);
    const frame axes = frame_for(vector_at(&here, &inputs, B_CHANNEL),
                                 vector_at(&here, &first_pass, CURL_CHANNEL));
    stage_current_terms(tile, &here, &inputs, &first_pass, &axes,
                        -tile->factors.sigma * rate.resistivity / axes.strength, n);
    stage_resistivity_terms(tile, &axes, scalar_at(&here, &first_pass, ALPHA_CHANNEL),
                            rate.resistivity_gradient, n);
    stage(staging_for(tile, USLIP_SIGMA_DIFFERENCE_MAGNITUDE), n,
          lanes3_length(lanes3_subtract(rate.sigma, rate.sigma_alpha)) * tile->factors.sigma);
  }
}

LANES_INLINE void relative_gradient_row(uslip_tile* tile, int64_t j, int64_t k, shape form) {
  const neighbourhood inputs = neighbourhood_of(tile, &tile->inputs, j, k, form);
  const uslip_output staging = staging_for(tile, USLIP_RELATIVE_GRADIENT);
  if (!staging.data) {
    return;
  }
  for (int64_t n = 0; n < uslip_range_length(tile->window[0]); n += LANES) {
    const site here = site_at(tile, &inputs, uslip_column_of(tile, tile->window[0].low) + n, form);
    const lanes3 b = vector_at(&here, &inputs, B_CHANNEL);
    const jacobian of_b = jacobian_at(&here, &inputs, B_CHANNEL);
    const lanes per_strength = 1.0 / lanes3_length(b);
    for (int along = 0; along < 3; ++along) {
      const lanes3 change = {{of_b.of[0].e[along], of_b.of[1].e[along], of_b.of[2].e[along]}};
      const lanes3 relative = lanes3_scale(change, per_strength * tile->factors.relative_gradient);
      for (int lane = 0; lane < LANES; ++lane) {
        for (int c = 0; c < 3; ++c) {
          uslip_set(staging, 9 * (n + lane) + 3 * c + along, relative.e[c][lane]);
        }
      }
    }
  }
}

/* The seldom wanted results share one copy of their loops, whatever the shape. */
static void optional_rows(uslip_tile* tile, int64_t j, int64_t k) {
  const shape form = {tile->reach == 2 ? 2 : 1, tile->curved};
  if (uslip_job_wants(tile->job, USLIP_LAMBDA, USLIP_SIGMA_ETA_LAMBDA)) {
    decomposition_row(tile, j, k, form);
  }
  relative_gradient_row(tile, j, k, form);
}

LANES_INLINE void finish_row(uslip_tile* tile, int64_t j, int64_t k, shape form) {
  const bool plain =
      tile->channel_of[USLIP_IN_RESISTIVITY] < 0 && tile->channel_of[USLIP_IN_NON_IDEAL] < 0;
  start_staging(tile, j, k);
  stage_first_pass_row(tile, j, k);
  if (tile->second_pass && plain) {
    second_pass_row(tile, j, k, form, true);
  } else if (tile->second_pass) {
    second_pass_row(tile, j, k, form, false);
  }
  if (tile->last_result >= USLIP_LAMBDA) {
    optional_rows(tile, j, k);
  }
  tile->staged_count += uslip_range_length(tile->window[0]);
}

static int64_t last_plane_needed(const uslip_tile* tile, int64_t k) {
  return uslip_stencil_support(&tile->job->grid.axes[2], (uslip_range){k, k + 1}, tile->reach)
             .high -
         1;
}

LANES_INLINE void sweep(uslip_tile* tile, shape form) {
  const uslip_range* loaded = tile->inputs.held;
  const uslip_range* curled = tile->first_pass.held;
  int64_t next_load = loaded[2].low;
  int64_t next_curl = curled[2].low;
  for (int64_t k = tile->window[2].low; k < tile->window[2].high; ++k) {
    for (; next_curl <= (tile->second_pass ? last_plane_needed(tile, k) : k); ++next_curl) {
      for (; next_load <= last_plane_needed(tile, next_curl); ++next_load) {
        for (int64_t j = loaded[1].low; j < loaded[1].high; ++j) {
          load_row(tile, j, next_load, form.reach);
        }
      }
      for (int64_t j = curled[1].low; j < curled[1].high; ++j) {
        first_pass_row(tile, j, next_curl, form);
      }
    }
    for (int64_t j = tile->window[1].low; j < tile->window[1].high; ++j) {
      finish_row(tile, j, k, form);
    }
  }
}

void USLIP_THIS_VARIANT(uslip_sweep_tile)(uslip_tile* tile) {
  if (tile->reach == 1 && !tile->curved) {
    sweep(tile, (shape){1, false});
  } else if (tile->reach == 1) {
    sweep(tile, (shape){1, true});
  } else if (!tile->curved) {
    sweep(tile, (shape){2, false});
  } else {
    sweep(tile, (shape){2, true});
  }
  deliver_staged(tile);
  lanes_finish_streaming();
}
