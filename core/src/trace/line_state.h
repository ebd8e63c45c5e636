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
} uslip_half_line;

/* The backward and the forward half of a seed's line, and the field there. */
typedef struct {
  uslip_half_line halves[2];
  vec3 seed; /* as traced: moved onto a wall if it was just beyond */
  double strength;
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

#endif
