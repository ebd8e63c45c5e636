/* Boxing in the bricks of a curvilinear grid. */
#include "sample/landmarks.h"

#include "base/status.h"
#include "halo/lending.h"

/* The box reaches a cell and a half past the samples, for seeds just outside the grid. Round a
 * flat mesh it is endless in each direction that is not within the plane. */
static uslip_landmark make_landmark(const uslip_grid* grid, const uslip_range window[3],
                                    const vec3* points, double size) {
  const int64_t n[3] = {uslip_range_length(window[0]), uslip_range_length(window[1]),
                        uslip_range_length(window[2])};
  const int64_t strides[3] = {1, n[0], n[0] * n[1]};
  uslip_landmark landmark = {points[0], points[0], {{0, 0, 0}}};
  vec3 edges[3] = {{{0}}};
  for (int a = 0; a < 3; ++a) {
    const double* values = grid->axes[a].values;
    landmark.middle.e[grid->axes[a].coordinate] =
        (values[window[a].low] + values[window[a].high - 1]) / 2;
    const int64_t layer = strides[a] * n[a]; /* its first strides[a] nodes have no edge below */
    for (int64_t first = 0; first < n[0] * n[1] * n[2]; first += layer) {
      for (int64_t node = first + strides[a]; node < first + layer; ++node) {
        edges[a] = vec3_subtract(points[node], points[node - strides[a]]);
        uslip_widen_box(&landmark.low, &landmark.high,
                        vec3_add(points[node], vec3_scale(edges[a], 1.5)));
        uslip_widen_box(&landmark.low, &landmark.high,
                        vec3_add(points[node], vec3_scale(edges[a], -2.5)));
      }
    }
  }
  for (int a = 0; a < 3; ++a) {
    const vec3 normal = vec3_cross(vec3_scale(edges[(a + 1) % 3], 1 / size),
                                   vec3_scale(edges[(a + 2) % 3], 1 / size));
    for (int c = 0; c < 3; ++c) {
      if (n[a] == 1 && normal.e[c] != 0) {
        landmark.low.e[c] = -INFINITY;
        landmark.high.e[c] = INFINITY;
      }
    }
  }
  return landmark;
}

/* Of this process's blocks. */
static uslip_status survey(uslip_context* context, const uslip_domain* domain,
                           const uslip_cell_table* tables, double size, vec3* points,
                           uslip_landmark* landmarks) {
  for (int64_t block = 0; block < domain->block_count; landmarks += tables[block++].brick_count) {
    const int64_t count = uslip_is_local(domain, block) ? tables[block].brick_count : 0;
    for (int64_t brick = 0; brick < count; ++brick) {
      uslip_range window[3];
      uslip_brick_window(&tables[block], brick, window);
      USLIP_TRY(
          uslip_domain_read_window(context, domain, block, window, domain->points, 3, points->e));
      landmarks[brick] = make_landmark(&domain->grids[block], window, points, size);
    }
  }
  return USLIP_OK;
}

static uslip_status place_own(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                              const uslip_cell_table* tables, double size,
                              uslip_landmarks* landmarks) {
  landmarks->items = uslip_pool_take(context, pool, landmarks->count, sizeof *landmarks->items);
  USLIP_NEED(landmarks->items);
  vec3* points = uslip_allocate(context, USLIP_MOST_BRICK_NODES, sizeof *points);
  USLIP_NEED(points);
  const uslip_status status = survey(context, domain, tables, size, points, landmarks->items);
  uslip_free(points);
  return status;
}

static void share(const uslip_domain* domain, const uslip_cell_table* tables,
                  uslip_landmark* landmarks) {
  for (int64_t block = 0; block < domain->block_count;) {
    const int owner = domain->owners[block];
    int64_t count = 0;
    for (; block < domain->block_count && domain->owners[block] == owner; ++block) {
      count += tables[block].brick_count;
    }
    uslip_broadcast(uslip_lenders(domain), owner, landmarks, count * (int64_t)sizeof *landmarks);
    landmarks += count;
  }
}

uslip_status uslip_place_landmarks(uslip_context* context, uslip_pool* pool,
                                   const uslip_domain* domain, const uslip_cell_table* tables,
                                   double size, uslip_landmarks* landmarks) {
  const bool* symmetric = domain->symmetric;
  if (symmetric[0] + symmetric[1] + symmetric[2] > 1) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "A curvilinear grid that is a single row of points has no cells to trace "
                      "through. Choose another geometry.");
  }
  for (int64_t block = 0; block < domain->block_count; ++block) {
    landmarks->count += tables[block].brick_count;
  }
  USLIP_TRY(uslip_agree(context, uslip_lenders(domain),
                        place_own(context, pool, domain, tables, size, landmarks)));
  share(domain, tables, landmarks->items);
  return USLIP_OK;
}
