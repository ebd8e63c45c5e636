/* Classical Runge-Kutta steps through a velocity that is bicubic in space. Positions and velocities
 * are in Cartesian components, so that poles need no special case. */
#include "uslip/footpoints.h"

#include "base/lagrange.h"
#include "base/parallel.h"
#include "base/status.h"
#include "footpoints/curved_wall.h"

#include <string.h>

enum {
  STENCIL = 4,
  FEWEST_STEPS = 4,
  MOST_STEPS = 100000,
  FOOTPOINTS_PER_TASK = 16
};

static const double cells_per_step = 0.25;
static const double fastest_sliding = 1000; /* times the speed of the plasma */

typedef struct {
  int64_t first;
  int count;
  double weights[STENCIL];
  double spacing;
} stencil;

/* A place on a wall. */
typedef struct {
  vec3 coordinates;
  stencil stencils[2];
  vec3 up;
  double cell_width;
} site;

/* Of a vector on a wall. */
typedef struct {
  vec3 along;
  double across;
} parts;

typedef struct {
  parts velocity;
  parts field;    /* zero unless the wall is for the feet of field lines */
  double fastest; /* of the samples nearby, so that a still point is no exception */
  double cell_width;
} plasma;

typedef struct {
  vec3 velocity;
  double cells_per_time;
  /* For a foot that slides faster than the plasma moves, the ratio, with the sign of B_n. */
  double sliding;
} motion;

typedef struct {
  const uslip_flow* flows;
  double from;
  double to;
  uslip_footpoint* footpoints;
  int64_t count;
} advection;

/* In the frame. */
static vec3 project(const uslip_wall* wall, vec3 position) {
  if (wall->geometry == USLIP_SPHERICAL && wall->normal == 0) {
    return vec3_scale(position, wall->level / vec3_length(position));
  }
  if (wall->geometry == USLIP_CYLINDRICAL && wall->normal == 0) {
    const double factor = wall->level / hypot(position.e[0], position.e[1]);
    return (vec3){{factor * position.e[0], factor * position.e[1], position.e[2]}};
  }
  const bool is_angle =
      wall->geometry == USLIP_SPHERICAL || wall->normal == uslip_azimuth_of(wall->geometry);
  const uslip_geometry geometry = is_angle ? wall->geometry : USLIP_CARTESIAN;
  vec3 coordinates = uslip_coordinates_at(geometry, position);
  coordinates.e[wall->normal] = wall->level;
  return uslip_position_at(geometry, coordinates);
}

static vec3 coordinates_on(const uslip_wall* wall, vec3 position) {
  return wall->points && isfinite(vec3_length(position))
             ? uslip_nearest_on_curved_wall(wall, position).coordinates
             : uslip_coordinates_in(wall->geometry, wall->frame, position);
}

static vec3 onto_wall(const uslip_wall* wall, vec3 position) {
  if (wall->points) {
    return isfinite(vec3_length(position)) ? uslip_nearest_on_curved_wall(wall, position).position
                                           : position;
  }
  return uslip_point_to_world(wall->frame,
                              project(wall, uslip_point_to_frame(wall->frame, position)));
}

/* A point's coordinate along an axis, with phi in the turn that the mesh covers. */
static double along_axis(const uslip_wall* wall, const uslip_photosphere_axis* axis,
                         vec3 coordinates) {
  const double value = coordinates.e[axis->coordinate];
  const double middle = (axis->edges.low + axis->edges.high) / 2;
  return axis->coordinate == uslip_azimuth_of(wall->geometry)
             ? middle + remainder(value - middle, 2 * USLIP_PI)
             : value;
}

static bool is_wedge(const uslip_wall* wall, const uslip_photosphere_axis* axis) {
  return axis->coordinate == uslip_azimuth_of(wall->geometry) && axis->period != 2 * USLIP_PI;
}

static bool is_inside(const uslip_wall* wall, vec3 position) {
  const vec3 coordinates = coordinates_on(wall, position);
  bool inside = isfinite(vec3_length(position));
  for (int side = 0; side < 2 && inside; ++side) {
    const uslip_photosphere_axis* axis = &wall->axes[side];
    const double allowance = 1e-6 * (axis->edges.high - axis->edges.low);
    const double value = along_axis(wall, axis, coordinates);
    const bool polar = axis->coordinate == uslip_polar_coordinate_of(wall->geometry);
    inside = axis->period > 0 || axis->size == 1 ||
             ((value >= axis->edges.low - allowance || (polar && wall->pole[0])) &&
              (value <= axis->edges.high + allowance || (polar && wall->pole[1])));
  }
  return inside;
}

