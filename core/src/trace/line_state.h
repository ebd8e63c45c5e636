/* A field line while it is traced. It has two halves, each from the seed to one end. */
#ifndef USLIP_TRACE_LINE_STATE_H
#define USLIP_TRACE_LINE_STATE_H

#include "sample/probe.h"
#include "trace/separations.h"
#include "trace/tracer.h"

enum {
  USLIP_UNDER_WAY = -1 /* in place of a uslip_line_end */
};

typedef struct {
  int end;
  double sign; /* 1 along B, -1 against it */
  double arc;  /* the length so far, with that sign */
  double state[USLIP_MOST_STATE];
  int64_t points; /* recorded, not counting the seed */
  uslip_cursor cursor;
  uslip_stretch stretch;
  /* What the integrator needs to go on after a pause. There has been none if `steps` is 0. */
  double steps;
  double next_step;
  double sizes[USLIP_PART_COUNT];
} uslip_half_line;

/* The backward and the forward half of a seed's line, and the field there. */
typedef struct {
  uslip_half_line halves[2];
  vec3 seed; /* as traced: moved onto a wall if it was just beyond */
  uslip_probe at_seed;
} uslip_line;

/* Three values of the state: the position, or a part that starts at `first`. */
static inline vec3 uslip_state_vector(const double* state, int first) {
  return (vec3){{state[first], state[first + 1], state[first + 2]}};
}

static inline void uslip_set_state_vector(double* state, int first, vec3 vector) {
  for (int c = 0; c < 3; ++c) {
    state[first + c] = vector.e[c];
  }
}

/* The unit normal of a wall, pointing into the domain, at a position on it. */
static inline vec3 uslip_inward_normal(int wall, vec3 position, const uslip_probe* probe) {
  if (wall == USLIP_INNER_SPHERE) {
    return vec3_scale(position, 1 / vec3_length(position));
  }
  return vec3_scale(probe->normals[uslip_wall_coordinate(wall)], uslip_wall_side(wall) ? -1 : 1);
}

/* Straight up or down to the inner sphere. */
static inline vec3 uslip_onto_inner_sphere(const uslip_tracer* tracer, vec3 position) {
  return vec3_scale(position, tracer->inner_radius / vec3_length(position));
}

#endif
