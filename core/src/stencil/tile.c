/* Preparing a tile: the channels of its rings, the room for its results, and tables of the
 * stencils and the metric along each axis. All that does not vary from row to row is done here. */
#include "stencil/tile.h"

#include <string.h>

static void assign_channels(uslip_tile* tile) {
  const uslip_formula* formula = tile->job->formula;
  tile->inputs.channels = 0;
  for (int input = 0; input < USLIP_MOST_INPUTS; ++input) {
    tile->channel_of[input] = -1;
    if (tile->job->inputs[input].data) {
      tile->channel_of[input] = tile->inputs.channels;
      tile->inputs.channels += formula->input_components[input];
      tile->last_input = input;
    }
  }
  tile->first_pass.channels = formula->first_pass_channels;
}

static bool rows_are_whole_lines(const uslip_tile* tile, int result) {
  const uslip_job* job = tile->job;
  const uslip_range* window = tile->window;
  const size_t first = uslip_job_result_sample(job, window[0].low, window[1].low, window[2].low);
  const size_t steps = uslip_range_length(window[0]) | job->stride[1] | job->stride[2];
  const size_t bytes = tile->staging[result].sample_bytes;
  return ((uintptr_t)job->results[result].data + first * bytes) % CACHE_LINE == 0 &&
         steps * uslip_type_size(job->results[result].type) % CACHE_LINE == 0;
}

static void assign_staging(uslip_tile* tile) {
  int channel = 0;
  tile->wanted = tile->bypassed = 0;
  tile->may_bypass = tile->job->streams;
  for (int result = 0; result < USLIP_MOST_RESULTS; ++result) {
    const uslip_output array = tile->job->results[result];
    const int components = tile->job->formula->result_components[result];
    tile->staging[result] = (uslip_staging){NULL, 0};
    if (array.data) {
      tile->staging[result] =
          (uslip_staging){(char*)tile->staged[channel], components * uslip_type_size(array.type)};
      tile->wanted |= 1U << result;
      tile->may_bypass &= rows_are_whole_lines(tile, result);
      channel += components;
    }
  }
}

static void size_rings(uslip_tile* tile) {
  const uslip_range* window = tile->window;
  /* Enough for the stencils at a wall, which reach furthest. */
  tile->first_pass.depth = 2 * tile->reach + 2;
  tile->inputs.depth = 3 * tile->reach + 2;
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &tile->job->grid.axes[a];
    tile->first_pass.held[a] =
        tile->second_pass ? uslip_stencil_support(axis, window[a], tile->reach) : window[a];
    tile->inputs.held[a] = uslip_stencil_support(axis, tile->first_pass.held[a], tile->reach);
  }
}

static int thin_axis_of(const uslip_grid* grid) {
  int thin = -1;
  for (int a = 0; a < 3; ++a) {
    thin = uslip_range_length(grid->axes[a].known) == 1 ? a : thin;
  }
  return thin;
}

/* Whether the axes are the world's z, y and x, in that order, as NumPy stores them. */
static bool is_reversed_box(const uslip_grid* grid) {
  return grid->geometry == USLIP_CARTESIAN && !grid->frame && grid->axes[0].coordinate == 2 &&
         grid->axes[1].coordinate == 1;
}

/* Angles and indices need no scaling. */
static uslip_stencil scaled(const uslip_tile* tile, const uslip_axis* axis, uslip_stencil stencil) {
  const uslip_geometry geometry = tile->job->grid.geometry;
  const bool is_length =
      geometry == USLIP_SPHERICAL
          ? axis->coordinate == 0
          : geometry != USLIP_CURVILINEAR && axis->coordinate != uslip_azimuth_of(geometry);
  const double factor = is_length ? 1 / tile->scales.length : 1;
  for (int n = 0; n < stencil.count; ++n) {
    stencil.weights[n] *= factor;
  }
  return stencil;
}

