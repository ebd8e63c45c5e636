#include "trace/walk.h"

#include "base/status.h"

enum {
  MOST_ITERATIONS = 40,
  LONGEST_STRIDE = 3, /* cells in one iteration */
  NOMINAL_CELLS = 64  /* in the domain's size, along a direction of symmetry */
};

/* Newton's method squares this error in the iteration that detects it. */
static const double converged = 1e-5;

/* The position within a cell, and its derivative along each coordinate, in domain sizes. */
typedef struct {
  vec3 offset; /* from there to the target */
  vec3 tangents[3];
} local_map;

static vec3 between(vec3 low, vec3 high, double fraction) {
  return vec3_add(low, vec3_scale(vec3_subtract(high, low), fraction));
}

static vec3 bilinear(const vec3 corners[4], double first, double second) {
  return between(between(corners[0], corners[1], first), between(corners[2], corners[3], first),
                 second);
}

static local_map map_cell(const uslip_brick* brick, const uslip_chart* chart,
                          const uslip_cell* cell, vec3 target, double inverse_size) {
  vec3 p[8];
  for (int corner = 0; corner < 8; ++corner) {
    const double* point = brick->points + 3 * uslip_corner_node(chart, cell, corner);
    p[corner] =
        vec3_scale(vec3_subtract((vec3){{point[0], point[1], point[2]}}, target), inverse_size);
  }
  const double* f = cell->fractions;
  vec3 edges[4]; /* along the first coordinate */
  vec3 on_edges[4];
  for (int edge = 0; edge < 4; ++edge) {
    edges[edge] = vec3_subtract(p[2 * edge + 1], p[2 * edge]);
    on_edges[edge] = vec3_add(p[2 * edge], vec3_scale(edges[edge], f[0]));
  }
  const vec3 below = between(on_edges[0], on_edges[1], f[1]);
  const vec3 above = between(on_edges[2], on_edges[3], f[1]);
  return (local_map){vec3_scale(between(below, above, f[2]), -1),
                     {bilinear(edges, f[1], f[2]),
                      between(vec3_subtract(on_edges[1], on_edges[0]),
                              vec3_subtract(on_edges[3], on_edges[2]), f[2]),
                      vec3_subtract(above, below)}};
}

/* A flat mesh stands for all the planes parallel to it. */
static void complete_tangents(const uslip_domain* domain, vec3 tangents[3]) {
  for (int c = 0; c < 3; ++c) {
    if (domain->symmetric[c]) {
      const vec3 normal = vec3_cross(tangents[(c + 1) % 3], tangents[(c + 2) % 3]);
      tangents[c] = vec3_scale(normal, 1 / (NOMINAL_CELLS * vec3_length(normal)));
    }
  }
}

/* Gives the length of its stride in cells, or NaN. */
static double iterate(uslip_reader* reader, uslip_cursor* cursor, vec3 position) {
  const uslip_tracer* tracer = reader->tracer;
  uslip_cell cell;
  const uslip_brick* brick = uslip_find_brick(reader, cursor, cursor->coordinates, &cell);
  if (!brick) {
    return NAN;
  }
  const double inverse_size = 1 / tracer->size;
  local_map map = map_cell(brick, cursor->chart, &cell, position, inverse_size);
  vec3* tangents = map.tangents;
  complete_tangents(tracer->domain, tangents);
  const double inverse_volume = 1 / vec3_dot(tangents[0], vec3_cross(tangents[1], tangents[2]));
  vec3 stride;
  for (int c = 0; c < 3; ++c) {
    const vec3 gradient =
        vec3_scale(vec3_cross(tangents[(c + 1) % 3], tangents[(c + 2) % 3]), inverse_volume);
    stride.e[c] = tracer->domain->symmetric[c] ? 0 : vec3_dot(gradient, map.offset);
    cursor->gradients[c] = vec3_scale(gradient, inverse_size);
  }
  const double length = sqrt(vec3_dot(stride, stride));
  cursor->coordinates =
      vec3_add(cursor->coordinates,
               vec3_scale(stride, length > LONGEST_STRIDE ? LONGEST_STRIDE / length : 1));
  return length;
}

bool uslip_walk(uslip_reader* reader, uslip_cursor* cursor, vec3 position) {
  const uslip_cursor start = *cursor;
  for (int i = 0; i < MOST_ITERATIONS; ++i) {
    const double stride = iterate(reader, cursor, position);
    if (stride < converged) {
      return true;
    }
    if (!isfinite(stride)) {
      break;
    }
  }
  *cursor = start;
  return false;
}

static double cells_outside(const uslip_tracer* tracer, vec3 coordinates) {
  double outside = 0;
  for (int c = 0; c < 3; ++c) {
    outside = fmax(outside, fmax(tracer->walls[c][0] - coordinates.e[c],
                                 coordinates.e[c] - tracer->walls[c][1]));
  }
  return outside;
}

static bool is_near(const uslip_landmark* landmark, vec3 position) {
  bool near = true;
  for (int c = 0; c < 3; ++c) {
    near = near && position.e[c] >= landmark->low.e[c] && position.e[c] <= landmark->high.e[c];
  }
  return near;
}

bool uslip_search(uslip_reader* reader, uslip_cursor* cursor, vec3 position) {
  const uslip_tracer* tracer = reader->tracer;
  double least = INFINITY;
  for (int64_t i = 0; i < tracer->landmark_count && least > converged; ++i) {
    if (!is_near(&tracer->landmarks[i], position)) {
      continue;
    }
    uslip_cursor trial = uslip_new_cursor(tracer);
    trial.coordinates = tracer->landmarks[i].middle;
    if (uslip_walk(reader, &trial, position) && cells_outside(tracer, trial.coordinates) < least) {
      least = cells_outside(tracer, trial.coordinates);
      *cursor = trial;
    }
  }
  return least < INFINITY;
}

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
    for (int64_t node = 0; node < n[0] * n[1] * n[2]; ++node) {
      if (node / strides[a] % n[a] > 0) {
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

static uslip_status survey(uslip_context* context, uslip_tracer* tracer, vec3* points) {
  const uslip_domain* domain = tracer->domain;
  uslip_landmark* landmark = tracer->landmarks;
  for (int64_t block = 0; block < domain->block_count; ++block) {
    for (int64_t brick = 0; brick < tracer->charts[block].brick_count; ++brick) {
      uslip_range window[3];
      uslip_brick_window(&tracer->charts[block], brick, window);
      USLIP_TRY(uslip_domain_read_window(context, domain, block, window, tracer->domain->points, 3,
                                         points->e));
      *landmark++ = make_landmark(&domain->grids[block], window, points, tracer->size);
    }
  }
  return USLIP_OK;
}

uslip_status uslip_place_landmarks(uslip_context* context, uslip_tracer* tracer) {
  const bool* symmetric = tracer->domain->symmetric;
  if (symmetric[0] + symmetric[1] + symmetric[2] > 1) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "A curvilinear grid that is a single row of points has no cells to trace "
                      "through. Choose another geometry.");
  }
  for (int64_t block = 0; block < tracer->domain->block_count; ++block) {
    tracer->landmark_count += tracer->charts[block].brick_count;
  }
  tracer->landmarks =
      uslip_pool_take(context, &tracer->pool, tracer->landmark_count, sizeof *tracer->landmarks);
  USLIP_NEED(tracer->landmarks);
  vec3* points = uslip_allocate(context, USLIP_MOST_BRICK_NODES, sizeof *points);
  USLIP_NEED(points);
  const uslip_status status = survey(context, tracer, points);
  uslip_free(points);
  return status;
}
