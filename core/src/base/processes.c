#include "base/processes.h"

#include "base/status.h"
#include "base/values.h"

#include <math.h>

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
  for (int peer = 0; peer < processes->count; ++peer) {
    values[peer] = value;
  }
  uslip_transpose(processes, values);
}

double uslip_largest_of_all(const uslip_processes* processes, double value) {
  return uslip_combine(processes, value + 0, fmax); /* the sum is never -0, which might lose to 0 */
}

/* In the order of the ranks, so that every process gets the same bits. */
double uslip_sum_of_all(const uslip_processes* processes, double value) {
  if (processes->count <= 1) {
    return value;
  }
  double values[USLIP_MOST_PROCESSES];
  uslip_collect(processes, value, values);
  double sum = 0;
  for (int peer = 0; peer < processes->count; ++peer) {
    sum += values[peer];
  }
  return sum;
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
  uslip_routes table;
  const int rank = processes->rank;
  for (int peer = 0; peer < processes->count; ++peer) {
    int64_t from = 0;
    int64_t to = 0;
    const int64_t sent = overlap(old_starts + rank, new_starts + peer, item_bytes, &from);
    const int64_t received = overlap(new_starts + rank, old_starts + peer, item_bytes, &to);
    uslip_route(&table, peer, (const char*)old_items + from, sent, (char*)new_items + to, received);
  }
  uslip_exchange(processes, &table);
}

/* By way of the first process, which spares each of the others a message from all. */
uslip_status uslip_unite(uslip_context* context, uslip_pool* pool, const uslip_processes* processes,
                         int64_t item_bytes, void** items, int64_t* count) {
  if (processes->count <= 1) {
    return USLIP_OK;
  }
  double counts[USLIP_MOST_PROCESSES];
  int64_t starts[USLIP_MOST_PROCESSES + 1] = {0};
  int64_t all_on_first[USLIP_MOST_PROCESSES + 1] = {0};
  uslip_collect(processes, (double)*count, counts);
  for (int peer = 0; peer < processes->count; ++peer) {
    starts[peer + 1] = starts[peer] + (int64_t)counts[peer];
  }
  const int64_t total = starts[processes->count];
  for (int peer = 0; peer < processes->count; ++peer) {
    all_on_first[peer + 1] = total;
  }
  void* all = uslip_pool_take(context, pool, total, item_bytes);
  USLIP_TRY(uslip_agree(context, processes, all ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  uslip_redistribute(processes, item_bytes, starts, *items, all_on_first, all);
  uslip_broadcast(processes, 0, all, total * item_bytes);
  *items = all;
  *count = total;
  return USLIP_OK;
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
  uslip_routes table;
  double counts[USLIP_MOST_PROCESSES];
  for (int peer = 0; peer < processes->count; ++peer) {
    counts[peer] = (double)outgoing[peer].count;
  }
  uslip_transpose(processes, counts);
  for (int peer = 0; peer < processes->count; ++peer) {
    incoming[peer].count = (int64_t)counts[peer];
  }
  USLIP_TRY(uslip_agree(context, processes, make_room(context, pool, processes->count, incoming)));
  for (int peer = 0; peer < processes->count; ++peer) {
    uslip_route(&table, peer, outgoing[peer].values, outgoing[peer].count * (int64_t)sizeof(double),
                incoming[peer].values, incoming[peer].count * (int64_t)sizeof(double));
  }
  uslip_exchange(processes, &table);
  return USLIP_OK;
}
