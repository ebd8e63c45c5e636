/* What a process knows of the blocks of the others. Of each it knows the bounds. It has the grids
 * only of those that it has met, so that its work does not grow with the whole domain.
 *
 * It meets its neighbours when the domain is made, and any other when a search first reaches that
 * one's bounds. On a lent domain it then asks at once. On any other it cannot, so a search that may
 * go beyond the process's own blocks must be part of a step of uslip_explore. */
#ifndef USLIP_DOMAIN_DIRECTORY_H
#define USLIP_DOMAIN_DIRECTORY_H

#include "base/processes.h"
#include "domain/box_tree.h"

#include <stdatomic.h>

/* A gap of up to this many spacings, between blocks or across a periodic seam, is no wall. */
#define USLIP_WIDEST_GAP 1.5

enum {
  USLIP_ASKS_FOR_GRIDS = -1 /* the whole of a question to another process */
};

/* One process's blocks. */
typedef struct {
  uslip_box_tree blocks; /* with all that lies within the widest gap of each */
  uslip_parcel grids;    /* as they travel */
  atomic_bool is_wanted;
} uslip_holding;

struct uslip_directory {
  uslip_domain* domain;
  int64_t* first_blocks;   /* of each process, and then the number of blocks */
  uslip_holding* holdings; /* one per process */
  uslip_box_tree holders;  /* the bounds of those that have blocks */
};

/* What a mesh covers along an axis when it is shifted, with an allowance for rounding. */
static inline uslip_interval uslip_axis_covers(const uslip_domain* domain, const uslip_axis* axis,
                                               double shift) {
  if (domain->symmetric[axis->coordinate]) {
    return (uslip_interval){-INFINITY, INFINITY};
  }
  return (uslip_interval){axis->edges[0] + shift - axis->rounding,
                          axis->edges[1] + shift + axis->rounding};
}

/* Collective. The first step numbers the blocks, and makes room for their grids. The second follows
 * when the local grids are made. */
uslip_status uslip_number_blocks(uslip_context* context, uslip_domain* domain);
uslip_status uslip_share_bounds(uslip_context* context, uslip_domain* domain);

/* Null if the process has not been met, and cannot be met now. Safe to call from many threads,
 * unless the domain is lent. */
const uslip_box_tree* uslip_blocks_of(const uslip_domain* domain, int process);

/* Collective, though the step is not. Repeats the step until it has missed no process's blocks. So
 * the step must start afresh each time, and must not fail for lack of a block. */
uslip_status uslip_explore(uslip_context* context, const uslip_domain* domain, uslip_step step,
                           void* data);

/* Collective. Gets the grids of all processes that have been met again, after they have changed. */
uslip_status uslip_renew_grids(uslip_context* context, const uslip_domain* domain);

/* As a uslip_answerer whose data is the domain. */
int64_t uslip_answer_with_grids(void* domain, uslip_parcel question, double* answer);

#endif
