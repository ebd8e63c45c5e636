/* Computing a job's window, with all of a formula's passes in one sweep through the grid. */
#ifndef USLIP_STENCIL_SWEEP_H
#define USLIP_STENCIL_SWEEP_H

#include "base/memory.h"
#include "base/parallel.h"
#include "stencil/job.h"

/* A thread's buffers, kept from one job to the next. All zeros is an empty one. */
typedef struct {
  uslip_pool pool;
  struct uslip_tile* tile;
  double* rings;
  int64_t ring_values;
  uslip_tally tally; /* of all its tiles so far */
} uslip_workspace;

/* On the calling thread. */
uslip_status uslip_sweep(uslip_context* context, const uslip_job* job, uslip_workspace* workspace);

/* On all threads, with one workspace for each. */
uslip_status uslip_sweep_in_parallel(uslip_context* context, uslip_stage stage,
                                     const uslip_job* job, uslip_workspace* workspaces);

#endif
