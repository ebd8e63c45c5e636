/* The rows of both passes. Compiled once per instruction set. */
#include "slippage/rate.h"
#include "stencil/staging.h"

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
    const lanes3 b = vector_at(&here, &inputs, FIELD_CHANNEL);
    const lanes3 curl = supplied >= 0 ? vector_at(&here, &inputs, supplied)
                                      : curl_of(jacobian_at(&here, &inputs, FIELD_CHANNEL));
    store3(row + CURL_CHANNEL * ROW_PITCH + column, curl);
    lanes_store(row + ALPHA_CHANNEL * ROW_PITCH + column, lanes3_dot(curl, b) / lanes3_dot(b, b));
  }
}

void USLIP_THIS_VARIANT(uslip_curl_row)(uslip_tile* tile, int64_t j, int64_t k) {
  WITH_CONSTANT_SHAPE(first_pass_row, tile, j, k);
}

LANES_INLINE void second_pass_row(uslip_tile* tile, int64_t j, int64_t k, shape form, bool plain) {
  const neighbourhood inputs = neighbourhood_of(tile, &tile->inputs, j, k, form);
  const neighbourhood first_pass = neighbourhood_of(tile, &tile->first_pass, j, k, form);
  const uslip_output sigma = staging_for(tile, USLIP_SIGMA);
  const uslip_output sigma_alpha = staging_for(tile, USLIP_SIGMA_ALPHA);
  const uslip_output sigma_size = staging_for(tile, USLIP_SIGMA_MAGNITUDE);
  const uslip_output sigma_alpha_size = staging_for(tile, USLIP_SIGMA_ALPHA_MAGNITUDE);
  const lanes factor = lanes_all(tile->factors[USLIP_SIGMA]);
  const lanes alpha_factor = lanes_all(tile->factors[USLIP_SIGMA_ALPHA]);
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
    tile->tally.undefined += undefined[lane];
  }
}

LANES_INLINE void stage_curl_row(const uslip_tile* tile, const double* row, int result) {
  const uslip_output staging = staging_for(tile, result);
  const lanes factor = lanes_all(tile->factors[result]);
  const int64_t count = staging.data ? uslip_range_length(tile->window[0]) : 0;
#pragma GCC unroll 4
  for (int64_t n = 0; n < count; n += LANES) {
    lanes3_set(staging, n, lanes3_scale(load3(row + CURL_CHANNEL * ROW_PITCH + n), factor));
  }
}

LANES_INLINE void stage_alpha_row(const uslip_tile* tile, const double* row) {
  const uslip_output staging = staging_for(tile, USLIP_ALPHA);
  const lanes factor = lanes_all(tile->factors[USLIP_ALPHA]);
  const int64_t count = staging.data ? uslip_range_length(tile->window[0]) : 0;
#pragma GCC unroll 4
  for (int64_t n = 0; n < count; n += LANES) {
    lanes_set(staging, n, lanes_load(row + ALPHA_CHANNEL * ROW_PITCH + n) * factor);
  }
}

static void stage_first_pass_row(const uslip_tile* tile, int64_t j, int64_t k) {
  const double* row =
      uslip_ring_row(&tile->first_pass, j, k) + uslip_column_of(tile, tile->window[0].low);
  stage_curl_row(tile, row, USLIP_CURL_B);
  stage_curl_row(tile, row, USLIP_CURRENT_DENSITY);
  stage_alpha_row(tile, row);
}

LANES_INLINE void plain_second_pass_row(uslip_tile* tile, int64_t j, int64_t k, shape form) {
  second_pass_row(tile, j, k, form, true);
}

LANES_INLINE void general_second_pass_row(uslip_tile* tile, int64_t j, int64_t k, shape form) {
  second_pass_row(tile, j, k, form, false);
}

void USLIP_THIS_VARIANT(uslip_rate_row)(uslip_tile* tile, int64_t j, int64_t k) {
  const bool plain =
      tile->channel_of[USLIP_IN_RESISTIVITY] < 0 && tile->channel_of[USLIP_IN_NON_IDEAL] < 0;
  stage_first_pass_row(tile, j, k);
  if (tile->second_pass && plain) {
    WITH_CONSTANT_SHAPE(plain_second_pass_row, tile, j, k);
  } else if (tile->second_pass) {
    WITH_CONSTANT_SHAPE(general_second_pass_row, tile, j, k);
  }
  if (tile->wanted & USLIP_DECOMPOSITION_RESULTS) {
    USLIP_THIS_VARIANT(uslip_decomposition_row)(tile, j, k);
  }
}
