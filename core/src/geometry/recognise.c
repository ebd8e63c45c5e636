/* The coordinates are read off three lines through one node, and then checked at every node. */
#include "geometry/recognise.h"

#include "base/parallel.h"
#include "base/status.h"

#include <float.h>
#include <stdatomic.h>

typedef struct {
  const uslip_block* block;
  uslip_geometry geometry;
  int64_t reference[3];
  const vec3* factors[3];
  double tolerance; /* relative to a point's distance from the origin */
  atomic_bool fits;
} candidate;

vec3 uslip_node_position(const uslip_block* block, const int64_t index[3]) {
  if (block->points.data) {
    return vec3_get(block->points,
                    index[0] + block->size[0] * (index[1] + block->size[1] * index[2]));
  }
  return (vec3){{block->axes[0][index[0]], block->axes[1][index[1]], block->axes[2][index[2]]}};
}

static vec3 node_along(const candidate* guess, int axis, int64_t i) {
  int64_t index[3] = {guess->reference[0], guess->reference[1], guess->reference[2]};
  index[axis] = i;
  return uslip_node_position(guess->block, index);
}

static double off_axis(vec3 position) {
  return fabs(position.e[0]) + fabs(position.e[1]);
}

/* Angles are best defined far from the polar axis. */
static void choose_reference(candidate* guess) {
  double farthest = -1;
  for (int n = 0; n < 27; ++n) {
    const int halves[3] = {n % 3, n / 3 % 3, n / 9};
    int64_t index[3];
    for (int a = 0; a < 3; ++a) {
      index[a] = (guess->block->size[a] - 1) * halves[a] / 2;
    }
    const double distance = off_axis(uslip_node_position(guess->block, index));
    if (distance > farthest) {
      farthest = distance;
      for (int a = 0; a < 3; ++a) {
        guess->reference[a] = index[a];
      }
    }
  }
}

/* The distance covered along each coordinate on the way from one point to another. */
static vec3 distances_along(uslip_geometry geometry, vec3 from, vec3 to) {
  const vec3 start = uslip_coordinates_at(geometry, from);
  const vec3 end = uslip_coordinates_at(geometry, to);
  vec3 change = vec3_subtract(end, start);
  const int azimuth = uslip_azimuth_of(geometry);
  if (azimuth >= 0) {
    change.e[azimuth] =
        remainder(change.e[azimuth], 2 * USLIP_PI) * fmin(off_axis(from), off_axis(to));
  }
  if (geometry == USLIP_SPHERICAL) {
    change.e[1] *= fmin(start.e[0], end.e[0]);
  }
  return (vec3){{fabs(change.e[0]), fabs(change.e[1]), fabs(change.e[2])}};
}

/* Pairs axes with coordinates, the clearest first. Axes of one node take what is left. Returns the
 * shortest step from the reference node to a neighbour. */
static double assign_coordinates(const candidate* guess, int coordinate[3]) {
  const vec3 reference = uslip_node_position(guess->block, guess->reference);
  vec3 distances[3] = {{{0}}};
  double shortest = INFINITY;
  for (int a = 0; a < 3; ++a) {
    coordinate[a] = -1;
    if (guess->block->size[a] > 1) {
      const vec3 next = node_along(guess, a, guess->reference[a] > 0 ? guess->reference[a] - 1 : 1);
      distances[a] = distances_along(guess->geometry, reference, next);
      shortest = fmin(shortest, vec3_length(vec3_subtract(next, reference)));
    }
  }
  bool taken[3] = {false, false, false};
  for (int round = 0; round < 3; ++round) {
    int best = -1;
    for (int n = 0; n < 9; ++n) {
      if (coordinate[n / 3] < 0 && !taken[n % 3] &&
          (best < 0 || distances[n / 3].e[n % 3] > distances[best / 3].e[best % 3])) {
        best = n;
      }
    }
    coordinate[best / 3] = best % 3;
    taken[best % 3] = true;
  }
  return shortest;
}

/* Continues phi past +-pi. */
static void unwrap(int64_t size, double* phi) {
  for (int64_t i = 1; i < size; ++i) {
    phi[i] += 2 * USLIP_PI * round((phi[i - 1] - phi[i]) / (2 * USLIP_PI));
  }
}