static stencil stencil_at(const uslip_wall* wall, const uslip_photosphere_axis* axis,
                          vec3 coordinates) {
  if (axis->size == 1) {
    return (stencil){0, 1, {1}, INFINITY};
  }
  const double value = along_axis(wall, axis, coordinates);
  const int64_t cell = uslip_photosphere_cell(axis, value);
  stencil result = {cell - 1,
                    STENCIL,
                    {0},
                    uslip_photosphere_node(axis, cell + 1) - uslip_photosphere_node(axis, cell)};
  if (axis->period == 0) {
    result.count = (int)uslip_min(STENCIL, axis->size);
    result.first = uslip_clamp(result.first, 0, axis->size - result.count);
  }
  double nodes[STENCIL] = {0};
  for (int n = 0; n < result.count; ++n) {
    nodes[n] = uslip_photosphere_node(axis, result.first + n);
  }
  uslip_lagrange_value(nodes, result.count, value, result.weights);
  return result;
}

/* Cartesian components vary no faster near the polar axis, so its narrow cells do not count. */
static double cell_width(const uslip_wall* wall, const stencil stencils[2]) {
  const double radius = wall->normal == 0 ? wall->level : wall->axes[0].edges.high;
  double width = INFINITY;
  for (int side = 0; side < 2; ++side) {
    const int coordinate = wall->axes[side].coordinate;
    const bool is_angle = wall->geometry == USLIP_SPHERICAL
                              ? coordinate > 0
                              : coordinate == uslip_azimuth_of(wall->geometry);
    width = fmin(width, stencils[side].spacing * (is_angle ? radius : 1));
  }
  return width;
}

/* A vector from the one meridian of an axisymmetric grid, turned to another. */
static vec3 turn_to_longitude(const uslip_wall* wall, const uslip_photosphere_axis* phi,
                              vec3 coordinates, vec3 vector) {
  const uslip_basis here = uslip_basis_in(wall->geometry, wall->frame, coordinates);
  coordinates.e[phi->coordinate] = phi->values[0];
  const uslip_basis stored = uslip_basis_in(wall->geometry, wall->frame, coordinates);
  return uslip_from_basis(&here, uslip_into_basis(&stored, vector));
}

/* The vector at two indices, which may lie in a periodic copy. A wedge's copies are turned. */
static vec3 vector_at(const uslip_wall* wall, const int64_t index[2]) {
  const uslip_photosphere_axis* axes = wall->axes;
  const int64_t stored[2] = {uslip_photosphere_index(&axes[0], index[0]),
                             uslip_photosphere_index(&axes[1], index[1])};
  vec3 vector =
      vec3_get((uslip_input){wall->values, USLIP_FLOAT64}, stored[0] * axes[1].size + stored[1]);
  for (int side = 0; side < 2; ++side) {
    if (index[side] != stored[side] && is_wedge(wall, &axes[side])) {
      const double angle =
          uslip_photosphere_node(&axes[side], index[side]) - axes[side].values[stored[side]];
      vector = uslip_turn_vector(uslip_turn_by(wall->frame, angle), vector);
    }
  }
  return vector;
}

/* `largest` is raised to the length of each sample that is used. */
static vec3 interpolate(const uslip_wall* wall, vec3 coordinates, const stencil stencils[2],
                        double* largest) {
  vec3 sum = {{0, 0, 0}};
  for (int i = 0; i < stencils[0].count; ++i) {
    for (int j = 0; j < stencils[1].count; ++j) {
      const vec3 sample =
          vector_at(wall, (int64_t[]){stencils[0].first + i, stencils[1].first + j});
      sum = vec3_add(sum, vec3_scale(sample, stencils[0].weights[i] * stencils[1].weights[j]));
      *largest = fmax(*largest, vec3_length(sample));
    }
  }
  for (const uslip_photosphere_axis* axis = wall->axes; axis < wall->axes + 2; ++axis) {
    if (axis->coordinate == uslip_azimuth_of(wall->geometry) && axis->size == 1) {
      sum = turn_to_longitude(wall, axis, coordinates, sum);
    }
  }
  return sum;
}

