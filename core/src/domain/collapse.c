/* A side is judged by the lengths of its edges, against those of the next plane of samples. Around
 * an axis they grow in proportion to the distance from it. */
#include "domain/collapse.h"

#include "base/processes.h"

/* As shares of an edge in the next plane: what is only rounding, and the longest edge of a ring
 * that is within a cell of its axis. */
static const double no_length = 1e-3;
static const double longest_at_axis = 1.02 / 2.02;

/* Sums over the edges that run one way. */
typedef struct {
  double on_side;
  double inside;
  double excess; /* over longest_at_axis */
} edge_lengths;

bool uslip_window_at_side(const uslip_domain* domain, int64_t block, int coordinate, int side,
                          int planes, uslip_range window[3]) {
  const uslip_grid* grid = &domain->grids[block];
  for (int a = 0; a < 3; ++a) {
    window[a] = (uslip_range){0, grid->axes[a].size};
  }
  const int a = uslip_grid_axis_of(grid, coordinate);
  const double end = side ? domain->high[coordinate] : domain->low[coordinate];
  const uslip_interval near = {end - planes + 0.5, end + planes - 0.5};
  window[a] = uslip_indices_within(grid->axes[a].values, grid->axes[a].size, near);
  return uslip_range_length(window[a]) > 0;
}

bool uslip_window_at_centre(const uslip_grid* grid, uslip_range window[3]) {
  for (int a = 0; a < 3; ++a) {
    window[a] = (uslip_range){0, grid->axes[a].size};
  }
  const int radial = uslip_grid_axis_of(grid, 0);
  const int64_t innermost = uslip_axis_descends(&grid->axes[radial]) ? window[radial].high - 1 : 0;
  window[radial] = (uslip_range){innermost, innermost + 1};
  return uslip_is_at_centre(grid->geometry, &grid->axes[radial], innermost);
}

bool uslip_plane_is_on_axis(const uslip_domain* domain, const uslip_axis* axis, int64_t index) {
  const int c = axis->coordinate;
  const double value = axis->values[index];
  const uslip_side* side = &domain->sides[c][value > domain->low[c]];
  const bool is_at_end = value <= domain->low[c] || value >= domain->high[c];
  return (is_at_end && side->is_axis && side->is_collapsed) ||
         uslip_is_on_polar_axis(domain->geometry, axis, index);
}

static int64_t stride_along(const uslip_grid* grid, int a) {
  return uslip_grid_sample(grid, a == 0, a == 1, a == 2);
}

int64_t uslip_inward_stride(const uslip_grid* grid, int coordinate, int side) {
  const int a = uslip_grid_axis_of(grid, coordinate);
  return (side == 1) == uslip_axis_descends(&grid->axes[a]) ? stride_along(grid, a)
                                                            : -stride_along(grid, a);
}

static double distance_between(const uslip_grid* grid, int64_t sample, int64_t other) {
  return vec3_length(vec3_subtract(vec3_get(grid->points, sample), vec3_get(grid->points, other)));
}

static void add_edges(const uslip_grid* grid, uslip_range window[3], int64_t inward, int along,
                      edge_lengths* sums) {
  const int a = uslip_grid_axis_of(grid, along);
  const int64_t next = stride_along(grid, a);
  --window[a].high;
  for (int64_t n = 0; n < uslip_window_nodes(window); ++n) {
    const int64_t sample = uslip_sample_in_window(grid, window, n);
    const double on_side = distance_between(grid, sample, sample + next);
    const double inside = distance_between(grid, sample + inward, sample + inward + next);
    sums->on_side += on_side;
    sums->inside += inside;
    sums->excess += fmax(0, on_side - longest_at_axis * inside);
  }
}

static edge_lengths measure_edges(const uslip_domain* domain, int coordinate, int side, int along) {
  edge_lengths sums = {0, 0, 0};
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const int64_t block = domain->first_local + n;
    const uslip_grid* grid = &domain->grids[block];
    uslip_range window[3];
    if (uslip_block_axis(domain, block, coordinate)->size > 1 &&
        uslip_window_at_side(domain, block, coordinate, side, 1, window)) {
      add_edges(grid, window, uslip_inward_stride(grid, coordinate, side), along, &sums);
    }
  }
  const uslip_processes* processes = &domain->processes;
  sums.on_side = uslip_sum_of_all(processes, sums.on_side);
  sums.inside = uslip_sum_of_all(processes, sums.inside);
  sums.excess = uslip_sum_of_all(processes, sums.excess);
  return sums;
}

static uslip_side judge_side(const uslip_domain* domain, int coordinate, int side) {
  const int others[2] = {(coordinate + 1) % 3, (coordinate + 2) % 3};
  edge_lengths edges[2];
  for (int n = 0; n < 2; ++n) {
    edges[n] = measure_edges(domain, coordinate, side, others[n]);
  }
  uslip_side found = {0};
  for (int n = 0; n < 2; ++n) {
    const edge_lengths* ring = &edges[n];
    const edge_lengths* line = &edges[1 - n]; /* these shrink too around a small sphere */
    found.is_collapsed |= ring->on_side < no_length * ring->inside;
    if (domain->period[others[n]] > 0 && ring->excess < no_length * ring->inside &&
        line->on_side >= 0.75 * line->inside) {
      found.is_axis = true;
      found.around = others[n];
      found.gap = ring->on_side / (ring->inside - ring->on_side);
    }
  }
  return found;
}

void uslip_find_collapsed_sides(uslip_domain* domain) {
  for (int c = 0; c < 3; ++c) {
    for (int side = 0; side < 2 && uslip_has_wall(domain, c, side); ++side) {
      domain->sides[c][side] = judge_side(domain, c, side);
    }
  }
}
