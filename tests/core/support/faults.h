/* Failing every allocation, and cancelling at every progress call, in turn. Leaks show when the
 * tests run under AddressSanitizer. */
#ifndef USLIP_TESTS_FAULTS_H
#define USLIP_TESTS_FAULTS_H

#include "uslip/context.h"

/* Calls the core, releases all that it got, and returns the first failure. */
typedef uslip_status (*whole_job)(uslip_context* context, void* data);

/* Each fault must give its status and a message, and the job must then succeed without one. */
void check_survives_faults(whole_job job, void* data);

#endif
