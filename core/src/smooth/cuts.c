/* A Gaussian may reach much further than the margins that a block's axes have. So each axis is
 * continued once more, as far as the whole block needs, and each patch takes its part of that. */
#include "smooth/cuts.h"

#include "base/status.h"
#include "domain/axis.h"
#include "domain/neighbours.h"

#include <string.h>

enum {
  SPARE = 2 /* samples beyond the reach: a fit uses the next one, and that one's width */
};

/* A block's axis, with values at every index in `known`. */
typedef struct {
  const double* values;
  uslip_range known;
  int64_t cycle;
} long_axis;

/* Short enough that a task is soon done, and long enough to be a fair share of its patch. */
static int64_t window_count(const uslip_smoothing_pass* pass, const uslip_grid* grid, int a) {
  static const int64_t along[] = {[1] = 256, [2] = 48, [3] = 32};
  const int64_t across = a == 0 && pass->count == 1 ? 64 : 8;
  const int64_t longest =
      uslip_pass_follows(pass, grid->axes[a].coordinate) ? along[pass->count] : across;
  return (grid->axes[a].size + longest - 1) / longest;
}

static uslip_interval span_of(const uslip_axis* axis, uslip_range window) {
  return uslip_interval_between(axis->values[window.low], axis->values[window.high - 1]);
}

static uslip_interval coordinate_span(const uslip_grid* grid, const uslip_range window[3],
                                      int coordinate) {
  const int a = uslip_grid_axis_of(grid, coordinate);
  return span_of(&grid->axes[a], window[a]);
}

/* The angle within which a ball is seen from the centre, or from the polar axis. */
static double angular_reach(const uslip_grid* grid, const uslip_range window[3], int coordinate,
                            double radius) {
  double distance = coordinate_span(grid, window, 0).low;
  if (grid->geometry == USLIP_SPHERICAL && coordinate == uslip_azimuth_of(grid->geometry)) {
    const uslip_interval theta = coordinate_span(grid, window, 1);
    distance *= fmin(sin(theta.low), sin(theta.high));
  }
  return radius < distance ? asin(radius / distance) : 2 * USLIP_PI;
}

/* How far a window's Gaussians reach along a coordinate, in its own unit. */
static double reach_of(const uslip_smoothing_pass* pass, const uslip_grid* grid,
                       const uslip_range window[3], int c) {
  const uslip_domain* domain = pass->domain;
  const double radius = (USLIP_GAUSSIAN_REACH + (pass->shifts ? 2 : 0)) * pass->length;
  if (domain->geometry == USLIP_CURVILINEAR) {
    return fmin(radius / pass->thinnest[c], domain->high[c] - domain->low[c]);
  }
  return uslip_is_angle(domain->geometry, c) ? angular_reach(grid, window, c, radius) : radius;
}

/* Unlike the copies of a periodic box, a ring comes back to the same samples. */
static int64_t cycle_of(const uslip_domain* domain, int64_t block, int a) {
  const uslip_axis* axis = &domain->grids[block].axes[a];
  const double period = domain->period[axis->coordinate];
  const bool is_azimuth = axis->coordinate == uslip_azimuth_of(domain->geometry);
  if (period == 0 || !(is_azimuth || domain->geometry == USLIP_CURVILINEAR)) {
    return 0;
  }
  const double turn = (is_azimuth ? 2 * USLIP_PI : period) - uslip_axis_end_spacing(axis, 0) / 100;
  return 1 + uslip_continue_axis(domain, block, a, 1, INT64_MAX, turn, NULL);
}

static bool is_smoothed(const uslip_smoothing_pass* pass, const uslip_axis* axis) {
  return uslip_pass_follows(pass, axis->coordinate) && !pass->domain->symmetric[axis->coordinate];
}

static uslip_status lengthen(uslip_context* context, uslip_pool* pool,
                             const uslip_smoothing_pass* pass, int64_t block, int a,
                             long_axis* longer) {
  const uslip_domain* domain = pass->domain;
  const uslip_grid* grid = &domain->grids[block];
  const uslip_axis* axis = &grid->axes[a];
  *longer = (long_axis){axis->values, {0, axis->size}, 0};
  if (!is_smoothed(pass, axis)) {
    return USLIP_OK;
  }
  const uslip_range whole[3] = {
      {0, grid->axes[0].size}, {0, grid->axes[1].size}, {0, grid->axes[2].size}};
  const double reach = reach_of(pass, grid, whole, axis->coordinate);
  const int64_t before = uslip_continue_axis(domain, block, a, -1, INT64_MAX, reach, NULL) + SPARE;
  const int64_t after = uslip_continue_axis(domain, block, a, 1, INT64_MAX, reach, NULL) + SPARE;
  double* values = uslip_pool_take(context, pool, before + axis->size + after, sizeof *values);
  USLIP_NEED(values);
  longer->values = values = memcpy(values + before, axis->values, axis->size * sizeof *values);
  longer->known.low -= uslip_continue_axis(domain, block, a, -1, before, INFINITY, values - 1);
  longer->known.high +=
      uslip_continue_axis(domain, block, a, 1, after, INFINITY, values + axis->size);
  longer->cycle = cycle_of(domain, block, a);
  return USLIP_OK;
}