static site site_at(const uslip_wall* wall, vec3 position) {
  uslip_wall_point curved = {0};
  if (wall->points) {
    curved = uslip_nearest_on_curved_wall(wall, position);
  }
  site here = {.coordinates = wall->points ? curved.coordinates : coordinates_on(wall, position)};
  if (!wall->points && wall->normal == uslip_azimuth_of(wall->geometry)) {
    here.coordinates.e[wall->normal] = wall->level; /* a point on the axis has no phi of its own */
  }
  for (int side = 0; side < 2; ++side) {
    here.stencils[side] = stencil_at(wall, &wall->axes[side], here.coordinates);
  }
  if (wall->points) {
    const vec3 normal = vec3_cross(curved.tangents[0], curved.tangents[1]);
    here.up = vec3_scale(normal, 1 / vec3_length(normal));
    here.cell_width = fmin(vec3_length(curved.tangents[0]), vec3_length(curved.tangents[1]));
  } else {
    here.up = uslip_basis_in(wall->geometry, wall->frame, here.coordinates).unit[wall->normal];
    here.cell_width = cell_width(wall, here.stencils);
  }
  return here;
}

static parts split(vec3 vector, vec3 up) {
  const double across = vec3_dot(up, vector);
  return (parts){vec3_subtract(vector, vec3_scale(up, across)), across};
}

static plasma sample_wall(const uslip_wall* wall, vec3 position) {
  const site here = site_at(wall, position);
  plasma found = {.cell_width = here.cell_width};
  found.velocity =
      split(interpolate(wall, here.coordinates, here.stencils, &found.fastest), here.up);
  if (wall->field) {
    double strongest = 0;
    found.field =
        split(interpolate(wall->field, here.coordinates, here.stencils, &strongest), here.up);
  }
  return found;
}

static parts blend(parts first, parts second, double along) {
  return (parts){vec3_add(vec3_scale(first.along, 1 - along), vec3_scale(second.along, along)),
                 first.across * (1 - along) + second.across * along};
}

static plasma plasma_at(const uslip_flow flows[2], vec3 position, double time) {
  const plasma first = sample_wall(flows[0].velocity, position);
  if (flows[0].time == flows[1].time) {
    return first;
  }
  const plasma second = sample_wall(flows[1].velocity, position);
  const double along = (time - flows[0].time) / (flows[1].time - flows[0].time);
  return (plasma){blend(first.velocity, second.velocity, along),
                  blend(first.field, second.field, along), fmax(first.fastest, second.fastest),
                  fmin(first.cell_width, second.cell_width)};
}

static motion sample_flow(const uslip_flow flows[2], vec3 position, double time) {
  if (!isfinite(vec3_length(position))) {
    return (motion){.velocity = {{NAN, NAN, NAN}}};
  }
  const plasma here = plasma_at(flows, position, time);
  if (!flows[0].velocity->field || here.velocity.across == 0) {
    return (motion){.velocity = here.velocity.along,
                    .cells_per_time = here.fastest / here.cell_width};
  }
  const vec3 slide = vec3_scale(here.field.along, -here.velocity.across / here.field.across);
  const double speed = vec3_length(slide);
  return (motion){vec3_add(here.velocity.along, slide), (here.fastest + speed) / here.cell_width,
                  speed > here.fastest ? copysign(speed / here.fastest, here.field.across) : 0};
}

/* A foot slides ever faster towards B_n = 0, where its line leaves the grid. It may also step over
 * that place. */
static bool has_submerged(double sliding_before, double sliding) {
  return fabs(sliding) > fastest_sliding || sliding_before * sliding < 0;
}

static vec3 step_from(const uslip_flow flows[2], vec3 start, vec3 velocity, double time,
                      double step) {
  static const double stages[3][2] = {{0.5, 2}, {0.5, 2}, {1, 1}}; /* place and weight */
  vec3 sum = velocity;
  for (int n = 0; n < 3; ++n) {
    const double ahead = stages[n][0] * step;
    velocity =
        sample_flow(flows, vec3_add(start, vec3_scale(velocity, ahead)), time + ahead).velocity;
    sum = vec3_add(sum, vec3_scale(velocity, stages[n][1]));
  }
  return vec3_add(start, vec3_scale(sum, step / 6));
}

/* A wall of constant phi ends at the axis, and a cone at its tip. No coordinate leaves its range
 * there, and a point that has stepped past is turned back on to the wall through a wide angle. */
static bool has_passed_tip(const uslip_wall* wall, vec3 start, vec3 stepped, vec3 placed) {
  if (wall->points || !uslip_is_angle(wall->geometry, wall->normal)) {
    return false;
  }
  const double angle = coordinates_on(wall, stepped).e[wall->normal] - wall->level;
  const double noise = 1e-3 * vec3_length(vec3_subtract(stepped, start)) +
                       1e-9 * (wall->axes[0].edges.high - wall->axes[0].edges.low);
  return cos(angle) < 0.9 && vec3_length(vec3_subtract(placed, stepped)) > noise;
}

