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

/* Item n has n places to go in all. It goes as many strides now as that number's digit says. */
static void pass_on(const uslip_processes* processes, int stride, double* items) {
  uslip_routes routes;
  double sent[USLIP_MOST_PROCESSES];
  double received[USLIP_MOST_PROCESSES];
  int numbers[USLIP_MOST_PROCESSES];
  int count = 0;
  clear_routes(processes, &routes, items);
  for (int digit = 1; digit < RADIX && digit * stride < processes->count; ++digit) {
    const int first = count;
    for (int n = 0; n < processes->count; ++n) {
      if (n / stride % RADIX == digit) {
        numbers[count] = n;
        sent[count++] = items[n];
      }
    }
    const int64_t bytes = (count - first) * (int64_t)sizeof *items;
    send_to(&routes, peer_at(processes, digit * stride), sent + first, bytes);
    receive_from(&routes, peer_at(processes, -digit * stride), received + first, bytes);
  }
  uslip_exchange(processes, &routes);
  for (int n = 0; n < count; ++n) {
    items[numbers[n]] = received[n];
  }
}

/* Bruck's method. */
void uslip_transpose(const uslip_processes* processes, double* items) {
  double by_distance[USLIP_MOST_PROCESSES];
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
