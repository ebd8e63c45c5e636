/* Each process sends its remote transfers to their donors' owners, who run them and reply. */
#include "halo/exchange.h"

#include "base/processes.h"
#include "base/status.h"

#include <string.h>

enum {
  REQUEST_HEADER = 10 /* the donor, its shift, and each axis's coordinate and size */
};

typedef struct {
  const uslip_gather* gather;
  uslip_patch* patches;
  int64_t patch_count;
  uslip_inquiry* inquiries; /* one per process; their counts grow as they are written */
  int64_t remote_count;
  const double** next_delivery;
} fetch;

int uslip_gathered_components(const uslip_gather* gather) {
  int components = 0;
  for (int f = 0; f < gather->field_count; ++f) {
    components += gather->fields[f].components;
  }
  return components;
}

/* The process to ask, or -1 if the donor is our own. */
static int peer_for(const fetch* state, const uslip_transfer* transfer) {
  const uslip_domain* domain = state->gather->domain;
  const int owner = domain->owners[transfer->donor.block];
  return owner == domain->processes.rank ? -1 : owner;
}

static void count_request(void* data, const uslip_patch_part* part) {
  const uslip_transfer* transfer = &part->transfer;
  fetch* state = data;
  const int peer = peer_for(state, transfer);
  if (peer >= 0) {
    const int64_t* size = transfer->size;
    uslip_inquiry* inquiry = &state->inquiries[peer];
    inquiry->question.count += REQUEST_HEADER + size[0] + size[1] + size[2];
    inquiry->answer.count +=
        uslip_gathered_components(state->gather) * uslip_transfer_places(transfer);
    ++state->remote_count;
  }
}

static void write_request(void* data, const uslip_patch_part* part) {
  const uslip_transfer* transfer = &part->transfer;
  fetch* state = data;
  const int peer = peer_for(state, transfer);
  if (peer < 0) {
    return;
  }
  uslip_parcel* answer = &state->inquiries[peer].answer;
  *state->next_delivery++ = answer->values + answer->count;
  answer->count += uslip_gathered_components(state->gather) * uslip_transfer_places(transfer);
  uslip_parcel* parcel = &state->inquiries[peer].question;
  parcel->values[parcel->count++] = (double)transfer->donor.block;
  for (int a = 0; a < 3; ++a) {
    parcel->values[parcel->count++] = transfer->donor.shift.e[a];
    parcel->values[parcel->count++] = transfer->coordinate[a];
    parcel->values[parcel->count++] = (double)transfer->size[a];
    memcpy(parcel->values + parcel->count, transfer->values[a], transfer->size[a] * sizeof(double));
    parcel->count += transfer->size[a];
  }
}

static const double* read_request(const double* from, uslip_transfer* transfer) {
  transfer->donor.block = (int64_t)*from++;
  for (int a = 0; a < 3; ++a) {
    transfer->donor.shift.e[a] = *from++;
    transfer->coordinate[a] = (int)*from++;
    transfer->size[a] = (int64_t)*from++;
    transfer->values[a] = from;
    from += transfer->size[a];
  }
  return from;
}

static uslip_status visit_all(uslip_context* context, fetch* state, uslip_transfer_visitor visit) {
  for (int64_t n = 0; n < state->patch_count; ++n) {
    state->patches[n].deliveries = state->next_delivery;
    USLIP_TRY(uslip_plan_patch(context, state->gather, &state->patches[n], visit, state));
  }
  return USLIP_OK;
}

/* Leaves only the preface written. */
static uslip_status make_room(uslip_context* context, uslip_pool* pool, uslip_parcel preface,
                              uslip_inquiry* inquiry) {
  double* values = uslip_pool_take(context, pool,
                                   preface.count + inquiry->question.count + inquiry->answer.count,
                                   sizeof *values);
  USLIP_NEED(values);
  for (int64_t n = 0; n < preface.count; ++n) {
    values[n] = preface.values[n];
  }
  *inquiry = (uslip_inquiry){{values, preface.count},
                             {values + preface.count + inquiry->question.count, 0}};
  return USLIP_OK;
}

uslip_status uslip_write_requests(uslip_context* context, uslip_pool* pool,
                                  const uslip_gather* gather, uslip_patch* patches, int64_t count,
                                  uslip_parcel preface, uslip_inquiry** inquiries) {
  const int peers = gather->domain->processes.count;
  fetch state = {.gather = gather, .patches = patches, .patch_count = count};
  *inquiries = NULL;
  USLIP_NEED(state.inquiries = uslip_pool_take_zeroed(context, pool, peers, sizeof **inquiries));
  USLIP_TRY(visit_all(context, &state, count_request));
  if (state.remote_count == 0) {
    return USLIP_OK;
  }
  for (int peer = 0; peer < peers; ++peer) {
    if (state.inquiries[peer].question.count > 0) {
      USLIP_TRY(make_room(context, pool, preface, &state.inquiries[peer]));
    }
  }
  state.next_delivery = uslip_pool_take(context, pool, state.remote_count, sizeof(double*));
  USLIP_NEED(state.next_delivery);
  *inquiries = state.inquiries;
  return visit_all(context, &state, write_request);
}

int64_t uslip_answer_requests(void* gather, uslip_parcel requests, double* answer) {
  int64_t length = 0;
  for (const double* next = requests.values; next < requests.values + requests.count;) {
    uslip_transfer transfer;
    next = read_request(next, &transfer);
    if (answer) {
      uslip_pack_transfer(gather, &transfer, answer + length);
    }
    length += uslip_gathered_components(gather) * uslip_transfer_places(&transfer);
  }
  return length;
}

typedef struct {
  uslip_pool* pool;
  const uslip_gather* gather;
  uslip_patch* patches;
  int64_t count;
  uslip_inquiry* inquiries;
} order;

static uslip_status write_order(uslip_context* context, void* data) {
  order* job = data;
  return uslip_write_requests(context, job->pool, job->gather, job->patches, job->count,
                              (uslip_parcel){NULL, 0}, &job->inquiries);
}

uslip_status uslip_fetch_patches(uslip_context* context, uslip_pool* pool,
                                 const uslip_gather* gather, uslip_patch* patches, int64_t count) {
  const uslip_processes* processes = &gather->domain->processes;
  if (processes->count == 1) {
    return USLIP_OK;
  }
  order job = {pool, gather, patches, count, NULL};
  USLIP_TRY(uslip_explore(context, gather->domain, write_order, &job));
  return uslip_trade(context, processes, (uslip_answerer){uslip_answer_requests, (void*)gather},
                     job.inquiries);
}
