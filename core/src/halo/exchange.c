/* Each process sends its remote transfers to their donors' owners, who run them and reply. */
#include "base/processes.h"
#include "base/status.h"
#include "halo/halo.h"

#include <string.h>

enum {
  REQUEST_HEADER = 10 /* the donor, its shift, and each axis's coordinate and size */
};

typedef struct {
  const uslip_gather* gather;
  uslip_patch* patches;
  int64_t patch_count;
  int components; /* of all fields together */
  /* One per process: what we ask, what we are asked, what we reply, and the replies we get. */
  uslip_parcel* asking;
  uslip_parcel* asked;
  uslip_parcel* replying;
  uslip_parcel* replied;
  int64_t remote_count;
  const double** next_delivery;
} fetch;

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
    state->asking[peer].count += REQUEST_HEADER + size[0] + size[1] + size[2];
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
  uslip_parcel* parcel = &state->asking[peer];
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

static void note_delivery(void* data, const uslip_patch_part* part) {
  const uslip_transfer* transfer = &part->transfer;
  fetch* state = data;
  const int peer = peer_for(state, transfer);
  if (peer >= 0) {
    *state->next_delivery++ = state->replied[peer].values;
    state->replied[peer].values += state->components * uslip_transfer_places(transfer);
  }
}

static uslip_status visit_all(uslip_context* context, fetch* state, uslip_transfer_visitor visit) {
  for (int64_t n = 0; n < state->patch_count; ++n) {
    state->patches[n].deliveries = state->next_delivery;
    USLIP_TRY(uslip_plan_patch(context, state->gather, &state->patches[n], visit, state));
  }
  return USLIP_OK;
}

static uslip_status prepare_requests(uslip_context* context, uslip_pool* pool, fetch* state) {
  const int peers = state->gather->domain->processes.count;
  state->asking = uslip_pool_take_zeroed(context, pool, 4 * peers, sizeof(uslip_parcel));
  USLIP_NEED(state->asking);
  state->asked = state->asking + peers;
  state->replying = state->asked + peers;
  state->replied = state->replying + peers;
  USLIP_TRY(visit_all(context, state, count_request));
  for (int peer = 0; peer < peers; ++peer) {
    double* values = uslip_pool_take(context, pool, state->asking[peer].count, sizeof(double));
    USLIP_NEED(values);
    state->asking[peer] = (uslip_parcel){values, 0};
  }
  state->next_delivery = uslip_pool_take(context, pool, state->remote_count, sizeof(double*));
  USLIP_NEED(state->next_delivery);
  return visit_all(context, state, write_request);
}

static uslip_status prepare_replies(uslip_context* context, uslip_pool* pool, fetch* state) {
  for (int peer = 0; peer < state->gather->domain->processes.count; ++peer) {
    const double* end = state->asked[peer].values + state->asked[peer].count;
    uslip_parcel* parcel = &state->replying[peer];
    uslip_transfer transfer;
    for (const double* next = state->asked[peer].values; next < end;) {
      next = read_request(next, &transfer);
      parcel->count += state->components * uslip_transfer_places(&transfer);
    }
    double* reply = parcel->values = uslip_pool_take(context, pool, parcel->count, sizeof(double));
    USLIP_NEED(reply);
    for (const double* next = state->asked[peer].values; next < end;) {
      next = read_request(next, &transfer);
      reply = uslip_pack_transfer(state->gather, &transfer, reply);
    }
  }
  return USLIP_OK;
}

uslip_status uslip_fetch_patches(uslip_context* context, uslip_pool* pool,
                                 const uslip_gather* gather, uslip_patch* patches, int64_t count) {
  const uslip_processes* processes = &gather->domain->processes;
  if (processes->count == 1) {
    return USLIP_OK;
  }
  fetch state = {.gather = gather, .patches = patches, .patch_count = count};
  for (int f = 0; f < gather->field_count; ++f) {
    state.components += gather->fields[f].components;
  }
  USLIP_TRY(uslip_agree(context, processes, prepare_requests(context, pool, &state)));
  USLIP_TRY(uslip_exchange_parcels(context, pool, processes, state.asking, state.asked));
  USLIP_TRY(uslip_agree(context, processes, prepare_replies(context, pool, &state)));
  USLIP_TRY(uslip_exchange_parcels(context, pool, processes, state.replying, state.replied));
  return uslip_agree(context, processes, visit_all(context, &state, note_delivery));
}
