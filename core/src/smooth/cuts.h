/* Cutting this process's blocks into windows, each with a patch of all that its Gaussians reach. */
#ifndef USLIP_SMOOTH_CUTS_H
#define USLIP_SMOOTH_CUTS_H

#include "halo/halo.h"
#include "smooth/pass.h"

/* Triples follow the block's axes. */
typedef struct {
  uslip_range window[3]; /* in the block's indices */
  int64_t origin[3];     /* the block's index of the patch's first sample */
  int64_t cycle[3];      /* the samples after which an axis is back at the same place, or 0 */
} uslip_cut;

typedef struct {
  int64_t count;
  uslip_cut* cuts;
  uslip_patch* patches;
} uslip_cuts;

uslip_status uslip_cut_for_pass(uslip_context* context, uslip_pool* pool,
                                const uslip_smoothing_pass* pass, uslip_cuts* all);

#endif
