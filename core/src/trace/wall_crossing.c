/* A wall is found as a root of the line's depth inside it, along the step's continuous extension.
 * So the foot is as accurate as the step, and no further samples of B are taken. */
#include "trace/wall_crossing.h"

/* One step, and one wall that it may cross. */
typedef struct {
  const uslip_tracer* tracer;
  uslip_cache* cache;
  uslip_cursor* cursor;
  const uslip_step* step;
  const uslip_course* path; /* of x, y and z */
  int wall;
  double level;     /* the wall's coordinate, or radius */
  double inward;    /* 1 if that grows into the domain, and otherwise -1 */
  double climbs[2]; /* the share of the motion that is into the domain, at the start and the end */
} approach;

/* A share of the step, and how far inside the wall the line is there. */
typedef struct {
  double t;
  double depth;
} depth_reading;

static depth_reading depth_at(const approach* to, double t) {
  const vec3 position = {{uslip_course_at(&to->path[0], t), uslip_course_at(&to->path[1], t),
                          uslip_course_at(&to->path[2], t)}};
  const double value =
      to->wall == USLIP_INNER_SPHERE
          ? vec3_length(position)
          : uslip_coordinate_of(to->cache, to->cursor, position, uslip_wall_coordinate(to->wall));
  return (depth_reading){t, to->inward * (value - to->level)};
}

/* False position, with Anderson and Bjorck's cure for an end that never moves. */
static double find_root(const approach* to, depth_reading older, depth_reading newer) {
  const double small = 1e-9 * fabs(older.depth - newer.depth);
  for (int i = 0; i < 40 && fabs(newer.depth) > small; ++i) {
    const double share = newer.depth / (newer.depth - older.depth);
    const depth_reading next = depth_at(to, newer.t + share * (older.t - newer.t));
    if ((next.depth < 0) != (newer.depth < 0)) {
      older = newer;
    } else {
      const double gain = 1 - next.depth / newer.depth;
      older.depth *= gain > 0 ? gain : 0.5;
    }
    newer = next;
  }
  return newer.t;
}

/* The share of the step at which it first passes out through the wall; over 1 if it does not. */
static double find_crossing(const approach* to) {
  const double before = to->climbs[0];
  const double after = to->climbs[1];
  depth_reading outside = depth_at(to, 1);
  if (!(outside.depth < 0) && before < 0 && after > 0) { /* it may have dipped out and back */
    outside = depth_at(to, before / (before - after));
  }
  if (!(outside.depth < 0)) {
    return 2;
  }
  /* A low loop can leave the wall and come back within its first step. */
  depth_reading inside = depth_at(to, 0);
  for (int i = 0; i < 30 && before > 0 && inside.depth <= 1e-6 * -outside.depth; ++i) {
    const depth_reading middle = depth_at(to, outside.t / 2);
    *(middle.depth > 0 ? &inside : &outside) = middle;
    if (middle.depth > 0) {
      break;
    }
  }
  return inside.depth > 0 ? find_root(to, inside, outside) : 0;
}

static vec3 vector_in(const double* values, int stride) {
  return (vec3){{values[0], values[stride], values[2 * stride]}};
}

/* Along a straight step this is linear, so its zero is the nearest point to the sphere. */
static double radial_motion(const uslip_step* step, const double* position, int stage,
                            double radius) {
  const vec3 direction =
      vector_in(step->slopes + stage * USLIP_MOST_STATE * step->stride, step->stride);
  return vec3_dot(vector_in(position, step->stride), direction) / copysign(radius, step->length);
}

static void aim_at(approach* to, int wall) {
  const uslip_step* step = to->step;
  to->wall = wall;
  if (wall == USLIP_INNER_SPHERE) {
    to->level = to->tracer->inner_radius;
    to->inward = 1;
    to->climbs[0] = radial_motion(step, step->start, 0, to->level);
    to->climbs[1] = radial_motion(step, step->end, USLIP_STAGES - 1, to->level);
    return;
  }
  const int c = uslip_wall_coordinate(wall);
  to->level = to->tracer->walls[c][uslip_wall_side(wall)];
  to->inward = uslip_wall_side(wall) ? -1 : 1;
  to->climbs[0] = to->inward * step->headings[0][c];
  to->climbs[1] = to->inward * step->headings[1][c];
}

static vec3 onto_wall(const approach* to, vec3 position) {
  return to->wall == USLIP_INNER_SPHERE
             ? uslip_onto_inner_sphere(to->tracer, position)
             : uslip_move_along(to->cache, to->cursor, position, uslip_wall_coordinate(to->wall),
                                to->level);
}

static bool runs_along(const approach* to) {
  return fabs(to->climbs[0]) < USLIP_TANGENT_TO_WALL && fabs(to->climbs[1]) < USLIP_TANGENT_TO_WALL;
}

/* Keeps a line that lies in a wall from drifting out of it by the integrator's error. */
static void hold_on_wall(const approach* to) {
  const uslip_step* step = to->step;

  if (depth_at(to, 1).depth < 0) {
    const vec3 held = onto_wall(to, vector_in(step->end, step->stride));
    for (int c = 0; c < 3; ++c) {
      step->end[c * step->stride] = held.e[c];
    }
  }
}

double uslip_meet_walls(const uslip_tracer* tracer, uslip_cache* cache, const uslip_step* step,
                        uslip_half_line* half) {
  const uslip_course path[3] = {uslip_course_of(step, 0), uslip_course_of(step, 1),
                                uslip_course_of(step, 2)};
  approach to = {tracer, cache, &half->cursor, step, .path = path};
  double share = 1;
  for (int wall = USLIP_FIRST_LOW_WALL; step->suspects >> wall != 0; ++wall) {
    if (!(step->suspects >> wall & 1)) {
      continue;
    }
    aim_at(&to, wall);
    if (runs_along(&to)) {
      hold_on_wall(&to);
      continue;
    }
    const double crossing = find_crossing(&to);
    if (crossing <= share) {
      share = crossing;
      half->end = wall;
    }
  }
  if (uslip_is_wall(half->end)) {
    aim_at(&to, half->end);
    uslip_state_within(step, share, half->state);
    const vec3 foot = uslip_state_vector(half->state, 0);
    uslip_set_state_vector(half->state, 0, onto_wall(&to, foot));
    half->arc = step->arc + share * step->length;
  }
  return share;
}
