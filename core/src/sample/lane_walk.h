/* Finding several points of a curvilinear grid at once, one in each vector lane. Each is near where
 * its lane was last, so the gradients there predict its cell, and Newton's method has only to
 * refine the place within it. What does not settle quickly is left to walk.h. For sources that are
 * compiled once per instruction set. */
#ifndef USLIP_SAMPLE_LANE_WALK_H
#define USLIP_SAMPLE_LANE_WALK_H

#include "sample/lane_sampler.h"
#include "sample/walk.h"

enum {
  MOST_CELLS_TRIED = 3,
  MOST_STRIDES_IN_CELL = 3
};

/* Where each lane was last found. */
typedef struct {
  lanes3 position;
  lanes3 coordinates;
  lanes3 gradients[3]; /* of the coordinates */
  quad corner_rows[8][LANES];
  double converged; /* the square of a stride that is short enough to be the last */
} lane_walk;

/* A stride of Newton's method leaves an error of its square, times the share by which the cell
 * departs from a parallelepiped. That is then far below the `tolerance`, which is in cells. */
static void start_walk(lane_walk* walk, double tolerance) {
  walk->converged = fmax(0.1 * tolerance, USLIP_CONVERGED * USLIP_CONVERGED);
}

/* These two pass a lane's place from and to code that takes one point at a time. */
static void take_from_cursor(lane_walk* walk, unsigned lane, const uslip_cursor* cursor) {
  for (int i = 0; i < 3; ++i) {
    walk->position.e[i][lane] = cursor->position.e[i];
    walk->coordinates.e[i][lane] = cursor->coordinates.e[i];
    for (int c = 0; c < 3; ++c) {
      walk->gradients[c].e[i][lane] = cursor->gradients[c].e[i];
    }
  }
}

static void put_in_cursor(const lane_walk* walk, unsigned lane, uslip_cursor* cursor) {
  for (int i = 0; i < 3; ++i) {
    cursor->position.e[i] = walk->position.e[i][lane];
    cursor->coordinates.e[i] = walk->coordinates.e[i][lane];
    for (int c = 0; c < 3; ++c) {
      cursor->gradients[c].e[i] = walk->gradients[c].e[i][lane];
    }
  }
}

LANES_INLINE lanes3 lanes3_between(lanes3 low, lanes3 high, lanes fraction) {
  return lanes3_add(low, lanes3_scale(lanes3_subtract(high, low), fraction));
}

/* As uslip_linearise. Gives the value. */
LANES_INLINE lanes3 linearise_lanes(const lanes3 corners[8], lanes3 fractions, lanes3 slopes[3]) {
  const lanes* f = fractions.e;
  lanes3 edges[4];
  lanes3 on_edges[4];
#pragma GCC unroll 4
  for (int edge = 0; edge < 4; ++edge) {
    edges[edge] = lanes3_subtract(corners[2 * edge + 1], corners[2 * edge]);
    on_edges[edge] = lanes3_add(corners[2 * edge], lanes3_scale(edges[edge], f[0]));
  }
  const lanes3 below = lanes3_between(on_edges[0], on_edges[1], f[1]);
  const lanes3 above = lanes3_between(on_edges[2], on_edges[3], f[1]);
  slopes[0] = lanes3_between(lanes3_between(edges[0], edges[1], f[1]),
                             lanes3_between(edges[2], edges[3], f[1]), f[2]);
  slopes[1] = lanes3_between(lanes3_subtract(on_edges[1], on_edges[0]),
                             lanes3_subtract(on_edges[3], on_edges[2]), f[2]);
  slopes[2] = lanes3_subtract(above, below);
  return lanes3_between(below, above, f[2]);
}

/* One iteration of Newton's method. Gives its stride, and the gradients of the coordinates. */
LANES_INLINE lanes3 find_stride(const uslip_sampler* sampler, const lanes3 corners[8],
                                lanes3 fractions, lanes3 target, lanes3 gradients[3]) {
  const lanes inverse_size = lanes_all(1 / sampler->size); /* makes volumes safe to compute */
  const bool* flat = sampler->domain->symmetric;
  lanes3 tangents[3];
  const lanes3 miss = lanes3_subtract(target, linearise_lanes(corners, fractions, tangents));
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    tangents[c] = lanes3_scale(tangents[c], inverse_size);
  }
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    if (flat[c]) {
      const lanes3 normal = lanes3_cross(tangents[(c + 1) % 3], tangents[(c + 2) % 3]);
      tangents[c] = lanes3_scale(normal, 1 / (USLIP_NOMINAL_CELLS * lanes3_length(normal)));
    }
  }
  const lanes factor =
      inverse_size / lanes3_dot(tangents[0], lanes3_cross(tangents[1], tangents[2]));
  lanes3 stride;
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    gradients[c] = lanes3_scale(lanes3_cross(tangents[(c + 1) % 3], tangents[(c + 2) % 3]), factor);
    stride.e[c] = flat[c] ? (lanes){0} : lanes3_dot(gradients[c], miss);
  }
  return stride;
}

