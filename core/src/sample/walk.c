/* Newton's method on the trilinear map from the grid's indices to space. Each iteration uses the
 * cell that the last one reached, so the search walks across the grid. */
#include "sample/walk.h"

#include "domain/collapse.h"

enum {
  MOST_ITERATIONS = 40,
  LONGEST_STRIDE = 3 /* cells in one iteration */
};

/* In cells. The map is singular on an axis, so its slopes are taken no nearer to one than this. */
static const double off_axis = 0.25;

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

/* The side that is an axis within a stride of a place, if there is one. */
typedef struct {
  const uslip_side* side; /* null if there is none */
  int outward;            /* the coordinate that leads away from it */
  double sign;            /* 1 if that grows on the way, and otherwise -1 */
  double distance;        /* in cells */
} nearby_axis;

static nearby_axis axis_near(const uslip_domain* domain, vec3 coordinates) {
  nearby_axis nearest = {.distance = LONGEST_STRIDE + 1};
  for (int c = 0; c < 3; ++c) {
    for (int side = 0; side < 2; ++side) {
      const double distance = domain->sides[c][side].is_axis
                                  ? uslip_cells_from_axis(domain, c, side, coordinates.e[c])
                                  : INFINITY;
      if (distance < nearest.distance) {
        nearest = (nearby_axis){&domain->sides[c][side], c, side ? -1 : 1, distance};
      }
    }
  }
  return nearest;
}

/* What the gradients make of a displacement. */
static vec3 stride_for(const uslip_domain* domain, const uslip_cursor* cursor, vec3 displacement) {
  vec3 stride;
  for (int c = 0; c < 3; ++c) {
    stride.e[c] = domain->symmetric[c] ? 0 : vec3_dot(cursor->gradients[c], displacement);
  }
  return stride;
}

static vec3 shortened(vec3 stride) {
  const double square = vec3_dot(stride, stride);
  return square > LONGEST_STRIDE * LONGEST_STRIDE
             ? vec3_scale(stride, LONGEST_STRIDE / sqrt(square))
             : stride;
}

/* These two move the cursor, and give the square of how far in cells, or NaN. */
static double take_stride(uslip_cursor* cursor, vec3 stride) {
  cursor->coordinates = vec3_add(cursor->coordinates, shortened(stride));
  return vec3_dot(stride, stride);
}

/* Near an axis two of the coordinates are a radius and an angle. So the stride is laid off straight
 * in their plane, from `radius` cells out, and may pass the axis or end on it. */
static double take_polar_stride(const uslip_domain* domain, const nearby_axis* axis, double radius,
                                uslip_cursor* cursor, vec3 stride) {
  const int around = axis->side->around;
  const double cell_angle = 2 * USLIP_PI / domain->period[around];
  stride.e[around] *= radius * cell_angle;
  stride = shortened(stride);
  const double ahead = radius + axis->sign * stride.e[axis->outward];
  const double aside = stride.e[around];
  stride.e[axis->outward] = axis->sign * (hypot(ahead, aside) - axis->distance);
  const double square = vec3_dot(stride, stride) + 4 * pow(fmin(ahead, 0), 2);
  stride.e[around] = atan2(aside, ahead) / cell_angle;
  cursor->coordinates = vec3_add(cursor->coordinates, stride);
  return square;
}

static double iterate(uslip_cache* cache, uslip_cursor* cursor, vec3 position) {
  const uslip_sampler* sampler = cache->sampler;
  const nearby_axis axis = axis_near(sampler->domain, cursor->coordinates);
  const double radius = fmax(axis.distance, off_axis);
  vec3 start = cursor->coordinates;
  if (axis.side) {
    start.e[axis.outward] += axis.sign * (radius - axis.distance);
  }
  uslip_cell cell;
  const uslip_brick* brick = uslip_find_brick(cache, cursor, start, &cell);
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
  const vec3 stride = stride_for(sampler->domain, cursor, vec3_subtract(position, map.value));
  return axis.side ? take_polar_stride(sampler->domain, &axis, radius, cursor, stride)
                   : take_stride(cursor, stride);
}

bool uslip_walk(uslip_cache* cache, uslip_cursor* cursor, vec3 position) {
  const uslip_domain* domain = cache->sampler->domain;
  const uslip_cursor start = *cursor;
  /* The last gradients save an iteration. */
  if (!isnan(cursor->position.e[0]) && !axis_near(domain, cursor->coordinates).side) {
    take_stride(cursor, stride_for(domain, cursor, vec3_subtract(position, cursor->position)));
  }
  cursor->position = position;
  double square = 0;
  for (int i = 0; i < MOST_ITERATIONS && isfinite(square); ++i) {
    square = iterate(cache, cursor, position);
    if (square < USLIP_CONVERGED * USLIP_CONVERGED) {
      return true;
    }
  }
  /* Cells that are continued to an axis do not quite meet, and any of them serves in between. */
  if (square < off_axis * off_axis && axis_near(domain, cursor->coordinates).distance < off_axis) {
    return true;
  }
  *cursor = start;
  return false;
}
