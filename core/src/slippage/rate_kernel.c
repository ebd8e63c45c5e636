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
    tile->undefined += undefined[lane];
  }
}

static void stage_first_pass_row(uslip_tile* tile, int64_t j, int64_t k) {
  const double* row =
      uslip_ring_row(&tile->first_pass, j, k) + uslip_column_of(tile, tile->window[0].low);
  const uslip_output curl_b = staging_for(tile, USLIP_CURL_B);
  const uslip_output alpha = staging_for(tile, USLIP_ALPHA);
  const uslip_output current_density = staging_for(tile, USLIP_CURRENT_DENSITY);
  const lanes curl_factor = lanes_all(tile->factors[USLIP_CURL_B]);
  const lanes current_factor = lanes_all(tile->factors[USLIP_CURRENT_DENSITY]);
  const lanes alpha_factor = lanes_all(tile->factors[USLIP_ALPHA]);
  const int64_t count = uslip_range_length(tile->window[0]);
  for (int64_t n = 0; n < count; n += LANES) {
    const lanes3 curl = load3(row + CURL_CHANNEL * ROW_PITCH + n);
    stage3(curl_b, n, lanes3_scale(curl, curl_factor));
    stage3(current_density, n, lanes3_scale(curl, current_factor));
    stage(alpha, n, lanes_load(row + ALPHA_CHANNEL * ROW_PITCH + n) * alpha_factor);
  }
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
