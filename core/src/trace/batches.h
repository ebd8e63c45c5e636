/* Tracing many seeds on several threads, a batch at a time. */
#ifndef USLIP_TRACE_BATCHES_H
#define USLIP_TRACE_BATCHES_H

#include "trace/recording.h"

/* Lines that have just been traced. */
typedef struct {
  uslip_cache* cache;
  int64_t number;
  int64_t first_seed; /* in the job's order */
  int64_t count;
  uslip_line* lines;
  const uslip_point_log* log;
} uslip_batch;

typedef struct {
  uslip_tracer* tracer; /* prepared for the quantities that are wanted */
  uslip_trace_limits limits;
  uslip_input seeds;
  int64_t seed_count;
  const int64_t* order; /* which seeds to trace, seed_count of them; null for all, in turn */
  int64_t batch_size;
  bool followed[2]; /* backward, forward */
  bool records_points;
  /* Called for each batch, on any thread and in any order. */
  uslip_status (*finish)(void* data, const uslip_batch* batch);
  void* data;
} uslip_trace_job;

uslip_status uslip_check_trace_request(uslip_context* context, const uslip_trace_limits* limits,
                                       uslip_input seeds, int64_t seed_count);

/* Up to `most`: enough to keep the lanes full, but few enough that every thread gets some. */
int64_t uslip_choose_batch_size(const uslip_context* context, int64_t seed_count, int64_t most);

static inline int64_t uslip_batch_count(const uslip_trace_job* job) {
  return (job->seed_count + job->batch_size - 1) / job->batch_size;
}

uslip_status uslip_run_trace_job(uslip_context* context, uslip_stage stage,
                                 const uslip_trace_job* job);

#endif
