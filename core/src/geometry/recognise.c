/* The coordinates are read off three lines through one node, and then checked at every node. If the
 * points are rounded, each coordinate is averaged over several parallel lines. */
#include "geometry/recognise.h"

#include "base/parallel.h"
#include "base/status.h"
#include "geometry/check_points.h"

#include <float.h>
#include <stdatomic.h>

/* How far a point may miss: a share of its distance from the origin, but no more than a share of a
 * cell, so that small cells far out hide no real distortion. */
static const struct {
  double of_distance;
  double of_cell;
} ALLOWED[] = {[USLIP_EXACT] = {8 * FLT_EPSILON, 1e-3},
               [USLIP_SIX_DIGITS] = {3e-5, 0.05},
               [USLIP_FOUR_DIGITS] = {2e-3, 0.25}};

typedef struct {
  const uslip_block* block;
  uslip_geometry geometry;
  const uslip_frame* frame;
  uslip_precision precision;
  int64_t reference[3];
  uslip_point_check check;
  atomic_bool fits;
} candidate;

static vec3 node_at(const candidate* guess, const int64_t index[3]) {
  return uslip_point_to_frame(guess->frame, uslip_node_position(guess->block, index));
}

/* Node i of the line along an axis through a given node. */
static vec3 node_along(const candidate* guess, const int64_t through[3], int axis, int64_t i) {
  int64_t index[3] = {through[0], through[1], through[2]};
  index[axis] = i;
  return node_at(guess, index);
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
    const double distance = off_axis(node_at(guess, index));
    if (distance > farthest) {
      farthest = distance;
      for (int a = 0; a < 3; ++a) {
        guess->reference[a] = index[a];
      }
    }
  }
}

/* Pairs axes with coordinates, the clearest first. Axes of one node take what is left. Returns the
 * shortest step from the reference node to a neighbour. */
