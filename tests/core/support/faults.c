#include "support/faults.h"

#include "support/check.h"
#include "support/system.h"

#include <stdatomic.h>

/* How many events pass before the one that fails; negative once it has. */
static _Atomic long allocations_left = -1;
static _Thread_local _Atomic long own_allocations_left = -1;

bool allocation_must_fail(void) {
  return allocations_left-- == 0 || own_allocations_left-- == 0;
}

static bool count_down(void* data, double fraction) {
  check_that(fraction >= 0 && fraction <= 1, "progress is %g", fraction);
  _Atomic long* calls_left = data;
  return (*calls_left)-- != 0;
}

outcome run_with_fault(whole_job job, void* data, int threads, fault planned) {
  use_failing_allocator();
  outcome result = {.context.threads = threads};
  _Atomic long calls_left = -1;
  _Atomic long* left = &calls_left;
  if (planned.kind == USLIP_OUT_OF_MEMORY) {
    left = threads == 1 ? &own_allocations_left : &allocations_left;
  } else if (planned.kind == USLIP_CANCELLED) {
    result.context.progress = count_down;
    result.context.progress_data = (void*)&calls_left;
  }
  *left = planned.turn;
  result.status = job(&result.context, data);
  result.struck = atomic_exchange(left, -1) < 0;
  result.context.progress_data = NULL;
  return result;
}

void check_outcome(const outcome* result, fault planned) {
  const char* message = result->context.message;
  if (!result->struck) {
    check_ok(&result->context, result->status);
  } else if (planned.kind == USLIP_OUT_OF_MEMORY) {
    check_that(result->status == USLIP_OUT_OF_MEMORY && strstr(message, "memory"),
               "allocation %ld failed, but the status is %d: %s", planned.turn, result->status,
               message);
  } else {
    check_that(result->status == USLIP_CANCELLED, "report %ld cancelled, but the status is %d: %s",
               planned.turn, result->status, message);
  }
}

static void strike_at_each_turn(whole_job job, void* data, int threads, uslip_status kind) {
  outcome result = {.struck = true};
  for (fault planned = {kind, 0}; result.struck; ++planned.turn) {
    result = run_with_fault(job, data, threads, planned);
    check_outcome(&result, planned);
  }
}

void check_survives_faults(whole_job job, void* data) {
  for (int threads = 1; threads <= 2; ++threads) {
    strike_at_each_turn(job, data, threads, USLIP_OUT_OF_MEMORY);
    strike_at_each_turn(job, data, threads, USLIP_CANCELLED);
  }
}
