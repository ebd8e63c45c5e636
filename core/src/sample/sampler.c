/* Measuring a domain, and making the cell table of each block. */
#include "sample/sampler.h"

#include "base/status.h"
#include "domain/collapse.h"
#include "halo/lending.h"

#include <string.h>

/* The bytes of bricks that a process may keep, for each byte of B in an even share of a lent
 * domain. With a table of the gradient for a float64 field, that is under half of what the slippage
 * rate takes. */
static const double shelf_share = 0.6;

/* The box round the points of a curvilinear grid, and the first of them. */
static vec3 box_points(const uslip_domain* domain, vec3* low, vec3* high) {
  const uslip_processes* lenders = uslip_lenders(domain);
  vec3 first = domain->local_count > 0 ? vec3_get(*domain->points, 0) : *low;
  uslip_share_first(lenders, domain->local_count > 0, &first, sizeof first);
  *low = *high = first;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const uslip_grid* grid = &domain->grids[domain->first_local + n];
    for (int64_t sample = 0; sample < uslip_grid_samples(grid); ++sample) {
      uslip_widen_box(low, high, vec3_get(grid->points, sample));
    }
  }
  for (int c = 0; c < 3; ++c) {
    low->e[c] = -uslip_largest_of_all(lenders, -low->e[c]);
    high->e[c] = uslip_largest_of_all(lenders, high->e[c]);
  }
  return first;
}

/* The diagonal of a box round the samples; on a curved lattice, round all that they sweep out. */
static void measure(uslip_sampler* sampler) {
  const uslip_domain* domain = sampler->domain;
  vec3 low = {{domain->low[0], domain->low[1], domain->low[2]}};
  vec3 high = {{domain->high[0], domain->high[1], domain->high[2]}};
  sampler->anchor = uslip_position_in(domain->geometry, domain->frame, low);
  const double across = 2 * high.e[0];
  if (domain->geometry == USLIP_CURVILINEAR) {
    sampler->anchor = box_points(domain, &low, &high);
  }
  const vec3 sides = vec3_subtract(high, low);
  const double size =
      vec3_length(domain->geometry == USLIP_SPHERICAL     ? (vec3){{across, across, across}}
                  : domain->geometry == USLIP_CYLINDRICAL ? (vec3){{across, across, sides.e[2]}}
                                                          : sides);
  sampler->size = size > 0 ? size : 1; /* a single sample has no scale */
}

/* Any value within many decades of the usual ones will do, so a few samples of each block serve. */
static double typical_strength(const uslip_domain* domain) {
  const int64_t probes = 61;
  double largest = 0;
  for (int64_t block = 0; block < domain->local_count; ++block) {
    const int64_t samples = uslip_grid_samples(&domain->grids[domain->first_local + block]);
    for (int64_t n = 0; n < probes; ++n) {
      const double strength = vec3_length(vec3_get(domain->b[block], n * samples / probes));
      largest = strength > largest && strength < INFINITY ? strength : largest;
    }
  }
  largest = uslip_largest_of_all(uslip_lenders(domain), largest);
  return largest > 0 ? largest : 1;
}

static double shelf_capacity(const uslip_domain* domain) {
  double bytes = 0;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const int64_t samples = uslip_grid_samples(&domain->grids[domain->first_local + n]);
    bytes += 3 * (double)samples * (double)uslip_type_size(domain->b[n].type);
  }
  return shelf_share * uslip_sum_of_all(&domain->processes, bytes) / domain->processes.count;
}

static void find_walls(uslip_sampler* sampler) {
  const uslip_domain* domain = sampler->domain;
  for (int c = 0; c < 3; ++c) {
    sampler->walls[c][0] = uslip_has_wall(domain, c, 0) ? domain->low[c] : -INFINITY;
    sampler->walls[c][1] = uslip_has_wall(domain, c, 1) ? domain->high[c] : INFINITY;
  }
  const int azimuth = uslip_azimuth_of(domain->geometry);
  sampler->middle_phi = azimuth < 0 ? 0 : (domain->low[azimuth] + domain->high[azimuth]) / 2;
  sampler->middle_turn[0] = cos(sampler->middle_phi);
  sampler->middle_turn[1] = sin(sampler->middle_phi);
}

typedef struct {
  vec3 point;
  vec3 normal;
} plane;

