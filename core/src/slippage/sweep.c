/* Cutting a job into tiles, and preparing each for the kernel. */
#include "slippage/sweep.h"

#include "base/status.h"
#include "slippage/tile.h"

#include <string.h>

typedef struct {
  const uslip_job* job;
  uslip_scales scales;
  int64_t tiles[3];
  uslip_workspace* workspaces;
} tiling;

static uslip_result_factors factors_for(const uslip_job* job, const uslip_scales* scales) {
  const uslip_unit_factors* units = &job->physics->factors;
  const double length = scales->length;
  const double field = scales->inputs[USLIP_IN_B];
  return (uslip_result_factors){
      .curl_b = length / field,
      .alpha = length,
      .current_density = length / field * units->current_density,
      .sigma = units->slippage * length / scales->inputs[USLIP_IN_RESISTIVITY] * length,
      .sigma_from_non_ideal =
          units->non_ideal * length * (field / scales->inputs[USLIP_IN_NON_IDEAL]),
      .relative_gradient = job->physics->gradient_length * length};
}

static void list_results(uslip_tile* tile) {
  for (int result = 0; result < USLIP_RESULT_COUNT; ++result) {
    const uslip_output array = tile->job->results[result];
    tile->sample_bytes[result] =
        array.data ? uslip_result_components(result) * uslip_type_size(array.type) : 0;
    tile->last_result = array.data || result == 0 ? result : tile->last_result;
  }
}

static void describe_job(uslip_tile* tile, const tiling* all) {
  const uslip_job* job = all->job;
  const uslip_axis* axes = job->grid.axes;
  tile->job = job;
  tile->scales = all->scales;
  tile->factors = factors_for(job, &all->scales);
  tile->reach = uslip_reach_of(job->physics);
  tile->curved = !uslip_grid_is_plain_box(&job->grid);
  tile->thin_axis = -1;
  for (int a = 0; a < 3; ++a) {
    tile->thin_axis = uslip_range_length(axes[a].known) == 1 ? a : tile->thin_axis;
  }
  tile->second_pass = uslip_job_wants(job, USLIP_SIGMA, USLIP_SIGMA_ALPHA_MAGNITUDE) ||
                      uslip_job_wants(job, USLIP_LAMBDA, USLIP_SIGMA_ETA_LAMBDA);

  tile->inputs.channels = 0;
  for (int input = 0; input < USLIP_INPUT_COUNT; ++input) {
    const bool held = job->inputs[input].data != NULL;
    tile->channel_of[input] = held ? tile->inputs.channels : -1;
    tile->inputs.channels += held ? uslip_input_components(input) : 0;
  }
  tile->first_pass.channels = FIRST_PASS_CHANNELS;
  /* Enough for the stencils at a wall, which reach furthest. */
  tile->first_pass.depth = 2 * tile->reach + 2;
  tile->inputs.depth = 3 * tile->reach + 2;
}

/* Cuts along i fall on whole vectors. */
static uslip_range share_of(uslip_range whole, int64_t part, int64_t parts, int64_t grain) {
  const int64_t grains = (uslip_range_length(whole) + grain - 1) / grain;
  return (uslip_range){whole.low + grains * part / parts * grain,
                       uslip_min(whole.high, whole.low + grains * (part + 1) / parts * grain)};
}

static void place_tile(uslip_tile* tile, const tiling* all, int64_t index) {
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &all->job->grid.axes[a];
    const uslip_range window = share_of(all->job->window[a], index % all->tiles[a], all->tiles[a],
                                        a == 0 ? USLIP_MOST_LANES : 1);
    index /= all->tiles[a];
    tile->window[a] = window;
    tile->first_pass.held[a] =
        tile->second_pass ? uslip_stencil_support(axis, window, tile->reach) : window;
    tile->inputs.held[a] = uslip_stencil_support(axis, tile->first_pass.held[a], tile->reach);
  }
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