static void read_line(const candidate* guess, int axis, int coordinate, double* values) {
  const int64_t size = guess->block->size[axis];
  for (int64_t i = 0; i < size; ++i) {
    values[i] = uslip_coordinate_at(guess->geometry, coordinate, node_along(guess, axis, i));
  }
  if (coordinate == uslip_azimuth_of(guess->geometry)) {
    unwrap(size, values);
  }
}

/* Wide enough for points written with six digits, unless cells are so small that this would hide a
 * real distortion; never narrower than the points' own precision. */
static double choose_tolerance(const candidate* guess, double shortest_step) {
  const double distance = vec3_length(uslip_node_position(guess->block, guess->reference));
  const bool single = guess->block->points.data && guess->block->points.type == USLIP_FLOAT32;
  return fmax(fmin(2e-5, 1e-3 * shortest_step / distance), single ? 8 * FLT_EPSILON : 1e-12);
}

static bool row_fits(const candidate* guess, int64_t j, int64_t k) {
  const vec3 along_j = guess->factors[1][j];
  const vec3 along_k = guess->factors[2][k];
  const uslip_input points = guess->block->points;
  const int64_t count = guess->block->size[0];
  const int64_t first = count * (j + guess->block->size[1] * k);
  bool fits = true;
  for (int64_t i = 0; i < count; ++i) {
    const vec3 position = points.data ? vec3_get(points, first + i)
                                      : uslip_node_position(guess->block, (int64_t[]){i, j, k});
    double miss = 0;
    double size = 0;
    for (int c = 0; c < 3; ++c) {
      const double expected = guess->factors[0][i].e[c] * (along_j.e[c] * along_k.e[c]);
      miss += fabs(position.e[c] - expected);
      size += fabs(expected);
    }
    fits &= miss <= guess->tolerance * size;
  }
  return fits;
}

static uslip_status check_plane(uslip_context* context, void* data, int64_t k, int worker) {
  (void)context, (void)worker;
  candidate* guess = data;
  for (int64_t j = 0; j < guess->block->size[1] && guess->fits; ++j) {
    if (!row_fits(guess, j, k)) {
      guess->fits = false;
    }
  }
  return USLIP_OK;
}

static uslip_status check_nodes(uslip_context* context, uslip_pool* pool, candidate* guess,
                                const int coordinate[3], double* const values[3]) {
  for (int a = 0; a < 3; ++a) {
    vec3* factors = uslip_pool_take(context, pool, guess->block->size[a], sizeof *factors);
    USLIP_NEED(factors);
    for (int64_t i = 0; i < guess->block->size[a]; ++i) {
      factors[i] = uslip_position_factors(guess->geometry, coordinate[a], values[a][i]);
    }
    guess->factors[a] = factors;
  }
  return uslip_parallel_for(context, (uslip_stage){0, 0}, guess->block->size[2], check_plane,
                            guess);
}

uslip_status uslip_recognise(uslip_context* context, const uslip_block* block,
                             uslip_geometry geometry, int coordinate[3], double* const values[3],
                             bool* fits) {
  candidate guess = {.block = block, .geometry = geometry, .fits = true};
  const bool given = geometry == USLIP_CARTESIAN && !block->points.data;
  if (!given) {
    choose_reference(&guess);
    guess.tolerance = choose_tolerance(&guess, assign_coordinates(&guess, coordinate));
  }
  for (int a = 0; a < 3; ++a) {
    coordinate[a] = given ? a : coordinate[a];
    read_line(&guess, a, coordinate[a], values[a]);
  }
  uslip_pool pool = {0};
  const uslip_status status =
      given ? USLIP_OK : check_nodes(context, &pool, &guess, coordinate, values);
  uslip_pool_release(&pool);
  for (int a = 0; a < 3; ++a) {
    for (int64_t i = 0; i < block->size[a]; ++i) {
      values[a][i] = uslip_snapped_value(geometry, coordinate[a], values[a], block->size[a], i);
    }
  }
  *fits = guess.fits;
  return status;
}
