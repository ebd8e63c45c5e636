/* One piece of work for a formula: a grid with its inputs, and a window of it to compute. */
#ifndef USLIP_STENCIL_JOB_H
#define USLIP_STENCIL_JOB_H

#include "domain/grid.h"
#include "stencil/formula.h"

typedef struct uslip_job {
  const uslip_formula* formula;
  uslip_grid grid; /* every known index is stored, or wraps by the axis's cycle to one that is */
  uslip_input inputs[USLIP_MOST_INPUTS];
  uslip_range window[3];
  uslip_output results[USLIP_MOST_RESULTS];
  /* The result for index (i, j, k) is sample first + i + j stride[1] + k stride[2]. */
  int64_t first;
  int64_t stride[3];
  bool streams; /* the results are too large to be worth caching */
} uslip_job;

static inline int64_t uslip_job_result_sample(const uslip_job* job, int64_t i, int64_t j,
                                              int64_t k) {
  return job->first + i + j * job->stride[1] + k * job->stride[2];
}

/* Makes the window the whole grid, with results laid out like the inputs. */
static inline void uslip_job_cover_grid(uslip_job* job) {
  job->first = 0;
  for (int a = 0; a < 3; ++a) {
    job->window[a] = (uslip_range){0, job->grid.axes[a].size};
    job->stride[a] = uslip_grid_sample(&job->grid, a == 0, a == 1, a == 2);
  }
}

#endif