static void tabulate_stencils(const uslip_tile* tile, int a, uslip_stencil* table) {
  const uslip_axis* axis = &tile->job->grid.axes[a];
  const uslip_range range = tile->first_pass.held[a];
  for (int64_t i = range.low; i < range.high; ++i) {
    table[i - range.low] = scaled(tile, axis, uslip_folded_stencil(axis, i, tile->reach));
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

static int64_t values_in(const uslip_ring* ring) {
  return ring->depth * uslip_range_length(ring->held[1]) * ring->channels * ROW_PITCH;
}

static void lay_out(uslip_ring* ring, double* values) {
  const int64_t plane = values_in(ring) / ring->depth;
  for (int64_t n = 0; n < uslip_range_length(ring->held[2]); ++n) {
    ring->planes[n] =
        n < ring->depth ? values + n * plane + ROW_START : ring->planes[n - ring->depth];
  }
}

/* Zeroed, because vectors overrun the ends of rows, and leftover bits could be slow subnormals. */
static uslip_status provide_rings(uslip_context* context, uslip_workspace* workspace) {
  uslip_tile* tile = workspace->tile;
  const int64_t needed = values_in(&tile->inputs) + values_in(&tile->first_pass);
  if (needed > workspace->ring_values) {
    const int64_t values = needed + needed / 4;
    workspace->rings = uslip_pool_take_zeroed(context, &workspace->pool, values, sizeof(double));
    workspace->ring_values = workspace->rings ? values : 0;
    USLIP_NEED(workspace->rings);
  }
  lay_out(&tile->inputs, workspace->rings);
  lay_out(&tile->first_pass, workspace->rings + values_in(&tile->inputs));
  return USLIP_OK;
}

static uslip_status sweep_tile(uslip_context* context, void* data, int64_t index, int worker) {
  const tiling* all = data;
  uslip_workspace* workspace = &all->workspaces[worker];
  if (!workspace->tile) {
    workspace->tile = uslip_pool_take_zeroed(context, &workspace->pool, 1, sizeof(uslip_tile));
    USLIP_NEED(workspace->tile);
  }
  uslip_tile* tile = workspace->tile;
  describe_job(tile, all);
  list_results(tile);
  place_tile(tile, all, index);
  USLIP_TRY(provide_rings(context, workspace));
  tabulate_columns(tile);
  tabulate_stencils(tile, 1, tile->row_stencils);
  tabulate_stencils(tile, 2, tile->plane_stencils);
  for (int a = 0; a < 3 && tile->curved && tile->channel_of[USLIP_IN_POINTS] < 0; ++a) {
    tabulate_factors(tile, a);
  }
  tile->undefined = 0;
  USLIP_CHOOSE_VARIANT(context, uslip_sweep_tile)(tile);
  workspace->undefined += tile->undefined;
  return USLIP_OK;
}

/* Returns the number of tiles. */
static int64_t cut(const uslip_job* job, uslip_workspace* workspaces, tiling* all) {
  const int64_t most[3] = {TILE_WIDTH, TILE_ROWS, TILE_PLANES};
  *all = (tiling){job, uslip_choose_scales(job), {0}, workspaces};
  for (int a = 0; a < 3; ++a) {
    all->tiles[a] = (uslip_max(uslip_range_length(job->window[a]), 0) + most[a] - 1) / most[a];
  }
  return all->tiles[0] * all->tiles[1] * all->tiles[2];
}

uslip_status uslip_sweep(uslip_context* context, const uslip_job* job, uslip_workspace* workspace) {
  tiling all;
  const int64_t count = cut(job, workspace, &all);
  for (int64_t index = 0; index < count; ++index) {
    USLIP_TRY(sweep_tile(context, &all, index, 0));
  }
  return USLIP_OK;
}

uslip_status uslip_sweep_in_parallel(uslip_context* context, uslip_stage stage,
                                     const uslip_job* job, uslip_workspace* workspaces) {
  tiling all;
  const int64_t count = cut(job, workspaces, &all);
  return uslip_parallel_for(context, stage, count, sweep_tile, &all);
}
