/* The steps of error_steps.h. Compiled once per instruction set. */
#include "base/lanes_math.h"
#include "domain/axis.h"
#include "slippage/error_steps.h"
#include "slippage/rate.h"
#include "stencil/scales.h"
#include "stencil/staging.h"
#include "uslip/error.h"

LANES_INLINE void disagreement_row(uslip_tile* tile, int64_t j, int64_t k, shape form) {
  const neighbourhood inputs = neighbourhood_of(tile, &tile->inputs, j, k, form);
  const neighbourhood first_pass = neighbourhood_of(tile, &tile->first_pass, j, k, form);
  const uslip_output disagreement = staging_for(tile, USLIP_OUT_DISAGREEMENT);
  const double scale = tile->scales.inputs[USLIP_IN_SIGMA];
  const lanes factor = lanes_all(tile->factors[USLIP_SIGMA] * scale);
  const int64_t first_column = uslip_column_of(tile, tile->window[0].low);
  for (int64_t n = 0; n < uslip_range_length(tile->window[0]); n += LANES) {
    const site here = site_at(tile, &inputs, first_column + n, form);
    const lanes3 own = slippage_at(tile, &here, &inputs, &first_pass, false).sigma;
    const lanes3 given = vector_at(&here, &inputs, tile->channel_of[USLIP_IN_SIGMA]);
    stage(disagreement, n,
          lanes3_length(lanes3_subtract(lanes3_scale(own, factor), given)) * (1 / scale));
  }
}

void USLIP_THIS_VARIANT(uslip_disagreement_row)(uslip_tile* tile, int64_t j, int64_t k) {
  if (tile->second_pass) {
    WITH_CONSTANT_SHAPE(disagreement_row, tile, j, k);
  } else {
    USLIP_THIS_VARIANT(uslip_rate_row)(tile, j, k);
  }
}

/* These two stop at the end of the array, of which `count` values are left. */
LANES_INLINE lanes get_some(uslip_input array, int64_t index, int64_t count) {
  if (count >= LANES) {
    return lanes_get(array, index);
  }
  lanes values = {0};
  for (int lane = 0; lane < count; ++lane) {
    values[lane] = uslip_get(array, index + lane);
  }
  return values;
}

LANES_INLINE void set_some(uslip_output array, int64_t index, int64_t count, lanes values) {
  if (count >= LANES) {
    lanes_set(array, index, values);
    return;
  }
  for (int lane = 0; lane < count; ++lane) {
    uslip_set(array, index + lane, values[lane]);
  }
}

/* For each column of a piece, over the rows around one row. Both lists have a zero on each side. */
typedef struct {
  double* squares;
  double* counts;
} column_sums;

static uslip_range around(const uslip_axis* axis, int64_t index) {
  return (uslip_range){uslip_max(index - 1, 0), uslip_min(index + 2, axis->size)};
}

static void sum_columns(const uslip_job* job, int64_t j, int64_t k, double scale,
                        column_sums sums) {
  const uslip_input values = {job->inputs[USLIP_IN_DISAGREEMENT].data, USLIP_FLOAT64};
  const uslip_axis* axes = job->grid.axes;
  const uslip_range rows = around(&axes[1], j);
  const uslip_range planes = around(&axes[2], k);
  for (int64_t i = 0; i < axes[0].size; i += LANES) {
    const int64_t left = axes[0].size - i;
    lanes squares = {0};
    lanes counts = {0};
    for (int64_t plane = planes.low; plane < planes.high; ++plane) {
      for (int64_t row = rows.low; row < rows.high; ++row) {
        const lanes value =
            get_some(values, uslip_grid_sample(&job->grid, i, row, plane), left) * scale;
        const lane_mask known = value * value < INFINITY;
        squares = lanes_select(known, squares + value * value, squares);
        counts = lanes_select(known, counts + 1, counts);
      }
    }
    lanes_store(sums.squares + i, squares);
    lanes_store(sums.counts + i, lanes_select(LANE_NUMBERS < left, counts, lanes_all(0)));
  }
}

LANES_INLINE lanes sum_of_three(const double* middle) {
  return lanes_load(middle - 1) + lanes_load(middle) + lanes_load(middle + 1);
}

static void put_out_row(const uslip_job* job, int64_t j, int64_t k, double factor,
                        column_sums sums) {
  const uslip_range row = job->window[0];
  for (int64_t i = row.low; i < row.high; i += LANES) {
    const lanes mean = sum_of_three(sums.squares + i) / sum_of_three(sums.counts + i);
    set_some(job->results[USLIP_OUT_ERROR], uslip_job_result_sample(job, i, j, k), row.high - i,
             factor * lanes_sqrt(mean));
  }
}

