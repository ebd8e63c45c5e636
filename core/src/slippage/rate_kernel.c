/* The rows of both passes. Compiled once per instruction set. */
#include "slippage/rate.h"
#include "stencil/outlets.h"

/* Those that this file puts out. */
static const uint32_t OWN_RESULTS =
    1U << USLIP_CURL_B | 1U << USLIP_CURRENT_DENSITY | 1U << USLIP_ALPHA | USLIP_RATE_RESULTS;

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

LANES_INLINE void put_first_pass(const uslip_tile* tile, outlets* out, int64_t n,
                                 const double* at) {
  const lanes3 curl = load3(at + CURL_CHANNEL * ROW_PITCH);
  put3(out, USLIP_CURL_B, n, lanes3_scale(curl, lanes_all(tile->factors[USLIP_CURL_B])));
  put3(out, USLIP_CURRENT_DENSITY, n,
       lanes3_scale(curl, lanes_all(tile->factors[USLIP_CURRENT_DENSITY])));
  put(out, USLIP_ALPHA, n, lanes_load(at + ALPHA_CHANNEL * ROW_PITCH) * tile->factors[USLIP_ALPHA]);
}

static void put_first_pass_row(uslip_tile* tile, int64_t j, int64_t k) {
  const double* row =
      uslip_ring_row(&tile->first_pass, j, k) + uslip_column_of(tile, tile->window[0].low);
  outlets out;
  open_outlets(tile, OWN_RESULTS, &out);
  for (int64_t n = 0; n < uslip_range_length(tile->window[0]); n += LANES) {
    put_first_pass(tile, &out, n, row + n);
  }
  close_outlets(tile, &out);
}

LANES_INLINE void second_pass_row(uslip_tile* tile, int64_t j, int64_t k, shape form, bool plain) {
  const neighbourhood inputs = neighbourhood_of(tile, &tile->inputs, j, k, form);
  const neighbourhood first_pass = neighbourhood_of(tile, &tile->first_pass, j, k, form);
  const uslip_input upcoming = take_upcoming(tile);
  const lanes factor = lanes_all(tile->factors[USLIP_SIGMA]);
  const lanes alpha_factor = lanes_all(tile->factors[USLIP_SIGMA_ALPHA]);
  const int64_t first_column = uslip_column_of(tile, tile->window[0].low);
  const int64_t count = uslip_range_length(tile->window[0]);
  lanes left = (double)count - (lanes){FOR_LANES(LANE_NUMBER)};
  lane_mask undefined = {0};
  outlets out;
  open_outlets(tile, OWN_RESULTS, &out);
  for (int64_t n = 0; n < count; n += LANES, left -= LANES) {
    prefetch_vectors(upcoming, n);
    const site here = site_at(tile, &inputs, first_column + n, form);
    const slippage rate = slippage_at(tile, &here, &inputs, &first_pass, plain);
    const lanes size = lanes3_length(rate.sigma);
    const lanes alpha_size = lanes3_length(rate.sigma_alpha);
    put_first_pass(tile, &out, n, first_pass.centre + here.column);
    put3(&out, USLIP_SIGMA, n, lanes3_scale(rate.sigma, factor));
    put3(&out, USLIP_SIGMA_ALPHA, n, lanes3_scale(rate.sigma_alpha, alpha_factor));
    put(&out, USLIP_SIGMA_MAGNITUDE, n, size * factor);
    put(&out, USLIP_SIGMA_ALPHA_MAGNITUDE, n, alpha_size * alpha_factor);
    undefined -= ~(size + alpha_size < INFINITY) & (left > 0);
  }
  close_outlets(tile, &out);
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
