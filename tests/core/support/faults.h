/* Failing every allocation, and cancelling at every progress call, in turn. Leaks show when the
 * tests run under AddressSanitizer. */
#ifndef USLIP_TESTS_FAULTS_H
#define USLIP_TESTS_FAULTS_H

#include "uslip/context.h"

/* Calls the core, releases all that it got, and returns the first failure. */
typedef uslip_status (*whole_job)(uslip_context* context, void* data);

/* Each fault must give its status and a message, and the job must then succeed without one. */
void check_survives_faults(whole_job job, void* data);

typedef struct {
  uslip_status kind; /* out of memory or cancelled; USLIP_OK for no fault */
  long turn;         /* how many allocations, or progress calls, pass before it */
} fault;

/* What a job gave. */
typedef struct {
  uslip_context context;
  uslip_status status;
  bool struck; /* false if the job ended before the fault's turn */
} outcome;

/* With one thread, the fault strikes only the caller's thread, so others may work beside it. */
outcome run_with_fault(whole_job job, void* data, int threads, fault planned);

/* The job must have failed as the fault demands if that struck, and otherwise succeeded. */
void check_outcome(const outcome* result, fault planned);

#endif
