/* Keeping the points of lines while they are traced. */
#ifndef USLIP_TRACE_RECORDING_H
#define USLIP_TRACE_RECORDING_H

#include "trace/step.h"

/* The points of the lines in a batch, in the order in which they were reached. Each record is the
 * number of its half in the batch, the arc length, and the state. */
typedef struct {
  double* records;
  int64_t count;
  int64_t capacity;
} uslip_point_log;

enum {
  USLIP_RECORD_HEADER = 2
};

/* Records points at most a cell apart along that share of the step. A failure is the cache's. */
void uslip_record_step(uslip_cache* cache, const uslip_step* step, double share, int64_t number,
                       uslip_half_line* half, uslip_point_log* log);

#endif
