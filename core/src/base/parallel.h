/* The core's one parallel loop. */
#ifndef USLIP_BASE_PARALLEL_H
#define USLIP_BASE_PARALLEL_H

#include "uslip/context.h"

#include <stdint.h>

/* The part of a call's progress that one loop stands for. */
typedef struct {
  double from;
  double to;
} uslip_stage;

#define USLIP_WHOLE_CALL ((uslip_stage){0, 1})

/* `worker` is below uslip_worker_count, and no two tasks with the same one run at once. The
 * context is the worker's own: it has one thread and no progress callback. */
typedef uslip_status (*uslip_task)(uslip_context* context, void* data, int64_t index, int worker);

int uslip_worker_count(const uslip_context* context);
int uslip_this_worker(void);

/* Numbers the tasks anew, so that those that run at the same time are far apart. Neighbours often
 * need the same new page or the same brick, and one would wait for the other. */
static inline int64_t uslip_spread_task(int64_t task, int64_t count, int workers) {
  const int64_t share = count / workers;
  return task < share * workers ? task % workers * share + task / workers : task;
}

/* Runs tasks 0 to count - 1, handing them out in order. Progress is reported and cancellation
 * noticed between tasks, so keep them short. Of several failures, the lowest task's is returned. */
uslip_status uslip_parallel_for(uslip_context* context, uslip_stage stage, int64_t count,
                                uslip_task task, void* data);

#endif
