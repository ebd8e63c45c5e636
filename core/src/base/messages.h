/* The patterns in which processes exchange messages. None has a process send to all the others: the
 * number of its messages grows only as the logarithm of the number of processes. */
#ifndef USLIP_BASE_MESSAGES_H
#define USLIP_BASE_MESSAGES_H

#include "uslip/domain.h"

enum {
  USLIP_MOST_PROCESSES = 4096 /* agreeing on a failure must not itself need an allocation */
};

typedef struct {
  double* values;
  int64_t count;
} uslip_parcel;

/* What one process sends to each other, and receives from it, in one exchange. */
typedef struct {
  const void* send[USLIP_MOST_PROCESSES];
  int64_t send_bytes[USLIP_MOST_PROCESSES];
  void* receive[USLIP_MOST_PROCESSES];
  int64_t receive_bytes[USLIP_MOST_PROCESSES];
} uslip_routes;

static inline void uslip_route(uslip_routes* routes, int peer, const void* send, int64_t send_bytes,
                               void* receive, int64_t receive_bytes) {
  routes->send[peer] = send;
  routes->send_bytes[peer] = send_bytes;
  routes->receive[peer] = receive;
  routes->receive_bytes[peer] = receive_bytes;
}

static inline void uslip_exchange(const uslip_processes* processes, const uslip_routes* routes) {
  processes->exchange(processes->data, routes->send, routes->send_bytes, routes->receive,
                      routes->receive_bytes);
}

/* Gives every process all the values combined. The operation must not mind their order, nor getting
 * one of them twice. */
double uslip_combine(const uslip_processes* processes, double value,
                     double (*operation)(double, double));

/* Copies one process's data to all the others. */
void uslip_broadcast(const uslip_processes* processes, int source, void* data, int64_t bytes);

/* The same, from the first process that `holds` any. False if none does. */
bool uslip_share_first(const uslip_processes* processes, bool holds, void* data, int64_t bytes);

/* Every process gets the same bits. */
double uslip_sum_of_all(const uslip_processes* processes, double value);

/* Process p has set the items from starts[p] to starts[p + 1] - 1 of a list, or only item p if
 * `starts` is null. This gives every process the whole list. */
void uslip_complete(const uslip_processes* processes, const int64_t* starts, int64_t item_bytes,
                    void* items);

/* Before, item p is this process's number for process p. Afterwards it is p's number for this one.
 * Zeros do not travel. */
void uslip_notify(const uslip_processes* processes, int64_t* items);

#endif
