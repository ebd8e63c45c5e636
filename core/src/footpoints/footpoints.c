/* Classical Runge-Kutta steps through a velocity that is bicubic in space. Positions and velocities
 * are in Cartesian components, so that poles need no special case. */
#include "uslip/footpoints.h"

#include "base/lagrange.h"
#include "base/parallel.h"
#include "base/status.h"
#include "sample/photosphere_map.h"

#include <string.h>

enum {
  STENCIL = 4,
  FEWEST_STEPS = 4,
  MOST_STEPS = 100000,
  FOOTPOINTS_PER_TASK = 16
};

static const double cells_per_step = 0.25;

typedef struct {
  int64_t first;
  int count;
  double weights[STENCIL];
  double spacing;
} stencil;

typedef struct {
  vec3 velocity;
  double cells_per_time; /* at the fastest sample nearby, so that a still point is no exception */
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
  if (wall->geometry == USLIP_SPHERICAL) {
    return vec3_scale(position, wall->level / vec3_length(position));
  }
  if (wall->geometry == USLIP_CYLINDRICAL && wall->normal == 0) {
    const double factor = wall->level / hypot(position.e[0], position.e[1]);
    return (vec3){{factor * position.e[0], factor * position.e[1], position.e[2]}};
  }
  position.e[wall->normal] = wall->level;
  return position;
}

static vec3 onto_wall(const uslip_wall* wall, vec3 position) {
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
  const vec3 coordinates = uslip_coordinates_in(wall->geometry, wall->frame, position);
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
  if (wall->normal == 0) { /* a sphere, or a disc's inner edge */
    return wall->level * fmin(stencils[0].spacing, stencils[1].spacing);
  }
  const bool cylinder = wall->geometry == USLIP_CYLINDRICAL;
  return fmin(stencils[0].spacing, stencils[1].spacing * (cylinder ? wall->axes[0].edges.high : 1));
}

/* A vector from the one meridian of an axisymmetric grid, turned to another. */
static vec3 turn_to_longitude(const uslip_wall* wall, const uslip_photosphere_axis* phi,
                              vec3 coordinates, vec3 vector) {
  const uslip_basis here = uslip_basis_in(wall->geometry, wall->frame, coordinates);
  coordinates.e[phi->coordinate] = phi->values[0];
  const uslip_basis stored = uslip_basis_in(wall->geometry, wall->frame, coordinates);
  return uslip_from_basis(&here, uslip_into_basis(&stored, vector));
}

/* The velocity at two indices, which may lie in a periodic copy. A wedge's copies are turned. */
static vec3 velocity_at(const uslip_wall* wall, const int64_t index[2]) {
  const uslip_photosphere_axis* axes = wall->axes;
  const int64_t stored[2] = {uslip_photosphere_index(&axes[0], index[0]),
                             uslip_photosphere_index(&axes[1], index[1])};
  vec3 velocity =
      vec3_get((uslip_input){wall->values, USLIP_FLOAT64}, stored[0] * axes[1].size + stored[1]);
  for (int side = 0; side < 2; ++side) {
    if (index[side] != stored[side] && is_wedge(wall, &axes[side])) {
      const double angle =
          uslip_photosphere_node(&axes[side], index[side]) - axes[side].values[stored[side]];
      velocity = uslip_turn_vector(uslip_turn_by(wall->frame, angle), velocity);
    }
  }
  return velocity;
}

static motion sample_wall(const uslip_wall* wall, vec3 position) {
  const vec3 coordinates = uslip_coordinates_in(wall->geometry, wall->frame, position);
  const uslip_photosphere_axis* axes = wall->axes;
  const stencil stencils[2] = {stencil_at(wall, &axes[0], coordinates),
                               stencil_at(wall, &axes[1], coordinates)};
  vec3 velocity = {{0, 0, 0}};
  double fastest = 0;
  for (int i = 0; i < stencils[0].count; ++i) {
    for (int j = 0; j < stencils[1].count; ++j) {
      const vec3 sample =
          velocity_at(wall, (int64_t[]){stencils[0].first + i, stencils[1].first + j});
      velocity =
          vec3_add(velocity, vec3_scale(sample, stencils[0].weights[i] * stencils[1].weights[j]));
      fastest = fmax(fastest, vec3_length(sample));
    }
  }
  for (const uslip_photosphere_axis* axis = axes; axis < axes + 2; ++axis) {
    if (axis->coordinate == uslip_azimuth_of(wall->geometry) && axis->size == 1) {
      velocity = turn_to_longitude(wall, axis, coordinates, velocity);
    }
  }
  const vec3 up = uslip_basis_in(wall->geometry, wall->frame, coordinates).unit[wall->normal];
  return (motion){vec3_subtract(velocity, vec3_scale(up, vec3_dot(up, velocity))),
                  fastest / cell_width(wall, stencils)};
}

static motion sample_flow(const uslip_flow flows[2], vec3 position, double time) {
  if (!isfinite(vec3_length(position))) {
    return (motion){{{NAN, NAN, NAN}}, 0};
  }
  const motion first = sample_wall(flows[0].velocity, position);
  if (flows[0].time == flows[1].time) {
    return first;
  }
  const motion second = sample_wall(flows[1].velocity, position);
  const double along = (time - flows[0].time) / (flows[1].time - flows[0].time);
  return (motion){
      vec3_add(vec3_scale(first.velocity, 1 - along), vec3_scale(second.velocity, along)),
      fmax(first.cells_per_time, second.cells_per_time)};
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
  return onto_wall(flows[0].velocity, vec3_add(start, vec3_scale(sum, step / 6)));
}

static uslip_status carry(uslip_context* context, const advection* job, uslip_footpoint* point) {
  const double duration = job->to - job->from;
  double left = duration;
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
    const vec3 end = step_from(job->flows, start, now.velocity, job->to - left, step);
    if (!isfinite(vec3_length(end))) {
      point->state = USLIP_MET_BAD_DATA;
    } else if (!is_inside(job->flows[0].velocity, end)) {
      point->state = USLIP_LEFT_THE_GRID;
    } else {
      memcpy(point->position, end.e, sizeof end.e);
    }
    left -= step;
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
    if (axis->period > 0) {
      point = into_first_period(wall, axis, point);
    }
  }
  memcpy(position, point.e, sizeof point.e);
}
