/* A row of the measured rate. Compiled once per instruction set. */
#include "measured/induction.h"
#include "stencil/calculus.h"
#include "stencil/staging.h"

void USLIP_THIS_VARIANT(uslip_induction_row)(uslip_tile* tile, int64_t j, int64_t k) {
  const shape form = shape_of(tile);
  const neighbourhood inputs = neighbourhood_of(tile, &tile->inputs, j, k, form);
  const int change = tile->channel_of[USLIP_IN_CHANGE];
  const int motional = tile->channel_of[USLIP_IN_MOTIONAL];
  const lanes change_factor = lanes_all(tile->factors[USLIP_CHANGE_FACTOR]);
  const lanes motional_factor = lanes_all(tile->factors[USLIP_MOTIONAL_FACTOR]);
  const uslip_output rates = staging_for(tile, USLIP_OUT_RATE);
  const uslip_output magnitudes = staging_for(tile, USLIP_OUT_RATE_MAGNITUDE);
  for (int64_t n = 0; n < uslip_range_length(tile->window[0]); n += LANES) {
    const site here = site_at(tile, &inputs, uslip_column_of(tile, tile->window[0].low) + n, form);
    lanes3 non_ideal = {{lanes_all(0), lanes_all(0), lanes_all(0)}};
    if (change >= 0) {
      non_ideal = lanes3_scale(vector_at(&here, &inputs, change), change_factor);
    }
    if (motional >= 0) {
      const lanes3 ideal = curl_of(jacobian_at(&here, &inputs, motional));
      non_ideal = lanes3_subtract(non_ideal, lanes3_scale(ideal, motional_factor));
    }
    const lanes3 b = vector_at(&here, &inputs, FIELD_CHANNEL);
    const lanes per_strength = 1.0 / lanes3_length(b);
    const lanes3 rate =
        lanes3_scale(perpendicular_part(non_ideal, lanes3_scale(b, per_strength)), per_strength);
    stage3(rates, n, rate);
    stage(magnitudes, n, lanes3_length(rate));
  }
}
