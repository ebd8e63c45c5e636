#include "base/processes.h"

#include "base/status.h"
#include "base/values.h"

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

uslip_status uslip_check_processes(uslip_context* context, uslip_processes* processes) {
  processes->count = (int)uslip_max(processes->count, 1);
  if (processes->count > USLIP_MOST_PROCESSES || processes->rank < 0 ||
      processes->rank >= processes->count || (processes->count > 1 && !processes->exchange)) {
    return USLIP_FAIL(
        context, USLIP_BAD_INPUT,
        "Process %d of %d cannot take part. Use at most %d, and give them an exchange "
        "function.",
        processes->rank, processes->count, USLIP_MOST_PROCESSES);
  }
  return USLIP_OK;
}

void uslip_collect(const uslip_processes* processes, double value, double* values) {
  values[processes->rank] = value;
  if (processes->count <= 1) {
    return;
  }
  routes table;
  for (int peer = 0; peer < processes->count; ++peer) {
    route(&table, peer, &value, sizeof value, &values[peer], sizeof value);
  }
  exchange(processes, &table);
}

/* In the order of the ranks, so that every process gets the same bits. */
static double combine(const uslip_processes* processes, double value,
                      double (*operation)(double, double)) {
  if (processes->count <= 1) {
    return value;
  }
  double values[USLIP_MOST_PROCESSES] = {0};
  uslip_collect(processes, value, values);
  double result = values[0];
  for (int peer = 1; peer < processes->count; ++peer) {
    result = operation(result, values[peer]);
  }
  return result;
}

static double add(double a, double b) {
  return a + b;
}

double uslip_largest_of_all(const uslip_processes* processes, double value) {
  return combine(processes, value, fmax);
}

double uslip_sum_of_all(const uslip_processes* processes, double value) {
  return combine(processes, value, add);
}

void uslip_broadcast(const uslip_processes* processes, int source, void* data, int64_t bytes) {
  if (processes->count <= 1) {
    return;
  }
  routes table;
  const bool sends = processes->rank == source;
  for (int peer = 0; peer < processes->count; ++peer) {
    route(&table, peer, data, sends && peer != source ? bytes : 0, data,
          !sends && peer == source ? bytes : 0);
  }
  exchange(processes, &table);
}

bool uslip_share_first(const uslip_processes* processes, bool holds, void* data, int64_t bytes) {
  const double first = combine(processes, holds ? (double)processes->rank : INFINITY, fmin);
  if (isfinite(first)) {
    uslip_broadcast(processes, (int)first, data, bytes);
  }
  return isfinite(first);
}

uslip_status uslip_first_failure(uslip_context* context, const uslip_processes* processes,
                                 uslip_status status) {
  const bool failed = status != USLIP_OK;
  if (uslip_share_first(processes, failed, &status, sizeof status)) {
    uslip_share_first(processes, failed, context->message, USLIP_MESSAGE_SIZE);
  }
  return status;
}

/* The bytes of this process's run of items that lie in another run: how many, and from where. */
static int64_t overlap(const int64_t own[2], const int64_t other[2], int64_t item_bytes,
                       int64_t* offset) {
  const int64_t first = uslip_max(own[0], other[0]);
  const int64_t count = uslip_max(0, uslip_min(own[1], other[1]) - first);
  *offset = count > 0 ? (first - own[0]) * item_bytes : 0;
  return count * item_bytes;
}

void uslip_redistribute(const uslip_processes* processes, int64_t item_bytes,
                        const int64_t* old_starts, const void* old_items, const int64_t* new_starts,
                        void* new_items) {
  routes table;
  const int rank = processes->rank;
  for (int peer = 0; peer < processes->count; ++peer) {
    int64_t from = 0;
    int64_t to = 0;
    const int64_t sent = overlap(old_starts + rank, new_starts + peer, item_bytes, &from);
    const int64_t received = overlap(new_starts + rank, old_starts + peer, item_bytes, &to);
    route(&table, peer, (const char*)old_items + from, sent, (char*)new_items + to, received);
  }
  exchange(processes, &table);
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
