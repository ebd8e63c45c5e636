/* Reporting failure and progress through a context. */
#ifndef USLIP_BASE_STATUS_H
#define USLIP_BASE_STATUS_H

#include "uslip/context.h"

/* Returns from the calling function unless the call succeeds. */
#define USLIP_TRY(call)                                                                            \
  do {                                                                                             \
    const uslip_status tried_status = (call);                                                      \
    if (tried_status != USLIP_OK) {                                                                \
      return tried_status;                                                                         \
    }                                                                                              \
  } while (0)

void uslip_set_message(uslip_context* context, const char* format, ...)
    __attribute__((format(printf, 2, 3)));

/* Sets the message and has the value `status`. A macro, so that analysers see which. */
#define USLIP_FAIL(context, status, ...) (uslip_set_message((context), __VA_ARGS__), (status))

/* Tells the caller how far the work is; fails if the caller cancels. */
uslip_status uslip_report_progress(uslip_context* context, double fraction);

#endif