static uslip_range reached_indices(const long_axis* axis, uslip_range window, uslip_interval span,
                                   double reach) {
  const uslip_range known = axis->known;
  const uslip_range within =
      uslip_indices_within(axis->values + known.low, uslip_range_length(known),
                           (uslip_interval){span.low - reach, span.high + reach});
  const int64_t most = axis->cycle > 0 ? axis->cycle / 2 + SPARE : uslip_range_length(known);
  const uslip_range wanted = {known.low + within.low - SPARE, known.low + within.high + SPARE};
  return uslip_range_overlap(uslip_range_overlap(wanted, known),
                             (uslip_range){window.low - most, window.high + most});
}

/* A pass for the core of a ball leaves out the rest. Returns whether any of the window is left. */
static bool keep_to_core(const uslip_smoothing_pass* pass, const uslip_grid* grid,
                         uslip_range window[3]) {
  const int a = uslip_grid_axis_of(grid, 0);
  if (uslip_pass_is_for_core(pass)) {
    const uslip_interval core = {-1, USLIP_CORE_RIM * pass->length};
    window[a] = uslip_range_overlap(
        window[a], uslip_indices_within(grid->axes[a].values, grid->axes[a].size, core));
  }
  return uslip_range_length(window[a]) > 0;
}

static void add_cut(const uslip_smoothing_pass* pass, int64_t block, const long_axis axes[3],
                    int64_t number, uslip_cuts* all) {
  const uslip_grid* grid = &pass->domain->grids[block];
  uslip_cut* cut = &all->cuts[all->count];
  for (int a = 0; a < 3; ++a) {
    const int64_t parts = window_count(pass, grid, a);
    const int64_t size = grid->axes[a].size;
    cut->window[a] =
        (uslip_range){size * (number % parts) / parts, size * (number % parts + 1) / parts};
    number /= parts;
  }
  if (!keep_to_core(pass, grid, cut->window)) {
    return;
  }
  uslip_patch* patch = &all->patches[all->count++];
  *patch = (uslip_patch){.home = block};
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &grid->axes[a];
    uslip_range held = cut->window[a];
    if (is_smoothed(pass, axis)) {
      held = reached_indices(&axes[a], held, span_of(axis, held),
                             reach_of(pass, grid, cut->window, axis->coordinate));
    }
    cut->origin[a] = held.low;
    cut->cycle[a] = axes[a].cycle;
    patch->size[a] = uslip_range_length(held);
    patch->values[a] = axes[a].values + held.low;
  }
}

static int64_t cut_count(const uslip_smoothing_pass* pass, int64_t block) {
  const uslip_grid* grid = &pass->domain->grids[block];
  return window_count(pass, grid, 0) * window_count(pass, grid, 1) * window_count(pass, grid, 2);
}

uslip_status uslip_cut_for_pass(uslip_context* context, uslip_pool* pool,
                                const uslip_smoothing_pass* pass, uslip_cuts* all) {
  const int64_t first = pass->domain->first_local;
  const int64_t end = first + pass->domain->local_count;
  int64_t count = 0;
  for (int64_t block = first; block < end; ++block) {
    count += cut_count(pass, block);
  }
  all->count = 0;
  USLIP_NEED(all->cuts = uslip_pool_take(context, pool, count, sizeof *all->cuts));
  USLIP_NEED(all->patches = uslip_pool_take(context, pool, count, sizeof *all->patches));
  for (int64_t block = first; block < end; ++block) {
    long_axis axes[3];
    for (int a = 0; a < 3; ++a) {
      USLIP_TRY(lengthen(context, pool, pass, block, a, &axes[a]));
    }
    for (int64_t number = 0; number < cut_count(pass, block); ++number) {
      add_cut(pass, block, axes, number, all);
    }
  }
  return USLIP_OK;
}
