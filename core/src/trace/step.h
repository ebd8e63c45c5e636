/* One accepted Runge-Kutta step of one line. */
#ifndef USLIP_TRACE_STEP_H
#define USLIP_TRACE_STEP_H

#include "trace/line_state.h"

enum {
  USLIP_STAGES = 7 /* the six of Cash and Karp's pair of orders 5 and 4, and the step's end */
};

/* A view of one lane: consecutive values are `stride` doubles apart. */
typedef struct {
  const double* start;  /* [USLIP_MOST_STATE] */
  const double* slopes; /* [USLIP_STAGES][USLIP_MOST_STATE] */
  double* end;          /* [USLIP_MOST_STATE] */
  int stride;
  int state_size;
  double arc;    /* at the start */
  double length; /* negative against B */
  double cells;  /* how many it crosses, at most */
  /* The share of the line's motion that is up each coordinate, at the start and at the end. */
  double headings[2][3];
  int suspects; /* a bit for each wall that it may have crossed */
} uslip_step;

/* One value of the state along a step, as a polynomial of order 4. */
typedef struct {
  double start;
  double change; /* to the end */
  double bends[3];
} uslip_course;

uslip_course uslip_course_of(const uslip_step* step, int value);

/* At a share `t` of the step. */
static inline double uslip_course_at(const uslip_course* course, double t) {
  const double* bends = course->bends;
  return course->start +
         t * (course->change + (1 - t) * (bends[0] + t * (bends[1] + (1 - t) * bends[2])));
}

/* The whole state, at a share `t` of the step. */
void uslip_state_within(const uslip_step* step, double t, double* state);

#endif