static double pooled_along(const uslip_job* job, int a, const int64_t index[3], double scale) {
  const uslip_range reached = around(&job->grid.axes[a], index[a]);
  int64_t at[3] = {index[0], index[1], index[2]};
  double squares = 0;
  int count = 0;
  for (at[a] = reached.low; at[a] < reached.high; ++at[a]) {
    const double value = scale * uslip_get(job->inputs[USLIP_IN_DISAGREEMENT],
                                           uslip_grid_sample(&job->grid, at[0], at[1], at[2]));
    squares += isfinite(value) ? value * value : 0;
    count += isfinite(value) != 0;
  }
  return sqrt(squares / count);
}

/* A place on the polar axis has a sample for each phi. They must agree, so only the neighbours
 * that they all share count: those along the axis. */
static void put_out_polar_axis(const uslip_job* job, double scale, double factor) {
  const uslip_grid* grid = &job->grid;
  const int ring = uslip_grid_axis_of(grid, uslip_polar_coordinate_of(grid->geometry));
  const int turn = uslip_grid_axis_of(grid, uslip_azimuth_of(grid->geometry));
  const int line = uslip_grid_axis_of(grid, uslip_axial_coordinate_of(grid->geometry));
  const uslip_range* window = job->window;
  int64_t at[3] = {0, 0, 0};
  for (at[ring] = window[ring].low; at[ring] < window[ring].high; ++at[ring]) {
    const bool is_pole = uslip_is_on_polar_axis(grid->geometry, &grid->axes[ring], at[ring]);
    for (at[turn] = window[turn].low; at[turn] < window[turn].high && is_pole; ++at[turn]) {
      for (at[line] = window[line].low; at[line] < window[line].high; ++at[line]) {
        uslip_set(job->results[USLIP_OUT_ERROR], uslip_job_result_sample(job, at[0], at[1], at[2]),
                  factor * pooled_along(job, line, at, scale));
      }
    }
  }
}

uslip_status USLIP_THIS_VARIANT(uslip_pool_disagreement)(uslip_context* context,
                                                         uslip_pool* scratch, const uslip_job* job,
                                                         uslip_tally* tally) {
  (void)tally;
  const int64_t pitch = job->grid.axes[0].size + LANES + 2;
  double* room = uslip_pool_take_zeroed(context, scratch, 2 * pitch, sizeof *room);
  USLIP_NEED(room);
  const column_sums sums = {room + 1, room + pitch + 1};
  const double scale = uslip_choose_scales(job).inputs[USLIP_IN_DISAGREEMENT];
  const double factor = *(const double*)job->formula->parameters / scale;
  for (int64_t k = job->window[2].low; k < job->window[2].high; ++k) {
    for (int64_t j = job->window[1].low; j < job->window[1].high; ++j) {
      sum_columns(job, j, k, scale, sums);
      put_out_row(job, j, k, factor, sums);
    }
  }
  if (uslip_azimuth_of(job->grid.geometry) >= 0) {
    put_out_polar_axis(job, scale, factor);
  }
  return USLIP_OK;
}

LANES_INLINE lanes magnitudes_at(const uslip_verdict_arrays* arrays, int64_t first, int64_t count) {
  if (arrays->magnitude.data) {
    return get_some(arrays->magnitude, first, count);
  }
  lanes lengths = {0};
  for (int lane = 0; lane < uslip_min(count, LANES); ++lane) {
    lengths[lane] = vec3_length(vec3_get(arrays->sigma, first + lane));
  }
  return lengths;
}

int64_t USLIP_THIS_VARIANT(uslip_keep_significant)(const uslip_verdict_arrays* arrays,
                                                   uslip_range samples) {
  int64_t unknown = 0;
  for (int64_t n = samples.low; n < samples.high; n += LANES) {
    const int64_t left = samples.high - n;
    const lanes size = magnitudes_at(arrays, n, left);
    const lanes error = get_some(uslip_as_input(arrays->error), n, left);
    const lane_mask defined = size < INFINITY;
    const lanes kept = lanes_select(size > USLIP_SIGNIFICANCE * error, size, lanes_all(0));
    set_some(arrays->significant, n, left, lanes_select(defined, kept, lanes_all(NAN)));
    if (lanes_bits(~defined)) {
      set_some(arrays->error, n, left, lanes_select(defined, error, lanes_all(NAN)));
    }
    unknown += __builtin_popcount(lanes_bits(defined & ~(error < INFINITY)));
  }
  return unknown;
}