static double assign_coordinates(const candidate* guess, int coordinate[3]) {
  const vec3 reference = node_at(guess, guess->reference);
  vec3 distances[3] = {{{0}}};
  double shortest = INFINITY;
  for (int a = 0; a < 3; ++a) {
    coordinate[a] = -1;
    if (guess->block->size[a] > 1) {
      const int64_t beside = guess->reference[a] > 0 ? guess->reference[a] - 1 : 1;
      const vec3 next = node_along(guess, guess->reference, a, beside);
      distances[a] = uslip_steps_between(guess->geometry, reference, next);
      shortest = fmin(shortest, vec3_length(vec3_subtract(next, reference)));
    }
  }
  bool taken[3] = {false, false, false};
  for (int round = 0; round < 3; ++round) {
    int best = -1;
    for (int n = 0; n < 9; ++n) {
      if (coordinate[n / 3] < 0 && !taken[n % 3] &&
          (best < 0 || fabs(distances[n / 3].e[n % 3]) > fabs(distances[best / 3].e[best % 3]))) {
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

/* How far a node's coordinate is from the mean over its plane. Each line of the sketch counts by
 * how well it defines that coordinate. */
static double offset_to_mean(const candidate* guess, vec3 node, int axis, int64_t i, int c) {
  const double value = uslip_coordinate_at(guess->geometry, c, node);
  const double own_factor = uslip_scale_factors(guess->geometry, node).e[c];
  double sum = 0;
  double weights = 0;
  for (int line = 0; line < USLIP_SKETCH_NODES; ++line) {
    if (uslip_sketch_place(line, axis) == 0) {
      int64_t through[3];
      uslip_sketch_index(guess->block, line, through);
      const vec3 other = node_along(guess, through, axis, i);
      const double offset = uslip_coordinate_at(guess->geometry, c, other) - value;
      const double weight = pow(uslip_scale_factors(guess->geometry, other).e[c] / own_factor, 2);
      const bool is_phi = c == uslip_azimuth_of(guess->geometry);
      sum += weight * (is_phi ? remainder(offset, 2 * USLIP_PI) : offset);
      weights += weight;
    }
  }
  return weights > 0 ? sum / weights : 0;
}

static void read_line(const candidate* guess, int axis, int coordinate, double* values) {
  const int64_t size = guess->block->size[axis];
  for (int64_t i = 0; i < size; ++i) {
    const vec3 node = node_along(guess, guess->reference, axis, i);
    values[i] = uslip_coordinate_at(guess->geometry, coordinate, node);
    if (guess->precision != USLIP_EXACT) {
      values[i] += offset_to_mean(guess, node, axis, i, coordinate);
    }
  }
  if (coordinate == uslip_azimuth_of(guess->geometry)) {
    unwrap(size, values);
  }
}

static double farthest_from_origin(const uslip_block* block) {
  uslip_sketch sketch;
  uslip_sketch_block(block, &sketch);
  double farthest = 0;
  for (int node = 0; node < USLIP_SKETCH_NODES; ++node) {
    farthest = fmax(farthest, vec3_length(sketch.nodes[node]));
  }
  return farthest;
}

/* Rounded points near the origin inherit errors from those far from it, by a turn or a shift. The
 * tolerance is never narrower than the rounding of the points' own type. */
static void choose_tolerance(candidate* guess, double shortest_step) {
  const double farthest = farthest_from_origin(guess->block);
  guess->check.least_size = guess->precision == USLIP_EXACT ? 0 : 0.6 * farthest;
  const double size = vec3_length(node_at(guess, guess->reference)) + guess->check.least_size;
  const double wanted = fmin(ALLOWED[guess->precision].of_distance,
                             ALLOWED[guess->precision].of_cell * shortest_step / size);
  const bool single = guess->block->points.data && guess->block->points.type == USLIP_FLOAT32;
  const double of_type = single ? 8 * FLT_EPSILON : 1e-12;
  guess->check.tolerance = fmax(wanted, of_type * fmin(1, 2 * farthest / size));
}

/* What is on the polar axis or at the centre, as far as the points can tell, is put just there. */
static void snap_to_axis(const candidate* guess, int coordinate, int64_t size, double* values) {
  const vec3 reference = node_at(guess, guess->reference);
  const double allowed_miss = guess->check.tolerance * guess->check.least_size;
  const double doubt = allowed_miss / uslip_scale_factors(guess->geometry, reference).e[coordinate];
  for (int64_t i = 0; i < size && coordinate <= uslip_polar_coordinate_of(guess->geometry); ++i) {
    const double pole = coordinate == 0 ? 0 : uslip_nearest_pole(guess->geometry, values[i]);
    const bool is_end = i == 0 || i == size - 1;
    values[i] = is_end && fabs(values[i] - pole) < doubt
                    ? pole
                    : uslip_snapped_value(guess->geometry, coordinate, values, size, i);
  }
}

static uslip_status check_plane(uslip_context* context, void* data, int64_t k, int worker) {
  (void)worker;
  candidate* guess = data;
  if (guess->fits && !USLIP_CHOOSE_VARIANT(context, uslip_plane_fits)(&guess->check, k)) {
    guess->fits = false;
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
    guess->check.factors[a] = factors;
  }
  return uslip_parallel_for(context, (uslip_stage){0, 0}, guess->block->size[2], check_plane,
                            guess);
}

uslip_status uslip_recognise(uslip_context* context, const uslip_block* block,
                             const uslip_hypothesis* hypothesis, int coordinate[3],
                             double* const values[3], bool* fits) {
  candidate guess = {.block = block,
                     .geometry = hypothesis->geometry,
                     .frame = hypothesis->frame,
                     .precision = hypothesis->precision,
                     .check = {.block = block, .frame = hypothesis->frame},
                     .fits = true};
  const bool given = guess.geometry == USLIP_CARTESIAN && !guess.frame && !block->points.data;
  if (!given) {
    choose_reference(&guess);
    choose_tolerance(&guess, assign_coordinates(&guess, coordinate));
  }
  for (int a = 0; a < 3; ++a) {
    coordinate[a] = given ? uslip_listed_coordinate(block, a) : coordinate[a];
    read_line(&guess, a, coordinate[a], values[a]);
  }
  uslip_pool pool = {0};
  const uslip_status status =
      given ? USLIP_OK : check_nodes(context, &pool, &guess, coordinate, values);
  uslip_pool_release(&pool);
  for (int a = 0; a < 3; ++a) {
    snap_to_axis(&guess, coordinate[a], block->size[a], values[a]);
  }
  *fits = guess.fits;
  return status;
}
