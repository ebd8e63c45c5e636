/* Asking other processes for something in the middle of one's own work.
 *
 * Processes can only meet all together. So a process that has a question calls a round, and the
 * others come to it either with questions of their own, or when they reach their next agreement on
 * a status (uslip_agree). They stay there and answer, round after round, until no process asks any
 * more. A question may fail, so an agreement always follows it before any other collective step.
 *
 * Only the caller's own thread may ask. */
#ifndef USLIP_BASE_SERVICE_H
#define USLIP_BASE_SERVICE_H

#include "base/memory.h"
#include "base/messages.h"

/* What to ask of one process, and room for its answer. Both are empty if it is not asked. */
typedef struct {
  uslip_parcel question;
  uslip_parcel answer;
} uslip_inquiry;

typedef struct {
  /* Gives the length of the answer, and writes it unless `answer` is null. */
  int64_t (*answer)(void* data, uslip_parcel question, double* answer);
  void* data;
} uslip_answerer;

typedef uslip_status (*uslip_step)(uslip_context* context, void* data);

/* Collective work that one process may find it needs. */
typedef struct {
  uslip_step run;
  void* data;
} uslip_joint_task;

typedef struct {
  uslip_processes plain;
  const void* subject; /* what the other two are about; null if there is nothing to ask */
  uslip_answerer answerer;
  uslip_joint_task task;
  uslip_context aside;   /* for steps that are done in passing */
  uslip_status deferred; /* the first failure of those, until it is reported */
} uslip_service;

/* The same processes, with a service that every agreement among them attends to. The service keeps
 * its answerer and its task. */
uslip_processes uslip_with_service(uslip_service* service, uslip_processes plain);

/* Null if they have none. */
uslip_service* uslip_service_of(const uslip_processes* processes);

/* For a subject that is about to be freed. */
void uslip_end_service(const uslip_processes* processes, const void* subject);

/* Collective, and needs no service. `inquiries` is null, or has one item for each process. */
uslip_status uslip_trade(uslip_context* context, const uslip_processes* processes,
                         uslip_answerer answerer, const uslip_inquiry* inquiries);

/* These two are not collective. They fail as soon as any process is known to have failed. */
uslip_status uslip_ask(uslip_context* context, const uslip_processes* processes,
                       const uslip_inquiry* inquiries);
uslip_status uslip_call_joint_task(uslip_context* context, const uslip_processes* processes);

/* For a step, which may ask, in the midst of work that has no way to fail. False after a failure,
 * which the next agreement reports in place of any other. Until then no such step is tried. */
bool uslip_do_in_passing(const uslip_processes* processes, uslip_step step, void* data);

/* That failure, for work whose results would outlast it. */
uslip_status uslip_deferred_failure(uslip_context* context, const uslip_processes* processes);

/* Collective. Answers until all have come, and gives the status and message of the first failure.
 */
uslip_status uslip_first_failure(uslip_context* context, const uslip_processes* processes,
                                 uslip_status status);

#endif
