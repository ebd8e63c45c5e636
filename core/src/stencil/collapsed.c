/* Both steps go over the sides of each local block, after the sweep. */
#include "stencil/collapsed.h"

#include "domain/collapse.h"

/* A side of the domain, as one local block has it. */
typedef struct {
  const uslip_domain* domain;
  int64_t local;
  int coordinate;
  int side;
} block_side;

static block_side side_numbered(const uslip_domain* domain, int64_t number) {
  return (block_side){domain, number / 6, (int)(number % 3), (int)(number % 2)};
}

static const uslip_grid* grid_of(const block_side* at) {
  return &at->domain->grids[at->domain->first_local + at->local];
}

/* False if the block has none of those planes. */
static bool find_window(const block_side* at, int planes, uslip_range window[3]) {
  return uslip_window_at_side(at->domain, at->domain->first_local + at->local, at->coordinate,
                              at->side, planes, window);
}

/* A side that has collapsed, or the centre of a sphere. */
static bool find_singular_plane(const block_side* at, uslip_range window[3]) {
  return (at->domain->sides[at->coordinate][at->side].is_collapsed && find_window(at, 1, window)) ||
         (at->coordinate == 0 && at->side == 0 && uslip_window_at_centre(grid_of(at), window));
}

/* A tight ring (tight_ring.h) loses only its own second differences. */
static int spoiled_planes(const block_side* at, int reach, bool is_twice_differenced) {
  const uslip_side* side = &at->domain->sides[at->coordinate][at->side];
  if (side->is_collapsed) {
    return is_twice_differenced ? 1 + reach : 1;
  }
  return is_twice_differenced && side->is_axis && side->gap < 0.3;
}

static int64_t void_planes(const block_side* at, int planes, uslip_output array, int components) {
  uslip_range window[3];
  const int64_t count =
      array.data && planes > 0 && find_window(at, planes, window) ? uslip_window_nodes(window) : 0;
  int64_t lost = 0;
  for (int64_t n = 0; n < count; ++n) {
    const int64_t first = components * uslip_sample_in_window(grid_of(at), window, n);
    lost += isfinite(uslip_get(uslip_as_input(array), first)) != 0;
    for (int c = 0; c < components; ++c) {
      uslip_set(array, first + c, NAN);
    }
  }
  return lost;
}

int64_t uslip_void_collapsed_results(const uslip_domain* domain, const uslip_formula* formula,
                                     const uslip_array_lists* arrays, uint32_t twice_differenced) {
  int64_t most = 0;
  for (int result = 0; domain->points && result < USLIP_MOST_RESULTS; ++result) {
    int64_t lost = 0;
    for (int64_t n = 0; n < 6 * domain->local_count; ++n) {
      const block_side at = side_numbered(domain, n);
      const int planes = spoiled_planes(&at, formula->reach, twice_differenced >> result & 1);
      lost += void_planes(&at, planes, uslip_result_array(arrays, result, at.local),
                          formula->result_components[result]);
    }
    most = uslip_max(most, lost);
  }
  return most;
}

static double divisor_at(const block_side* at, int64_t sample, double strength) {
  const double own = vec3_length(vec3_get(at->domain->b[at->local], sample));
  return own == 0 ? strength : own;
}

/* It is the gradient itself that is smooth, not its ratio to |B|: nulls often lie on an axis. */
static void extend_to_sample(const block_side* at, int64_t sample, double strength,
                             uslip_output table) {
  static const double weights[][3] = {{1}, {2, -1}, {3, -3, 1}};
  const uslip_grid* grid = grid_of(at);
  const int64_t inward = uslip_inward_stride(grid, at->coordinate, at->side);
  const int64_t planes =
      uslip_min(grid->axes[uslip_grid_axis_of(grid, at->coordinate)].size - 1, 3);
  double sums[9] = {0};
  for (int64_t n = 0; n < planes; ++n) {
    const int64_t from = sample + (n + 1) * inward;
    const double ratio = divisor_at(at, from, strength) / divisor_at(at, sample, strength);
    for (int i = 0; i < 9; ++i) {
      sums[i] += weights[planes - 1][n] * ratio * uslip_get(uslip_as_input(table), 9 * from + i);
    }
  }
  for (int i = 0; i < 9 && planes > 0; ++i) {
    uslip_set(table, 9 * sample + i, sums[i]);
  }
}

void uslip_extend_gradient_to_collapsed(const uslip_domain* domain, double strength,
                                        const uslip_output* tables) {
  for (int64_t n = 0; n < 6 * domain->local_count; ++n) {
    const block_side at = side_numbered(domain, n);
    uslip_range window[3];
    const int64_t count = find_singular_plane(&at, window) ? uslip_window_nodes(window) : 0;
    for (int64_t i = 0; i < count; ++i) {
      extend_to_sample(&at, uslip_sample_in_window(grid_of(&at), window, i), strength,
                       tables[at.local]);
    }
  }
}
