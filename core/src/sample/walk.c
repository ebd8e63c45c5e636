/* Newton's method on the trilinear map from the grid's indices to space. Each iteration uses the
 * cell that the last one reached, so the search walks across the grid. */
#include "sample/walk.h"

enum {
  MOST_ITERATIONS = 40,
  LONGEST_STRIDE = 3, /* cells in one iteration */
  NOMINAL_CELLS = 64  /* in the domain's size, along a direction of symmetry */
};

/* Newton's method squares this error in the iteration that detects it. */
static const double converged = 1e-5;

/* The position within a cell, and its derivative along each coordinate. Both are in domain sizes,
 * and the position is measured from the target. */
static uslip_linearised map_cell(const uslip_brick* brick, const uslip_cell_table* table,
                                 const uslip_cell* cell, vec3 target, double inverse_size) {
  uslip_trilinear points;
  for (int corner = 0; corner < 8; ++corner) {
    const double* point = brick->points + 3 * uslip_corner_node(table, cell, corner);
    points.corner[corner] =
        vec3_scale(vec3_subtract((vec3){{point[0], point[1], point[2]}}, target), inverse_size);
  }
  const double* f = cell->fractions;
  return uslip_linearise(&points, (vec3){{f[0], f[1], f[2]}});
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
static double iterate(uslip_cache* cache, uslip_cursor* cursor, vec3 position) {
  const uslip_sampler* sampler = cache->sampler;
  uslip_cell cell;
  const uslip_brick* brick = uslip_find_brick(cache, cursor, cursor->coordinates, &cell);
  if (!brick) {
    return NAN;
  }
  const double inverse_size = 1 / sampler->size;
  uslip_linearised map = map_cell(brick, cursor->table, &cell, position, inverse_size);
  vec3* tangents = map.slopes.column;
  complete_tangents(sampler->domain, tangents);
  const double inverse_volume = 1 / vec3_dot(tangents[0], vec3_cross(tangents[1], tangents[2]));
  vec3 stride;
  for (int c = 0; c < 3; ++c) {
    const vec3 gradient =
        vec3_scale(vec3_cross(tangents[(c + 1) % 3], tangents[(c + 2) % 3]), inverse_volume);
    stride.e[c] = sampler->domain->symmetric[c] ? 0 : -vec3_dot(gradient, map.value);
    cursor->gradients[c] = vec3_scale(gradient, inverse_size);
  }
  const double length = sqrt(vec3_dot(stride, stride));
  cursor->coordinates =
      vec3_add(cursor->coordinates,
               vec3_scale(stride, length > LONGEST_STRIDE ? LONGEST_STRIDE / length : 1));
  return length;
}

bool uslip_walk(uslip_cache* cache, uslip_cursor* cursor, vec3 position) {
  const uslip_cursor start = *cursor;
  for (int i = 0; i < MOST_ITERATIONS; ++i) {
    const double stride = iterate(cache, cursor, position);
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

static double cells_outside(const uslip_sampler* sampler, vec3 coordinates) {
  double outside = 0;
  for (int c = 0; c < 3; ++c) {
    outside = fmax(outside, fmax(sampler->walls[c][0] - coordinates.e[c],
                                 coordinates.e[c] - sampler->walls[c][1]));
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

bool uslip_search(uslip_cache* cache, uslip_cursor* cursor, vec3 position) {
  const uslip_sampler* sampler = cache->sampler;
  double least = INFINITY;
  for (int64_t i = 0; i < sampler->landmarks.count && least > converged; ++i) {
    if (!is_near(&sampler->landmarks.items[i], position)) {
      continue;
    }
    uslip_cursor trial = uslip_new_cursor(sampler);
    trial.coordinates = sampler->landmarks.items[i].middle;
    if (uslip_walk(cache, &trial, position) && cells_outside(sampler, trial.coordinates) < least) {
      least = cells_outside(sampler, trial.coordinates);
      *cursor = trial;
    }
  }
  return least < INFINITY;
}
