/* Each pattern takes one exchange for each digit of the number of processes, in base RADIX. In it a
 * process sends to those that lie 1 to RADIX - 1 strides ahead, and the stride grows by RADIX. */
#include "base/messages.h"

#include <math.h>

enum {
  RADIX = 4
};

static void clear_routes(const uslip_processes* processes, uslip_routes* routes, void* unused) {
  for (int peer = 0; peer < processes->count; ++peer) {
    uslip_route(routes, peer, unused, 0, unused, 0);
  }
}

/* The process that lies so far round the ring of all, either way. */
static int peer_at(const uslip_processes* processes, int distance) {
  return (processes->rank + distance + processes->count) % processes->count;
}

static void send_to(uslip_routes* routes, int peer, const void* data, int64_t bytes) {
  routes->send[peer] = data;
  routes->send_bytes[peer] = bytes;
}

static void receive_from(uslip_routes* routes, int peer, void* data, int64_t bytes) {
  routes->receive[peer] = data;
  routes->receive_bytes[peer] = bytes;
}

double uslip_combine(const uslip_processes* processes, double value,
                     double (*operation)(double, double)) {
  uslip_routes routes;
  for (int stride = 1; stride < processes->count; stride *= RADIX) {
    double received[RADIX];
    int digits = 1;
    clear_routes(processes, &routes, &value);
    for (; digits < RADIX && digits * stride < processes->count; ++digits) {
      send_to(&routes, peer_at(processes, digits * stride), &value, sizeof value);
      receive_from(&routes, peer_at(processes, -digits * stride), &received[digits], sizeof value);
    }
    uslip_exchange(processes, &routes);
    for (int digit = 1; digit < digits; ++digit) {
      value = operation(value, received[digit]);
    }
  }
  return value;
}

void uslip_broadcast(const uslip_processes* processes, int source, void* data, int64_t bytes) {
  uslip_routes routes;
  for (int stride = 1; stride < processes->count && bytes > 0; stride *= RADIX) {
    const int place = peer_at(processes, -source); /* those below the stride have the data */
    clear_routes(processes, &routes, data);
    for (int digit = 1; digit < RADIX; ++digit) {
      if (place < stride && place + digit * stride < processes->count) {
        send_to(&routes, peer_at(processes, digit * stride), data, bytes);
      } else if (place / stride == digit) {
        receive_from(&routes, peer_at(processes, -digit * stride), data, bytes);
      }
    }
    uslip_exchange(processes, &routes);
  }
}

bool uslip_share_first(const uslip_processes* processes, bool holds, void* data, int64_t bytes) {
  const double first = uslip_combine(processes, holds ? (double)processes->rank : INFINITY, fmin);
  if (isfinite(first)) {
    uslip_broadcast(processes, (int)first, data, bytes);
  }
  return isfinite(first);
}

/* On the way to the first process, each run of RADIX strides hands what it has to its own first.
 * Gives how many processes hand something to this one, which lie 1, 2, ... strides ahead. */
static int count_givers(const uslip_processes* processes, int stride) {
  const int ahead = (processes->count - 1 - processes->rank) / stride;
  return processes->rank % (RADIX * stride) != 0 ? 0 : ahead < RADIX ? ahead : RADIX - 1;
}

static void hand_on(const uslip_processes* processes, int stride, uslip_routes* routes,
                    const void* data, int64_t bytes) {
  const int place = processes->rank % (RADIX * stride);
  if (place > 0 && place % stride == 0) {
    send_to(routes, processes->rank - place, data, bytes);
  }
  uslip_exchange(processes, routes);
}

double uslip_sum_of_all(const uslip_processes* processes, double value) {
  uslip_routes routes;
  for (int stride = 1; stride < processes->count; stride *= RADIX) {
    double received[RADIX];
    const int givers = count_givers(processes, stride);
    clear_routes(processes, &routes, &value);
    for (int n = 1; n <= givers; ++n) {
      receive_from(&routes, processes->rank + n * stride, &received[n], sizeof value);
    }
    hand_on(processes, stride, &routes, &value, sizeof value);
    for (int n = 1; n <= givers; ++n) {
      value += received[n];
    }
  }
  uslip_broadcast(processes, 0, &value, sizeof value);
  return value;
}

static int64_t start_of(const uslip_processes* processes, const int64_t* starts, int process) {
  process = process < processes->count ? process : processes->count;
  return starts ? starts[process] : process;
}

void uslip_complete(const uslip_processes* processes, const int64_t* starts, int64_t item_bytes,
                    void* items) {
  uslip_routes routes;
  for (int stride = 1; stride < processes->count; stride *= RADIX) {
    int64_t at[RADIX + 1];
    for (int n = 0; n <= RADIX; ++n) {
      at[n] = item_bytes * start_of(processes, starts, processes->rank + n * stride);
    }
    clear_routes(processes, &routes, items);
    for (int n = 1; n <= count_givers(processes, stride); ++n) {
      receive_from(&routes, processes->rank + n * stride, (char*)items + at[n], at[n + 1] - at[n]);
    }
    hand_on(processes, stride, &routes, (char*)items + at[0], at[1] - at[0]);
  }
  uslip_broadcast(processes, 0, items, item_bytes * start_of(processes, starts, processes->count));
}

typedef struct {
  int64_t distance; /* from the process that it comes from to the one that it is for */
  int64_t value;
} notice;

/* Each notice goes as many strides now as its distance's digit says. No two of them on one process
 * have the same distance. */
static void pass_on(const uslip_processes* processes, int stride, int64_t* by_distance) {
  uslip_routes routes;
  notice sent[USLIP_MOST_PROCESSES];
  notice received[USLIP_MOST_PROCESSES];
  int64_t sent_count[RADIX] = {0};
  int64_t received_count[RADIX] = {0};
  notice* out = sent;
  clear_routes(processes, &routes, by_distance);
  for (int digit = 1; digit < RADIX && digit * stride < processes->count; ++digit) {
    for (int n = 0; n < processes->count; ++n) {
      if (by_distance[n] != 0 && n / stride % RADIX == digit) {
        *out++ = (notice){n, by_distance[n]};
        by_distance[n] = 0;
        ++sent_count[digit];
      }
    }
    send_to(&routes, peer_at(processes, digit * stride), &sent_count[digit], sizeof(int64_t));
    receive_from(&routes, peer_at(processes, -digit * stride), &received_count[digit],
                 sizeof(int64_t));
  }
  uslip_exchange(processes, &routes);
  out = sent;
  notice* in = received;
  for (int digit = 1; digit < RADIX && digit * stride < processes->count; ++digit) {
    send_to(&routes, peer_at(processes, digit * stride), out,
            sent_count[digit] * (int64_t)sizeof *out);
    receive_from(&routes, peer_at(processes, -digit * stride), in,
                 received_count[digit] * (int64_t)sizeof *in);
    out += sent_count[digit];
    in += received_count[digit];
  }
  uslip_exchange(processes, &routes);
  while (in > received) {
    --in;
    by_distance[in->distance] = in->value;
  }
}

/* Bruck's method, without the zeros. */
void uslip_notify(const uslip_processes* processes, int64_t* items) {
  int64_t by_distance[USLIP_MOST_PROCESSES];
  for (int n = 0; n < processes->count; ++n) {
    by_distance[n] = items[peer_at(processes, n)];
  }
  for (int stride = 1; stride < processes->count; stride *= RADIX) {
    pass_on(processes, stride, by_distance);
  }
  for (int n = 0; n < processes->count; ++n) {
    items[peer_at(processes, -n)] = by_distance[n];
  }
}
