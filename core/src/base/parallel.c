#include "base/parallel.h"

#include "base/lock.h"
#include "base/status.h"
#include "base/system.h"

#include <stdatomic.h>
#include <stddef.h>

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_get_max_threads() 1
#define omp_get_thread_num() 0
#endif

enum {
  MOST_REPORTS = 200
};

typedef struct {
  uslip_context* context;
  uslip_stage stage;
  int64_t count;
  uslip_task task;
  void* data;
  _Atomic int64_t next;
  int64_t failed_index;
  uslip_status status;
  uslip_lock failure_lock;
} loop;

/* After a fork, OpenMP would wait for ever for the parent's threads. */
int uslip_worker_count(const uslip_context* context) {
  if (uslip_system_was_forked()) {
    return 1;
  }
  return context->threads > 0 ? context->threads : omp_get_max_threads();
}

int uslip_this_worker(void) {
  return omp_get_thread_num();
}

static void record_failure(loop* shared, int64_t index, uslip_status status, const char* message) {
  atomic_store(&shared->next, shared->count);
  uslip_lock_take(&shared->failure_lock);
  if (index < shared->failed_index) {
    shared->failed_index = index;
    shared->status = USLIP_FAIL(shared->context, status, "%s", message);
  }
  uslip_lock_release(&shared->failure_lock);
}

/* Worker 0 is the caller's thread, and the only one that may call back. */
static uslip_status report(const loop* shared, uslip_context* own, int64_t index) {
  const uslip_stage stage = shared->stage;
  own->progress = shared->context->progress;
  const uslip_status status = uslip_report_progress(
      own, stage.from + (stage.to - stage.from) * (double)index / (double)shared->count);
  own->progress = NULL;
  return status;
}

static void work(loop* shared, int worker) {
  uslip_context own;
  own.threads = 1;
  own.instructions = shared->context->instructions;
  own.progress = NULL;
  own.progress_data = shared->context->progress_data;
  own.message[0] = '\0';
  int64_t next_report = 0;
  for (int64_t index; (index = atomic_fetch_add(&shared->next, 1)) < shared->count;) {
    uslip_status status = USLIP_OK;
    if (worker == 0 && index >= next_report) {
      status = report(shared, &own, index);
      next_report = index + shared->count / MOST_REPORTS;
    }
    if (status == USLIP_OK) {
      status = shared->task(&own, shared->data, index, worker);
    }
    if (status != USLIP_OK) {
      record_failure(shared, index, status, own.message);
    }
  }
}

uslip_status uslip_parallel_for(uslip_context* context, uslip_stage stage, int64_t count,
                                uslip_task task, void* data) {
  loop shared = {context, stage, count, task, data, 0, count, USLIP_OK, {false}};
  const int workers = uslip_worker_count(context);
  if (workers == 1 || count <= 1) {
    work(&shared, 0);
    return shared.status;
  }
  /* Here as well, since the other workers might take every task before this thread takes one. */
  USLIP_TRY(uslip_report_progress(context, stage.from));
#pragma omp parallel num_threads(workers)
  work(&shared, omp_get_thread_num());
  return shared.status;
}
