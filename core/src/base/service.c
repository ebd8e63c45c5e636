/* A round starts with all processes pooling their signals. If none is raised, that is all, and it
 * is an ordinary agreement that nothing has failed. */
#include "base/service.h"

#include "base/status.h"

#include <string.h>

enum {
  HAS_FAILED = 1,
  HAS_QUESTIONS = 2,
  NEEDS_TASK = 4
};

static void relay(void* data, const void* const* send, const int64_t* send_bytes,
                  void* const* receive, const int64_t* receive_bytes) {
  const uslip_processes* plain = &((const uslip_service*)data)->plain;
  plain->exchange(plain->data, send, send_bytes, receive, receive_bytes);
}

uslip_processes uslip_with_service(uslip_service* service, uslip_processes plain) {
  service->plain = plain;
  return plain.count > 1 ? (uslip_processes){plain.rank, plain.count, relay, service} : plain;
}

uslip_service* uslip_service_of(const uslip_processes* processes) {
  return processes->exchange == relay ? processes->data : NULL;
}

void uslip_end_service(const uslip_processes* processes, const void* subject) {
  uslip_service* service = uslip_service_of(processes);
  if (service && service->subject == subject) {
    service->subject = NULL;
    service->answerer = (uslip_answerer){0};
    service->task = (uslip_joint_task){0};
  }
}

static double either(double a, double b) {
  return (int)a | (int)b;
}

static uslip_status share_failure(uslip_context* context, const uslip_processes* processes,
                                  uslip_status status) {
  const bool failed = status != USLIP_OK;
  if (uslip_share_first(processes, failed, &status, sizeof status)) {
    uslip_share_first(processes, failed, context->message, USLIP_MESSAGE_SIZE);
  }
  return status;
}

/* For a process that has ended its service without waiting for the others. */
static uslip_status refuse_late(uslip_context* context) {
  return USLIP_FAIL(context, USLIP_BAD_INPUT,
                    "A rank was asked for data that it no longer has. Run on one rank.");
}

/* Those of the processes that are asked nothing have an empty parcel. */
static uslip_status make_room(uslip_context* context, uslip_pool* pool, int count,
                              const int64_t* lengths, uslip_parcel** parcels) {
  USLIP_NEED(*parcels = uslip_pool_take(context, pool, count, sizeof **parcels));
  for (int peer = 0; peer < count; ++peer) {
    uslip_parcel* parcel = &(*parcels)[peer];
    parcel->count = lengths[peer];
    USLIP_NEED(parcel->values = uslip_pool_take(context, pool, parcel->count, sizeof(double)));
  }
  return USLIP_OK;
}

static uslip_status write_answers(uslip_context* context, uslip_pool* pool, int count,
                                  uslip_answerer answerer, uslip_parcel* parcels) {
  for (uslip_parcel* parcel = parcels; parcel < parcels + count; ++parcel) {
    if (parcel->count > 0 && !answerer.answer) {
      return refuse_late(context);
    }
    if (parcel->count > 0) {
      const int64_t length = answerer.answer(answerer.data, *parcel, NULL);
      double* answer = uslip_pool_take(context, pool, length, sizeof *answer);
      USLIP_NEED(answer);
      *parcel = (uslip_parcel){answer, answerer.answer(answerer.data, *parcel, answer)};
    }
  }
  return USLIP_OK;
}

static void route_parcels(uslip_routes* routes, int peer, uslip_parcel out, uslip_parcel in) {
  uslip_route(routes, peer, out.values, out.count * (int64_t)sizeof(double), in.values,
              in.count * (int64_t)sizeof(double));
}

static uslip_inquiry inquiry_of(const uslip_inquiry* inquiries, int peer) {
  return inquiries ? inquiries[peer] : (uslip_inquiry){{NULL, 0}, {NULL, 0}};
}

