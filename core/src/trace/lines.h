/* Traced lines, kept until the caller has made room for them. */
#ifndef USLIP_TRACE_LINES_H
#define USLIP_TRACE_LINES_H

#include "trace/tracer.h"
#include "uslip/lines.h"

typedef struct {
  int32_t ends[2]; /* backward, forward */
  int64_t points;
} uslip_stored_line;

/* The lines of one batch of seeds. Each point is its arc length and then its state. */
typedef struct {
  int64_t first_line;
  int64_t line_count;
  int64_t first_point;
  int64_t point_count;
  double* points;
} uslip_stored_batch;

struct uslip_lines {
  uslip_pool pool;
  uslip_store store; /* of the points */
  uslip_tracer* tracer;
  uslip_layout layout;
  uslip_stored_line* lines;
  uslip_stored_batch* batches;
  int64_t line_count;
  int64_t batch_count;
  int64_t point_count;
};

#endif
