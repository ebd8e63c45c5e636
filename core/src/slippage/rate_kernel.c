/* The rows of both passes. Compiled once per instruction set. */
#include "slippage/rate.h"
#include "stencil/outlets.h"

LANES_INLINE void first_pass_row(const uslip_tile* tile, int64_t j, int64_t k, shape form) {
  const neighbourhood inputs = neighbourhood_of(tile, &tile->inputs, j, k, form);
  const int supplied = tile->channel_of[USLIP_IN_CURL_B];
  const int64_t columns = uslip_range_length(tile->first_pass.held[0]);
  double* row = uslip_ring_row(&tile->first_pass, j, k);
  for (int64_t column = 0; column < columns; column += LANES) {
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

LANES_INLINE void put_first_pass(const uslip_tile* tile, outlet* out, const double* at) {
  const lanes3 curl = load3(at + CURL_CHANNEL * ROW_PITCH);
  put3(out, USLIP_CURL_B, lanes3_scale(curl, lanes_all(tile->factors[USLIP_CURL_B])));
  put3(out, USLIP_CURRENT_DENSITY,
       lanes3_scale(curl, lanes_all(tile->factors[USLIP_CURRENT_DENSITY])));
  put(out, USLIP_ALPHA, lanes_load(at + ALPHA_CHANNEL * ROW_PITCH) * tile->factors[USLIP_ALPHA]);
}

static void put_first_pass_row(uslip_tile* tile, int64_t j, int64_t k) {
  const double* row =
      uslip_ring_row(&tile->first_pass, j, k) + uslip_column_of(tile, tile->window[0].low);
  for (outlet out = first_outlet(tile); is_in_row(&out); step_on(tile, &out)) {
    put_first_pass(tile, &out, row + out.n);
  }
}

LANES_INLINE void put_rates(outlet* out, const uslip_tile* tile, const double* first_pass,
                            const slippage* rate, lanes size, lanes alpha_size) {
  const lanes factor = lanes_all(tile->factors[USLIP_SIGMA]);
  const lanes alpha_factor = lanes_all(tile->factors[USLIP_SIGMA_ALPHA]);
  put_first_pass(tile, out, first_pass);
  put3(out, USLIP_SIGMA, lanes3_scale(rate->sigma, factor));
  put3(out, USLIP_SIGMA_ALPHA, lanes3_scale(rate->sigma_alpha, alpha_factor));
  put(out, USLIP_SIGMA_MAGNITUDE, size * factor);
  put(out, USLIP_SIGMA_ALPHA_MAGNITUDE, alpha_size * alpha_factor);
}

LANES_INLINE void second_pass_row(uslip_tile* tile, int64_t j, int64_t k, shape form, bool plain) {
  const neighbourhood inputs = neighbourhood_of(tile, &tile->inputs, j, k, form);
  const neighbourhood first_pass = neighbourhood_of(tile, &tile->first_pass, j, k, form);
  const uslip_input upcoming = take_upcoming(tile);
  const int64_t first_column = uslip_column_of(tile, tile->window[0].low);
  lane_mask undefined = {0};
  for (outlet out = first_outlet(tile); is_in_row(&out); step_on(tile, &out)) {
    lanes3_prefetch(upcoming, out.n);
    const site here = site_at(tile, &inputs, first_column + out.n, form);
    const slippage rate = slippage_at(tile, &here, &inputs, &first_pass, plain);
    const lanes size = lanes3_length(rate.sigma);
    const lanes alpha_size = lanes3_length(rate.sigma_alpha);
    WITH_CONSTANT_OUTLET(put_rates, &out, tile, first_pass.centre + here.column, &rate, size,
                         alpha_size);
    undefined -= ~(size + alpha_size < INFINITY) & counted_lanes(&out);
  }
  for (int lane = 0; lane < LANES; ++lane) {
    tile->tally.undefined += undefined[lane];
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
  if (!tile->second_pass) {
    put_first_pass_row(tile, j, k);
  } else if (plain) {
    WITH_CONSTANT_SHAPE(plain_second_pass_row, tile, j, k);
  } else {
    WITH_CONSTANT_SHAPE(general_second_pass_row, tile, j, k);
  }
  if (tile->wanted & USLIP_DECOMPOSITION_RESULTS) {
    USLIP_THIS_VARIANT(uslip_decomposition_row)(tile, j, k);
  }
}