static void tabulate_columns(uslip_tile* tile) {
  const uslip_axis* axis = &tile->job->grid.axes[0];
  const uslip_range range = tile->first_pass.held[0];
  for (int64_t i = range.low; i < range.high; ++i) {
    const uslip_stencil stencil = scaled(tile, axis, uslip_central_stencil(axis, i, tile->reach));
    for (int n = 0; n < 2 * tile->reach; ++n) {
      tile->column_weights[n][i - range.low] = stencil.weights[n];
    }
  }
  for (int n = 0; n < tile->reach; ++n) {
    if (range.low - tile->reach < axis->known.low) {
      tile->ghosts[0][n] = uslip_ghost_stencil(axis, axis->known.low - 1 - n, tile->reach);
    }
    if (range.high + tile->reach > axis->known.high) {
      tile->ghosts[1][n] = uslip_ghost_stencil(axis, axis->known.high + n, tile->reach);
    }
  }
}

static void tabulate_stencils(uslip_tile* tile, int a, uslip_stencil* table) {
  const uslip_axis* axis = &tile->job->grid.axes[a];
  const uslip_range range = tile->first_pass.held[a];
  for (int64_t i = range.low; i < range.high; ++i) {
    table[i - range.low] = scaled(tile, axis, uslip_folded_stencil(axis, i, tile->reach));
    const uslip_range reached = uslip_stencil_support(axis, (uslip_range){i, i + 1}, tile->reach);
    tile->ahead[a - 1][i - range.low] = (int)(reached.high - 1 - i);
  }
}

/* `factors` starts at the first index that the inputs' ring holds. */
static vec3 slope_of_factors(const uslip_tile* tile, int a, const vec3* factors, int64_t index) {
  const uslip_axis* axis = &tile->job->grid.axes[a];
  const uslip_stencil stencil = scaled(tile, axis, uslip_folded_stencil(axis, index, tile->reach));
  const vec3* centre = factors + (index - tile->inputs.held[a].low);
  vec3 slope = {{0, 0, 0}};
  for (int n = 0; n < stencil.count; ++n) {
    const vec3 change = vec3_subtract(centre[stencil.offsets[n]], *centre);
    slope = vec3_add(slope, vec3_scale(change, stencil.weights[n]));
  }
  return slope;
}

static void tabulate_factors(uslip_tile* tile, int a) {
  const uslip_axis* axis = &tile->job->grid.axes[a];
  const uslip_range held = tile->inputs.held[a];
  const uslip_range wanted = tile->first_pass.held[a];
  vec3 factors[ROW_PITCH];
  for (int64_t i = held.low; i < held.high; ++i) {
    factors[i - held.low] =
        uslip_position_factors(tile->job->grid.geometry, axis->coordinate, axis->values[i]);
  }
  const double scale = a == 2 ? tile->scales.length : 1;
  for (int64_t i = wanted.low; i < wanted.high; ++i) {
    const vec3 pair[2] = {vec3_scale(factors[i - held.low], scale),
                          vec3_scale(slope_of_factors(tile, a, factors, i), scale)};
    for (int n = 0; n < 6 && a == 0; ++n) {
      tile->column_factors[n][i - wanted.low] = pair[n / 3].e[n % 3];
    }
    if (a > 0) {
      memcpy((a == 1 ? tile->row_factors : tile->plane_factors)[i - wanted.low], pair, sizeof pair);
    }
  }
}

void uslip_prepare_tile(uslip_tile* tile, const uslip_job* job, const uslip_scales* scales,
                        const uslip_range window[3]) {
  tile->job = job;
  tile->scales = *scales;
  job->formula->choose_factors(job, scales, tile->factors);
  tile->reach = job->formula->reach;
  tile->z_fastest = is_reversed_box(&job->grid);
  tile->curved = !uslip_grid_is_plain_box(&job->grid) && !tile->z_fastest;
  tile->thin_axis = thin_axis_of(&job->grid);
  tile->tally = (uslip_tally){0};
  memcpy(tile->window, window, sizeof tile->window);
  assign_channels(tile);
  assign_staging(tile);
  tile->second_pass = (tile->wanted & job->formula->second_pass_results) != 0;
  size_rings(tile);
  tabulate_columns(tile);
  tabulate_stencils(tile, 1, tile->row_stencils);
  tabulate_stencils(tile, 2, tile->plane_stencils);
  for (int a = 0; a < 3 && tile->curved && tile->channel_of[USLIP_IN_POINTS] < 0; ++a) {
    tabulate_factors(tile, a);
  }
}
