/* What may follow one accepted Runge-Kutta step of one line: a wall, and points to record. */
#ifndef USLIP_TRACE_STEP_H
#define USLIP_TRACE_STEP_H

#include "trace/half.h"

enum {
  USLIP_STAGES = 7 /* of Dormand and Prince's pair of orders 5 and 4 */
};

/* A view of one lane: consecutive values are `stride` doubles apart. */
typedef struct {
  const double* start;  /* [USLIP_MOST_STATE] */
  const double* slopes; /* [USLIP_STAGES][USLIP_MOST_STATE] */
  double* end;          /* [USLIP_MOST_STATE] */
  int stride;
  double arc;    /* at the start */
  double length; /* negative against B */
  double cells;  /* how many it crosses, at most */
  /* The share of the line's motion that is up each coordinate, at the start and at the end. */
  double headings[2][3];
  int suspects; /* a bit for each wall that it may have crossed */
} uslip_step;

/* The points of the lines in a batch, in the order in which they were reached. Each record is the
 * number of its half in the batch, the arc length, and the state. */
typedef struct {
  double* records;
  int64_t count;
  int64_t capacity;
} uslip_log;

enum {
  USLIP_RECORD_HEADER = 2
};

/* Ends the half if the step leaves the domain, and gives the share of the step that is inside. */
double uslip_meet_walls(uslip_reader* reader, const uslip_step* step, uslip_half* half);

/* Records points at most a cell apart along that share of the step. A failure is the reader's. */
void uslip_record_step(uslip_reader* reader, const uslip_step* step, double share, int64_t number,
                       uslip_half* half, uslip_log* log);

#endif
