/* A row of the gradient of B over |B|. Compiled once per instruction set. */
#include "stencil/calculus.h"
#include "stencil/gradient.h"
#include "stencil/staging.h"

void USLIP_THIS_VARIANT(uslip_relative_gradient_row)(uslip_tile* tile, int64_t j, int64_t k) {
  const shape form = shape_of(tile);
  const neighbourhood inputs = neighbourhood_of(tile, &tile->inputs, j, k, form);
  const uslip_output staging = staging_for(tile, 0);
  for (int64_t n = 0; staging.data && n < uslip_range_length(tile->window[0]); n += LANES) {
    const site here = site_at(tile, &inputs, uslip_column_of(tile, tile->window[0].low) + n, form);
    const lanes3 b = vector_at(&here, &inputs, FIELD_CHANNEL);
    const jacobian of_b = jacobian_at(&here, &inputs, FIELD_CHANNEL);
    const lane_mask is_zero = (b.e[0] == 0) & (b.e[1] == 0) & (b.e[2] == 0);
    const lanes per_strength =
        1.0 / lanes_select(is_zero, lanes_all(tile->factors[1]), lanes3_length(b));
    for (int along = 0; along < 3; ++along) {
      const lanes3 change = {{of_b.of[0].e[along], of_b.of[1].e[along], of_b.of[2].e[along]}};
      const lanes3 relative = lanes3_scale(change, per_strength * tile->factors[0]);
      for (int lane = 0; lane < LANES; ++lane) {
        for (int c = 0; c < 3; ++c) {
          uslip_set(staging, 9 * (n + lane) + 3 * c + along, relative.e[c][lane]);
        }
      }
    }
  }
}