static uslip_status trade_in(uslip_context* context, uslip_pool* pool,
                             const uslip_processes* processes, uslip_answerer answerer,
                             const uslip_inquiry* inquiries) {
  const int count = processes->count;
  int64_t lengths[USLIP_MOST_PROCESSES];
  for (int peer = 0; peer < count; ++peer) {
    lengths[peer] = inquiry_of(inquiries, peer).question.count;
  }
  uslip_notify(processes, lengths);
  uslip_parcel* parcels = NULL; /* the others' questions, and then our answers */
  const uslip_status status = make_room(context, pool, count, lengths, &parcels);
  USLIP_TRY(share_failure(context, processes, status));
  USLIP_TRY(status);
  uslip_routes routes;
  for (int peer = 0; peer < count; ++peer) {
    route_parcels(&routes, peer, inquiry_of(inquiries, peer).question, parcels[peer]);
  }
  uslip_exchange(processes, &routes);
  USLIP_TRY(
      share_failure(context, processes, write_answers(context, pool, count, answerer, parcels)));
  for (int peer = 0; peer < count; ++peer) {
    route_parcels(&routes, peer, parcels[peer], inquiry_of(inquiries, peer).answer);
  }
  uslip_exchange(processes, &routes);
  return USLIP_OK;
}

uslip_status uslip_trade(uslip_context* context, const uslip_processes* processes,
                         uslip_answerer answerer, const uslip_inquiry* inquiries) {
  uslip_pool pool = {0};
  const uslip_status status = trade_in(context, &pool, processes, answerer, inquiries);
  uslip_pool_release(&pool);
  return status;
}

static uslip_status run_task(uslip_context* context, const uslip_processes* processes,
                             uslip_joint_task task) {
  USLIP_TRY(share_failure(context, processes, task.run ? USLIP_OK : refuse_late(context)));
  return task.run ? task.run(context, task.data) : USLIP_BAD_INPUT;
}

/* Gives the signals of all. The status becomes that of any failure, on every process. */
static int attend_round(uslip_context* context, const uslip_processes* processes, int signal,
                        const uslip_inquiry* inquiries, uslip_status* status) {
  const int signals = (int)uslip_combine(processes, signal, either);
  const uslip_service* service = uslip_service_of(processes);
  if (signals & HAS_FAILED) {
    *status = share_failure(context, processes, *status);
  }
  if (signals & HAS_QUESTIONS && *status == USLIP_OK) {
    *status = uslip_trade(context, processes, service->answerer, inquiries);
  }
  if (signals & NEEDS_TASK && *status == USLIP_OK) {
    *status = run_task(context, processes, service->task);
  }
  return signals;
}

uslip_status uslip_ask(uslip_context* context, const uslip_processes* processes,
                       const uslip_inquiry* inquiries) {
  uslip_status status = USLIP_OK;
  attend_round(context, processes, HAS_QUESTIONS, inquiries, &status);
  return status;
}

uslip_status uslip_call_joint_task(uslip_context* context, const uslip_processes* processes) {
  uslip_status status = USLIP_OK;
  attend_round(context, processes, NEEDS_TASK, NULL, &status);
  return status;
}

bool uslip_do_in_passing(const uslip_processes* processes, uslip_step step, void* data) {
  uslip_service* service = uslip_service_of(processes);
  if (service->deferred == USLIP_OK) {
    const uslip_status status = step(&service->aside, data); /* which may itself defer one */
    service->deferred = status != USLIP_OK ? status : service->deferred;
  }
  return service->deferred == USLIP_OK;
}

uslip_status uslip_deferred_failure(uslip_context* context, const uslip_processes* processes) {
  const uslip_service* service = uslip_service_of(processes);
  if (!service || service->deferred == USLIP_OK) {
    return USLIP_OK;
  }
  memmove(context->message, service->aside.message, sizeof context->message);
  return service->deferred;
}

uslip_status uslip_first_failure(uslip_context* context, const uslip_processes* processes,
                                 uslip_status status) {
  const uslip_status deferred = uslip_deferred_failure(context, processes);
  if (deferred != USLIP_OK) {
    status = deferred;
    uslip_service_of(processes)->deferred = USLIP_OK;
  }
  for (bool some_work = processes->count > 1; some_work;) {
    const int signal = status == USLIP_OK ? 0 : HAS_FAILED;
    some_work = attend_round(context, processes, signal, NULL, &status) & ~HAS_FAILED;
  }
  return status;
}
