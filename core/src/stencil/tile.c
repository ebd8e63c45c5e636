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

static void assign_staging(uslip_tile* tile) {
  int channel = 0;
  tile->wanted = 0;
  for (int result = 0; result < USLIP_MOST_RESULTS; ++result) {
    const uslip_output array = tile->job->results[result];
    const int components = tile->job->formula->result_components[result];
    tile->staging[result] = (uslip_output){array.data ? tile->staged[channel] : NULL, array.type};
    tile->sample_bytes[result] = components * uslip_type_size(array.type);
    if (array.data) {
      tile->wanted |= 1U << result;
      channel += components;
    }
  }
  tile->staged_start = 0;
}

/* The same samples fill whole cache lines of all arrays, if those are of one type and start on a
 * line. Rows must be long enough to hold such samples, wherever they start. */
static void plan_bypass(uslip_tile* tile) {
  const uslip_job* job = tile->job;
  const uslip_type type = job->results[tile->wanted ? __builtin_ctz(tile->wanted) : 0].type;
  const int grain = CACHE_LINE / (int)uslip_type_size(type);
  bool possible = job->streams && (tile->wanted & ~job->formula->outlet_results) == 0 &&
                  uslip_range_length(tile->window[0]) >= 2 * grain;
  for (int result = 0; result < USLIP_MOST_RESULTS; ++result) {
    const uslip_output array = job->results[result];
    possible &= !array.data || (array.type == type && (uintptr_t)array.data % CACHE_LINE == 0);
  }
  tile->bypass_grain = possible ? grain : 0;
  tile->bypass_type = type;
  tile->bypassing = (uslip_range){0, 0};
  memset(tile->bypassed_squares, 0, sizeof tile->bypassed_squares);
}

/* Short rows lie side by side in a channel, which leaves fewer gaps to clog the caches. */
static void place_rows(const uslip_tile* tile, uslip_ring* ring) {
  const int64_t columns = uslip_column_of(tile, tile->inputs.held[0].high) + tile->reach;
  const int vectors = (int)(columns + USLIP_MOST_LANES - 1) / USLIP_MOST_LANES;
  const int room = ROW_START + vectors * USLIP_MOST_LANES;
  const int abreast = ROW_PITCH / room;
  const int count = (int)uslip_range_length(ring->held[1]);
  for (int n = 0; n < count; ++n) {
    ring->rows[n] = n / abreast * ring->channels * ROW_PITCH + n % abreast * room;
  }
  ring->plane_values = (count + abreast - 1) / abreast * ring->channels * ROW_PITCH;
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
  place_rows(tile, &tile->inputs);
  place_rows(tile, &tile->first_pass);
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

static bool measures_length(const uslip_grid* grid, const uslip_axis* axis) {
  return grid->geometry == USLIP_SPHERICAL
             ? axis->coordinate == 0
             : grid->geometry != USLIP_CURVILINEAR &&
                   axis->coordinate != uslip_azimuth_of(grid->geometry);
}

static uslip_metric_kind metric_kind_of(const uslip_tile* tile) {
  const uslip_grid* grid = &tile->job->grid;
  if (uslip_grid_is_plain_box(grid) || tile->z_fastest) {
    return NO_METRIC;
  }
  const bool is_lattice = tile->channel_of[USLIP_IN_POINTS] < 0;
  return is_lattice && measures_length(grid, &grid->axes[0]) ? METRIC_BY_ROW : METRIC_BY_SITE;
}

/* Angles and indices need no scaling. */
static uslip_stencil scaled(const uslip_tile* tile, const uslip_axis* axis, uslip_stencil stencil) {
  const double factor = measures_length(&tile->job->grid, axis) ? 1 / tile->scales.length : 1;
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

/* Along a straight row each factor is constant or in proportion to the coordinate. If that is the
 * radius, arcs grow with it. */
static void tabulate_straight_rows(uslip_tile* tile) {
  const uslip_grid* grid = &tile->job->grid;
  const uslip_axis* axis = &grid->axes[0];
  const double unit = 1 / tile->scales.length;
  const vec3 factors = uslip_position_factors(grid->geometry, axis->coordinate, unit);
  const vec3 slopes =
      vec3_subtract(factors, uslip_position_factors(grid->geometry, axis->coordinate, 0));
  for (int n = 0; n < 3 * USLIP_MOST_LANES; ++n) {
    tile->column_factors[n % 3][n / 3] = factors.e[n % 3];
    tile->column_factors[3 + n % 3][n / 3] = slopes.e[n % 3];
  }
  const uslip_range range = tile->first_pass.held[0];
  for (int a = 1; a < 3; ++a) {
    const bool grows = axis->coordinate == 0 && !measures_length(grid, &grid->axes[a]);
    for (int64_t i = range.low; i < range.high; ++i) {
      tile->column_scales[a - 1][i - range.low] = grows ? unit / axis->values[i] : 1;
    }
  }
}

static void tabulate_lattice(uslip_tile* tile) {
  if (tile->metric == METRIC_BY_ROW) {
    tabulate_straight_rows(tile);
  } else {
    tabulate_factors(tile, 0);
  }
  tabulate_factors(tile, 1);
  tabulate_factors(tile, 2);
}

void uslip_prepare_tile(uslip_tile* tile, const uslip_job* job, const uslip_scales* scales,
                        const uslip_range window[3]) {
  tile->job = job;
  tile->scales = *scales;
  job->formula->choose_factors(job, scales, tile->factors);
  tile->reach = job->formula->reach;
  tile->z_fastest = is_reversed_box(&job->grid);
  tile->thin_axis = thin_axis_of(&job->grid);
  tile->tally = (uslip_tally){0};
  memcpy(tile->window, window, sizeof tile->window);
  assign_channels(tile);
  tile->metric = metric_kind_of(tile);
  assign_staging(tile);
  plan_bypass(tile);
  tile->second_pass = (tile->wanted & job->formula->second_pass_results) != 0;
  size_rings(tile);
  tabulate_columns(tile);
  tabulate_stencils(tile, 1, tile->row_stencils);
  tabulate_stencils(tile, 2, tile->plane_stencils);
  if (tile->metric != NO_METRIC && tile->channel_of[USLIP_IN_POINTS] < 0) {
    tabulate_lattice(tile);
  }
}
