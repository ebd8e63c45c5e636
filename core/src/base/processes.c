#include "base/processes.h"

#include "base/status.h"

#include <math.h>

typedef struct {
  const void* send[USLIP_MOST_PROCESSES];
  int64_t send_bytes[USLIP_MOST_PROCESSES];
  void* receive[USLIP_MOST_PROCESSES];
  int64_t receive_bytes[USLIP_MOST_PROCESSES];
} routes;

static void route(routes* table, int peer, const void* send, int64_t send_bytes, void* receive,
                  int64_t receive_bytes) {
  table->send[peer] = send;
  table->send_bytes[peer] = send_bytes;
  table->receive[peer] = receive;
  table->receive_bytes[peer] = receive_bytes;
}

static void exchange(const uslip_processes* processes, const routes* table) {
  processes->exchange(processes->data, table->send, table->send_bytes, table->receive,
                      table->receive_bytes);
}

double uslip_largest_of_all(const uslip_processes* processes, double value) {
  if (processes->count <= 1) {
    return value;
  }
  routes table;
  double values[USLIP_MOST_PROCESSES] = {0};
  for (int peer = 0; peer < processes->count; ++peer) {
    route(&table, peer, &value, sizeof value, &values[peer], sizeof value);
  }
  exchange(processes, &table);
  double largest = value;
  for (int peer = 0; peer < processes->count; ++peer) {
    largest = fmax(largest, values[peer]);
  }
  return largest;
}

static uslip_status share_failure(uslip_context* context, const uslip_processes* processes,
                                  int speaker, uslip_status status) {
  routes table;
  const bool speaks = processes->rank == speaker;
  for (int peer = 0; peer < processes->count; ++peer) {
    route(&table, peer, context->message, speaks && peer != speaker ? USLIP_MESSAGE_SIZE : 0,
          context->message, !speaks && peer == speaker ? USLIP_MESSAGE_SIZE : 0);
  }
  exchange(processes, &table);
  return (uslip_status)uslip_largest_of_all(processes, speaks ? status : USLIP_OK);
}

uslip_status uslip_first_failure(uslip_context* context, const uslip_processes* processes,
                                 uslip_status status) {
  if (processes->count <= 1) {
    return status;
  }
  const int offer = status == USLIP_OK ? processes->count : processes->rank;
  const int speaker = (int)-uslip_largest_of_all(processes, -offer);
  return speaker == processes->count ? status : share_failure(context, processes, speaker, status);
}

static uslip_status make_room(uslip_context* context, uslip_pool* pool, int count,
                              uslip_parcel* incoming) {
  for (int peer = 0; peer < count; ++peer) {
    incoming[peer].values = uslip_pool_take(context, pool, incoming[peer].count, sizeof(double));
    USLIP_NEED(incoming[peer].values);
  }
  return USLIP_OK;
}

uslip_status uslip_exchange_parcels(uslip_context* context, uslip_pool* pool,
                                    const uslip_processes* processes, const uslip_parcel* outgoing,
                                    uslip_parcel* incoming) {
  if (processes->count <= 1) {
    incoming[0] = outgoing[0];
    return USLIP_OK;
  }
  routes table;
  for (int peer = 0; peer < processes->count; ++peer) {
    route(&table, peer, &outgoing[peer].count, sizeof(int64_t), &incoming[peer].count,
          sizeof(int64_t));
  }
  exchange(processes, &table);
  USLIP_TRY(uslip_agree(context, processes, make_room(context, pool, processes->count, incoming)));
  for (int peer = 0; peer < processes->count; ++peer) {
    route(&table, peer, outgoing[peer].values, outgoing[peer].count * (int64_t)sizeof(double),
          incoming[peer].values, incoming[peer].count * (int64_t)sizeof(double));
  }
  exchange(processes, &table);
  return USLIP_OK;
}