LANES_INLINE void fetch_corners(const lane_sampler* at, lane_walk* walk, unsigned wanted,
                                lanes3 corners[8]) {
  FOR_EACH_LANE(lane, wanted) {
    const brick_array points = at->bricks.views[lane].points;
    const char* low = low_point(at, lane);
    for (int corner = 0; corner < 8; ++corner) {
      walk->corner_rows[corner][lane] = *(const quad*)corner_of(&points, low, corner);
    }
  }
#pragma GCC unroll 8
  for (int corner = 0; corner < 8; ++corner) {
    corners[corner] = lanes3_from_quads(walk->corner_rows[corner]);
  }
}

/* A cell that was first given a place outside it is the last before a wall, and goes on beyond. */
LANES_INLINE lane_mask is_same_cell(lanes3 first, lanes3 last) {
  const double slack = 1e-9; /* so that a point on a face belongs to either cell */
  lane_mask same = ~(lane_mask){0};
  for (int c = 0; c < 3; ++c) {
    same &= ((last.e[c] > -slack) | (first.e[c] < -slack)) &
            ((last.e[c] < 1 + slack) | (first.e[c] > 1 + slack));
  }
  return same;
}

LANES_INLINE void keep_place(lane_walk* walk, lane_mask found, lanes3 position, lanes3 coordinates,
                             const lanes3 gradients[3]) {
  walk->position = lanes3_select(found, position, walk->position);
  walk->coordinates = lanes3_select(found, coordinates, walk->coordinates);
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    walk->gradients[c] = lanes3_select(found, gradients[c], walk->gradients[c]);
  }
}

/* Improves the guess within the cells that were located for it. Gives the lanes in which the point
 * is then found. */
LANES_INLINE unsigned try_cells(const lane_sampler* at, lane_walk* walk, unsigned wanted,
                                lanes3 target, lanes3* guess) {
  const unsigned served = wanted & at->served;
  const lane_cells cells = at->cells;
  lanes3 corners[8];
  fetch_corners(at, walk, served, corners);
  const lanes3 origin = lanes3_subtract(*guess, cells.fractions);
  lanes3 fractions = cells.fractions;
  unsigned moving = served;
  unsigned found = 0;
  for (int i = 0; i < MOST_STRIDES_IN_CELL && moving; ++i) {
    lanes3 gradients[3];
    const lanes3 stride = find_stride(at->bricks.sampler, corners, fractions, target, gradients);
    fractions = lanes3_select(lanes_from_bits(moving), lanes3_add(fractions, stride), fractions);
    moving &= lanes_bits(is_same_cell(cells.fractions, fractions));
    const unsigned arrived = moving & lanes_bits(lanes3_dot(stride, stride) < walk->converged);
    keep_place(walk, lanes_from_bits(arrived), target, lanes3_add(origin, fractions), gradients);
    found |= arrived;
    moving &= ~arrived;
  }
  *guess = lanes3_add(origin, fractions);
  return found;
}

static bool walk_alone(lane_bricks* at, lane_walk* walk, unsigned lane, const lanes* position) {
  uslip_cursor* cursor = at->cursors[lane];
  put_in_cursor(walk, lane, cursor);
  const vec3 point = {{position[0][lane], position[1][lane], position[2][lane]}};
  const bool found = uslip_walk(at->cache, cursor, point);
  take_from_cursor(walk, lane, cursor);
  return found;
}

/* Within a cell of an axis, or beyond it. Only walk.h finds the right side of the axis there. */
LANES_INLINE unsigned lanes_at_axis(const uslip_domain* domain, const lanes3* coordinates) {
  unsigned near = 0;
  for (int c = 0; c < 3; ++c) {
    near |= domain->sides[c][0].is_axis ? lanes_bits(coordinates->e[c] < domain->low[c] + 1) : 0;
    near |= domain->sides[c][1].is_axis ? lanes_bits(coordinates->e[c] > domain->high[c] - 1) : 0;
  }
  return near;
}

LANES_INLINE lanes3 guess_coordinates(const uslip_domain* domain, const lane_walk* walk,
                                      const lanes* position) {
  const lanes3 move =
      lanes3_apply(walk->gradients, lanes3_subtract(lanes3_at(position), walk->position));
  lanes3 guess = walk->coordinates;
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    guess.e[c] += domain->symmetric[c] ? (lanes){0} : move.e[c];
  }
  return guess;
}

/* From guessed coordinates that have been located, to the true ones. They are NaN where there are
 * none. */
LANES_INLINE void walk_lanes(lane_sampler* at, lane_walk* walk, unsigned busy,
                             const lanes* position, lanes3* coordinates) {
  const uslip_domain* domain = at->bricks.sampler->domain;
  unsigned lost = busy & ~lanes_at_axis(domain, &walk->coordinates);
  for (int i = 0; i < MOST_CELLS_TRIED && lost; ++i) {
    if (i > 0) {
      locate_lanes(at, lost, coordinates, false);
    }
    lost &= ~try_cells(at, walk, lost, lanes3_at(position), coordinates);
  }
  lost |= busy & lanes_at_axis(domain, &walk->coordinates);
  FOR_EACH_LANE(lane, lost) {
    lost &= ~((unsigned)walk_alone(&at->bricks, walk, lane, position) << lane);
  }
  const lanes none = lanes_all(NAN);
  *coordinates =
      lanes3_select(lanes_from_bits(lost), (lanes3){{none, none, none}}, walk->coordinates);
  locate_lanes(at, busy, coordinates, false);
}

#endif
