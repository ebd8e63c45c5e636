/* Threads that stand in for the ranks of an MPI job. Where real ranks would wait for ever, because
 * one has returned or expects a message of another size, the test fails at once. */
#ifndef USLIP_TESTS_RANKS_H
#define USLIP_TESTS_RANKS_H

#include "support/faults.h"
#include "uslip/domain.h"

enum {
  MOST_RANKS = 512
};

/* Runs on every rank at once, with one `data` for all. It must not use cmocka's checks. */
typedef uslip_status (*rank_job)(uslip_context* context, uslip_processes processes, void* data);

/* Returns the status, and puts the message in `context`. All ranks must give the same two. */
uslip_status run_on_ranks(uslip_context* context, int count, rank_job job, void* data);

/* As check_survives_faults, with each fault on one rank at a time. All ranks must report it. */
void check_ranks_survive_faults(int count, rank_job job, void* data);

#endif
