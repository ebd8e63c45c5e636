/* Collective steps, built on the caller's one exchange function. Every process must make the same
 * calls in the same order; for a process on its own they cost nothing. */
#ifndef USLIP_BASE_PROCESSES_H
#define USLIP_BASE_PROCESSES_H

#include "base/service.h"

/* Refuses a description that cannot work, and turns a count of 0 into 1. */
uslip_status uslip_check_processes(uslip_context* context, uslip_processes* processes);

double uslip_largest_of_all(const uslip_processes* processes, double value);
double uslip_least_of_all(const uslip_processes* processes, double value);

/* Numbers the items of all processes in the order of their ranks. Process p has those from
 * starts[p] to starts[p + 1] - 1. */
void uslip_number_items(const uslip_processes* processes, int64_t count, int64_t* starts);

/* Moves items from one such numbering to another, among several processes. */
void uslip_redistribute(const uslip_processes* processes, int64_t item_bytes,
                        const int64_t* old_starts, const void* old_items, const int64_t* new_starts,
                        void* new_items);

/* Replaces this process's items by those of all, in the order of their ranks. Fails on all or none.
 */
uslip_status uslip_unite(uslip_context* context, uslip_pool* pool, const uslip_processes* processes,
                         int64_t item_bytes, void** items, int64_t* count);

static inline bool uslip_any_process(const uslip_processes* processes, bool condition) {
  return uslip_largest_of_all(processes, condition) > 0 || condition; /* plain to an analyser */
}

/* Gives every process the status and message of the first that failed. Whatever might fail between
 * two collective steps must pass through this, or the others would wait for ever. */
static inline uslip_status uslip_agree(uslip_context* context, const uslip_processes* processes,
                                       uslip_status status) {
  const uslip_status first = uslip_first_failure(context, processes, status);
  return first != USLIP_OK ? first : status; /* the same thing, but plain to an analyser */
}

#endif
