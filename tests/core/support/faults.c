#include "support/faults.h"

#include "support/check.h"

#include <errno.h>
#include <stdatomic.h>

/* How many events pass before the one that fails; negative once it has. */
static _Atomic long allocations_left = -1;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
int __real_posix_memalign(void** memory, size_t alignment, size_t bytes);
int __wrap_posix_memalign(void** memory, size_t alignment, size_t bytes);

int __wrap_posix_memalign(void** memory, size_t alignment, size_t bytes) {
  return atomic_fetch_sub(&allocations_left, 1) == 0
             ? ENOMEM
             : __real_posix_memalign(memory, alignment, bytes);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static bool count_down(void* data, double fraction) {
  check_that(fraction >= 0 && fraction <= 1, "progress is %g", fraction);
  long* calls_left = data;
  return (*calls_left)-- != 0;
}

static void fail_each_allocation(whole_job job, void* data, int threads) {
  for (long turn = 0;; ++turn) {
    uslip_context context = {.threads = threads};
    allocations_left = turn;
    const uslip_status status = job(&context, data);
    if (atomic_exchange(&allocations_left, -1) >= 0) {
      check_ok(&context, status);
      return;
    }
    check_that(status == USLIP_OUT_OF_MEMORY && strstr(context.message, "memory"),
               "allocation %ld failed, but the status is %d: %s", turn, status, context.message);
  }
}

static void cancel_at_each_report(whole_job job, void* data, int threads) {
  for (long turn = 0;; ++turn) {
    long calls_left = turn;
    uslip_context context = {
        .threads = threads, .progress = count_down, .progress_data = &calls_left};
    const uslip_status status = job(&context, data);
    if (calls_left >= 0) {
      check_ok(&context, status);
      return;
    }
    check_that(status == USLIP_CANCELLED, "report %ld cancelled, but the status is %d: %s", turn,
               status, context.message);
  }
}

void check_survives_faults(whole_job job, void* data) {
  for (int threads = 1; threads <= 2; ++threads) {
    fail_each_allocation(job, data, threads);
    cancel_at_each_report(job, data, threads);
  }
}
