/* Every weight comes from a Lagrange polynomial through the samples' own coordinates. */
#include "stencil/stencil.h"

#include "base/lagrange.h"

static bool is_ghost(const uslip_axis* axis, int64_t index) {
  return index < axis->known.low || index >= axis->known.high;
}

static int64_t wall_before(const uslip_axis* axis, int64_t ghost) {
  return uslip_clamp(ghost, axis->known.low, axis->known.high - 1);
}

static int samples_at_wall(const uslip_axis* axis, int reach) {
  return (int)uslip_min(2 * reach + 2, uslip_range_length(axis->known));
}

/* Ghosts carry on the axis's stretching, which keeps the error smooth on a stretched axis too. */
static double position_of(const uslip_axis* axis, int64_t index) {
  if (!is_ghost(axis, index)) {
    return axis->values[index];
  }
  const int64_t wall = wall_before(axis, index);
  const int inward = index < wall ? 1 : -1;
  const double* from_wall = axis->values + wall;
  double step = from_wall[0] - from_wall[inward];
  const double growth =
      uslip_range_length(axis->known) < 3 ? 1 : step / (from_wall[inward] - from_wall[2 * inward]);
  double position = from_wall[0];
  for (int64_t n = index; n != wall; n += inward) {
    step *= fmax(0.5, fmin(growth, 2));
    position += step;
  }
  return position;
}

uslip_stencil uslip_central_stencil(const uslip_axis* axis, int64_t index, int reach) {
  uslip_stencil stencil = {0};
  if (uslip_range_length(axis->known) == 1) {
    return stencil;
  }
  double distances[USLIP_MOST_TAPS];
  stencil.count = 2 * reach;
  for (int n = 0; n < stencil.count; ++n) {
    stencil.offsets[n] = n - reach + (n >= reach);
    distances[n] = position_of(axis, index + stencil.offsets[n]) - axis->values[index];
  }
  uslip_lagrange_slope(distances, stencil.count, stencil.weights);
  return stencil;
}

uslip_stencil uslip_ghost_stencil(const uslip_axis* axis, int64_t ghost, int reach) {
  const int samples = samples_at_wall(axis, reach);
  uslip_stencil stencil = {.count = samples - 1};
  if (samples <= 1) {
    return stencil;
  }
  const int64_t wall = wall_before(axis, ghost);
  const int inward = ghost < wall ? 1 : -1;
  double nodes[USLIP_MOST_TAPS + 1];
  double weights[USLIP_MOST_TAPS + 1];
  for (int n = 0; n < samples; ++n) {
    nodes[n] = axis->values[wall + n * inward];
  }
  uslip_lagrange_value(nodes, samples, position_of(axis, ghost), weights);
  for (int n = 1; n < samples; ++n) {
    stencil.offsets[n - 1] = n * inward;
    stencil.weights[n - 1] = weights[n];
  }
  return stencil;
}

static void add_tap(uslip_stencil* stencil, int64_t offset, double weight) {
  if (offset == 0) {
    return;
  }
  int n = 0;
  while (n < stencil->count && stencil->offsets[n] != offset) {
    ++n;
  }
  stencil->count += n == stencil->count;
  stencil->offsets[n] = (int)offset;
  stencil->weights[n] += weight;
}

uslip_stencil uslip_folded_stencil(const uslip_axis* axis, int64_t index, int reach) {
  const uslip_stencil central = uslip_central_stencil(axis, index, reach);
  if (!is_ghost(axis, index - reach) && !is_ghost(axis, index + reach)) {
    return central;
  }
  uslip_stencil folded = {0};
  for (int n = 0; n < central.count; ++n) {
    const int64_t tap = index + central.offsets[n];
    const int64_t nearest = wall_before(axis, tap);
    double nearest_share = 1;
    if (tap != nearest) {
      const uslip_stencil ghost = uslip_ghost_stencil(axis, tap, reach);
      for (int m = 0; m < ghost.count; ++m) {
        add_tap(&folded, nearest + ghost.offsets[m] - index, central.weights[n] * ghost.weights[m]);
        nearest_share -= ghost.weights[m];
      }
    }
    add_tap(&folded, nearest - index, central.weights[n] * nearest_share);
  }
  return folded;
}

uslip_range uslip_stencil_support(const uslip_axis* axis, uslip_range range, int reach) {
  const uslip_range known = axis->known;
  const int samples = samples_at_wall(axis, reach);
  uslip_range support = {range.low - reach, range.high + reach};
  const bool meets_high_wall = support.high > known.high;
  if (support.low < known.low) {
    support.high = uslip_max(support.high, known.low + samples);
  }
  if (meets_high_wall) {
    support.low = uslip_min(support.low, known.high - samples);
  }
  return (uslip_range){uslip_max(support.low, known.low), uslip_min(support.high, known.high)};
}
