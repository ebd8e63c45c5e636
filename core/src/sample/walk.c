/* Newton's method on the trilinear map from the grid's indices to space. Each iteration uses the
 * cell that the last one reached, so the search walks across the grid. */
#include "sample/walk.h"

enum {
  MOST_ITERATIONS = 40,
  LONGEST_STRIDE = 3 /* cells in one iteration */
};

/* The position within a cell, and its derivative along each coordinate. */
static uslip_linearised map_cell(const uslip_brick* brick, const uslip_cell_table* table,
                                 const uslip_cell* cell) {
  const uslip_input points = {brick->points, USLIP_FLOAT64};
  uslip_trilinear corners;
#pragma GCC unroll 8
  for (int corner = 0; corner < 8; ++corner) {
    corners.corner[corner] = vec3_get(points, uslip_corner_node(table, cell, corner));
  }
  const double* f = cell->fractions;
  return uslip_linearise(&corners, (vec3){{f[0], f[1], f[2]}});
}

/* A flat mesh stands for all the planes parallel to it. */
static void complete_tangents(const uslip_domain* domain, vec3 tangents[3]) {
  for (int c = 0; c < 3; ++c) {
    if (domain->symmetric[c]) {
      const vec3 normal = vec3_cross(tangents[(c + 1) % 3], tangents[(c + 2) % 3]);
      tangents[c] = vec3_scale(normal, 1 / (USLIP_NOMINAL_CELLS * vec3_length(normal)));
    }
  }
}

/* Moves by what the gradients make of a displacement. Gives the square of the stride in cells,
 * or NaN. */
static inline double take_stride(const uslip_domain* domain, uslip_cursor* cursor,
                                 vec3 displacement) {
  vec3 stride;
  for (int c = 0; c < 3; ++c) {
    stride.e[c] = domain->symmetric[c] ? 0 : vec3_dot(cursor->gradients[c], displacement);
  }
  const double square = vec3_dot(stride, stride);
  if (square > LONGEST_STRIDE * LONGEST_STRIDE) {
    stride = vec3_scale(stride, LONGEST_STRIDE / sqrt(square));
  }
  cursor->coordinates = vec3_add(cursor->coordinates, stride);
  return square;
}

static double iterate(uslip_cache* cache, uslip_cursor* cursor, vec3 position) {
  const uslip_sampler* sampler = cache->sampler;
  uslip_cell cell;
  const uslip_brick* brick = uslip_find_brick(cache, cursor, cursor->coordinates, &cell);
  if (!brick) {
    return NAN;
  }
  const double inverse_size = 1 / sampler->size; /* makes volumes safe to compute */
  const uslip_linearised map = map_cell(brick, cursor->table, &cell);
  vec3 tangents[3];
  for (int c = 0; c < 3; ++c) {
    tangents[c] = vec3_scale(map.slopes.column[c], inverse_size);
  }
  complete_tangents(sampler->domain, tangents);
  const double factor = inverse_size / vec3_dot(tangents[0], vec3_cross(tangents[1], tangents[2]));
  for (int c = 0; c < 3; ++c) {
    cursor->gradients[c] =
        vec3_scale(vec3_cross(tangents[(c + 1) % 3], tangents[(c + 2) % 3]), factor);
  }
  return take_stride(sampler->domain, cursor, vec3_subtract(position, map.value));
}

bool uslip_walk(uslip_cache* cache, uslip_cursor* cursor, vec3 position) {
  const uslip_cursor start = *cursor;
  if (!isnan(cursor->position.e[0])) { /* the last gradients save an iteration */
    take_stride(cache->sampler->domain, cursor, vec3_subtract(position, cursor->position));
  }
  cursor->position = position;
  for (int i = 0; i < MOST_ITERATIONS; ++i) {
    const double square = iterate(cache, cursor, position);
    if (square < USLIP_CONVERGED * USLIP_CONVERGED) {
      return true;
    }
    if (!isfinite(square)) {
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
  for (int64_t i = 0; i < sampler->landmarks.count && least > USLIP_CONVERGED; ++i) {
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