static uslip_status carry(uslip_context* context, const advection* job, uslip_footpoint* point) {
  const uslip_wall* wall = job->flows[0].velocity;
  const double duration = job->to - job->from;
  double left = duration;
  double sliding = 0;
  for (int steps = 0; left != 0 && point->state == USLIP_CARRIED; ++steps) {
    if (steps == MOST_STEPS) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "Between times %g and %g the flow crosses more than %g cells. Check that "
                        "the velocity is in the units of the grid and of the times.",
                        job->from, job->to, MOST_STEPS * cells_per_step);
    }
    const vec3 start = {{point->position[0], point->position[1], point->position[2]}};
    const motion now = sample_flow(job->flows, start, job->to - left);
    const double longest = fmin(fabs(duration) / FEWEST_STEPS, cells_per_step / now.cells_per_time);
    const double step = copysign(fmin(fabs(left), longest), left);
    const vec3 stepped = step_from(job->flows, start, now.velocity, job->to - left, step);
    const vec3 end = onto_wall(wall, stepped);
    const bool submerged = has_submerged(sliding, now.sliding);
    if (!submerged && !isfinite(vec3_length(end))) {
      point->state = USLIP_MET_BAD_DATA;
    } else if (submerged || !is_inside(wall, end) || has_passed_tip(wall, start, stepped, end)) {
      point->state = USLIP_LEFT_THE_GRID;
    } else {
      memcpy(point->position, end.e, sizeof end.e);
    }
    left -= step;
    sliding = now.sliding;
  }
  return USLIP_OK;
}

static uslip_status carry_some(uslip_context* context, void* data, int64_t task, int worker) {
  (void)worker;
  const advection* job = data;
  const int64_t first = task * FOOTPOINTS_PER_TASK;
  for (int64_t n = first; n < uslip_min(first + FOOTPOINTS_PER_TASK, job->count); ++n) {
    USLIP_TRY(carry(context, job, &job->footpoints[n]));
  }
  return USLIP_OK;
}

uslip_status uslip_advect_footpoints(uslip_context* context, const uslip_flow flows[2], double from,
                                     double to, uslip_footpoint* footpoints, int64_t count) {
  if (flows[0].velocity->components != 3 || flows[1].velocity->components != 3) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "The velocity must have three components.");
  }
  if (!isfinite(to - from) || !isfinite(flows[1].time - flows[0].time)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "The times must be finite.");
  }
  advection job = {flows, from, to, footpoints, count};
  return uslip_parallel_for(context, USLIP_WHOLE_CALL,
                            (count + FOOTPOINTS_PER_TASK - 1) / FOOTPOINTS_PER_TASK, carry_some,
                            &job);
}

uslip_footpoint uslip_place_footpoint(const uslip_wall* wall, const double seed[3]) {
  const vec3 given = {{seed[0], seed[1], seed[2]}};
  const vec3 placed = onto_wall(wall, given);
  const bool inside = is_inside(wall, placed);
  uslip_footpoint footpoint = {.state = inside ? USLIP_CARRIED : USLIP_LEFT_THE_GRID};
  memcpy(footpoint.position, inside ? placed.e : given.e, sizeof given.e);
  return footpoint;
}

static vec3 into_first_period(const uslip_wall* wall, const uslip_photosphere_axis* axis,
                              vec3 point) {
  vec3 coordinates = uslip_coordinates_in(wall->geometry, wall->frame, point);
  const double beyond_start = along_axis(wall, axis, coordinates) - axis->edges.low;
  const double shift = -axis->period * floor(beyond_start / axis->period);
  if (wall->geometry != USLIP_CARTESIAN) {
    return is_wedge(wall, axis) ? uslip_turn_point(uslip_turn_by(wall->frame, shift), point)
                                : point;
  }
  coordinates.e[axis->coordinate] += shift;
  return uslip_point_to_world(wall->frame, coordinates);
}

void uslip_wrap_footpoint(const uslip_wall* wall, const uslip_footpoint* footpoint,
                          double position[3]) {
  vec3 point = {{footpoint->position[0], footpoint->position[1], footpoint->position[2]}};
  for (const uslip_photosphere_axis* axis = wall->axes; axis < wall->axes + 2; ++axis) {
    if (axis->period > 0 && !wall->points) {
      point = into_first_period(wall, axis, point);
    }
  }
  memcpy(position, point.e, sizeof point.e);
}
