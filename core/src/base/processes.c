#include "base/processes.h"

#include "base/status.h"
#include "base/values.h"

#include <math.h>
#include <string.h>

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

void uslip_number_items(const uslip_processes* processes, int64_t count, int64_t* starts) {
  starts[0] = 0;
  starts[processes->rank + 1] = count;
  uslip_complete(processes, NULL, sizeof count, starts + 1);
  for (int peer = 0; peer < processes->count; ++peer) {
    starts[peer + 1] += starts[peer];
  }
}

double uslip_largest_of_all(const uslip_processes* processes, double value) {
  return uslip_combine(processes, value + 0, fmax); /* the sum is never -0, which might lose to 0 */
}

double uslip_least_of_all(const uslip_processes* processes, double value) {
  return uslip_combine(processes, value + 0, fmin);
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

uslip_status uslip_unite(uslip_context* context, uslip_pool* pool, const uslip_processes* processes,
                         int64_t item_bytes, void** items, int64_t* count) {
  if (processes->count <= 1) {
    return USLIP_OK;
  }
  int64_t starts[USLIP_MOST_PROCESSES + 1];
  uslip_number_items(processes, *count, starts);
  char* all = uslip_pool_take(context, pool, starts[processes->count], item_bytes);
  USLIP_TRY(uslip_agree(context, processes, all ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  if (*count > 0) {
    memcpy(all + starts[processes->rank] * item_bytes, *items, *count * item_bytes);
  }
  uslip_complete(processes, starts, item_bytes, all);
  *items = all;
  *count = starts[processes->count];
  return USLIP_OK;
}