/* Through three nodes of a window on a wall. The walls of a flat mesh stand upright on it. */
static plane plane_through(const uslip_sampler* sampler, const uslip_grid* grid,
                           const uslip_range window[3], int coordinate) {
  const int64_t first = uslip_sample_in_window(grid, window, 0);
  const vec3 point = vec3_get(grid->points, first);
  vec3 edges[3];
  for (int a = 0; a < 3; ++a) {
    const int64_t stride = uslip_grid_sample(grid, a == 0, a == 1, a == 2);
    const int64_t across = (grid->axes[a].size / 2) * (window[a].low > 0 ? -stride : stride);
    const vec3 edge = vec3_subtract(vec3_get(grid->points, first + across), point);
    edges[grid->axes[a].coordinate] = vec3_scale(edge, 1 / sampler->size);
  }
  for (int c = 0; c < 3; ++c) {
    if (sampler->domain->symmetric[c]) {
      edges[c] = vec3_cross(edges[(c + 1) % 3], edges[(c + 2) % 3]);
    }
  }
  return (plane){point,
                 vec3_unit(vec3_cross(edges[(coordinate + 1) % 3], edges[(coordinate + 2) % 3]))};
}

/* Collective among the lenders. */
static bool is_curved(const uslip_sampler* sampler, int coordinate, int side) {
  const uslip_domain* domain = sampler->domain;
  const int64_t end = domain->first_local + domain->local_count;
  uslip_range window[3];
  plane flat = {0};
  bool found = false;
  for (int64_t block = domain->first_local; block < end && !found; ++block) {
    found = uslip_window_at_side(domain, block, coordinate, side, 1, window);
    flat = found ? plane_through(sampler, &domain->grids[block], window, coordinate) : flat;
  }
  uslip_share_first(uslip_lenders(domain), found, &flat, sizeof flat);
  bool is_flat = true;
  for (int64_t block = domain->first_local; block < end; ++block) {
    const uslip_grid* grid = &domain->grids[block];
    const bool touches = uslip_window_at_side(domain, block, coordinate, side, 1, window);
    for (int64_t n = 0; touches && is_flat && n < uslip_window_nodes(window); ++n) {
      const vec3 node = vec3_get(grid->points, uslip_sample_in_window(grid, window, n));
      is_flat =
          fabs(vec3_dot(vec3_subtract(node, flat.point), flat.normal)) < 1e-12 * sampler->size;
    }
  }
  return uslip_any_process(uslip_lenders(domain), !is_flat);
}

static void discard_bricks(uslip_sampler* sampler) {
  if (sampler->shelf.capacity > 0) {
    uslip_empty_shelf(&sampler->shelf);
    return;
  }
  for (int64_t block = 0; block < sampler->domain->local_count; ++block) {
    const uslip_cell_table* table = &sampler->tables.own[block];
    for (int64_t brick = 0; brick < table->brick_count; ++brick) {
      table->bricks[brick] = NULL;
    }
  }
  uslip_store_empty(&sampler->store);
}

uslip_status uslip_sampler_create(uslip_context* context, uslip_pool* pool,
                                  const uslip_domain* domain, uslip_sampler* sampler) {
  *sampler = (uslip_sampler){.domain = domain,
                             .length_unit = 1,
                             .store = {.subject = "The next part of the tracer's tables"}};
  USLIP_TRY(uslip_require_whole_turn(context, domain));
  measure(sampler);
  sampler->strength = typical_strength(domain);
  find_walls(sampler);
  sampler->shelf.capacity = uslip_is_lent(domain) ? shelf_capacity(domain) : 0;
  sampler->tables = (uslip_tables){.domain = domain, .pool = pool, .size = sampler->size};
  USLIP_TRY(uslip_make_tables(context, &sampler->tables));
  for (int c = 0; c < 3; ++c) {
    sampler->even[c] = uslip_tables_are_even(&sampler->tables, c);
  }
  if (domain->geometry != USLIP_CURVILINEAR) {
    return USLIP_OK;
  }
  for (int n = 0; n < 6; ++n) {
    sampler->is_curved[n / 2][n % 2] =
        uslip_has_wall(domain, n / 2, n % 2) && is_curved(sampler, n / 2, n % 2);
  }
  return uslip_place_landmarks(context, pool, domain, sampler->tables.own, sampler->size,
                               &sampler->landmarks);
}

void uslip_sampler_hold(uslip_sampler* sampler, const int components[USLIP_HELD_COUNT]) {
  uslip_channels layout = {0};
  for (int held = 0; held < USLIP_HELD_COUNT; ++held) {
    layout.components[held] = components[held];
    layout.channel[held] = layout.channels;
    layout.channels += held == USLIP_HELD_BENDS ? 0 : components[held];
  }
  layout.rows = (layout.channels - 1 + USLIP_ROW_CHANNELS - 1) / USLIP_ROW_CHANNELS;
  if (memcmp(layout.components, sampler->held.components, sizeof layout.components) != 0) {
    discard_bricks(sampler);
  }
  sampler->held = layout;
}

void uslip_sampler_release(uslip_sampler* sampler) {
  uslip_empty_shelf(&sampler->shelf);
  uslip_store_empty(&sampler->store);
}
