/* The three steps from Sigma to its error. */
#ifndef USLIP_SLIPPAGE_ERROR_STEPS_H
#define USLIP_SLIPPAGE_ERROR_STEPS_H

#include "slippage/physics.h"

/* The first is the rate's formula with one more input. It puts out the length of the difference
 * between its own rate and that input. */
enum {
  USLIP_IN_SIGMA = USLIP_IN_NON_IDEAL + 1,
  USLIP_OUT_DISAGREEMENT = USLIP_SIGMA_MAGNITUDE
};

USLIP_DECLARE_VARIANTS(uslip_row_kernel, uslip_disagreement_row);

/* The second is a formula's `compute_piece`. It gives the root mean square of the finite values
 * among each sample's 3 x 3 x 3 neighbours, times the double that the parameters point to. */
enum {
  USLIP_IN_DISAGREEMENT = USLIP_IN_OWN,
  USLIP_OUT_ERROR = 0
};

typedef uslip_status uslip_piece_kernel(uslip_context* context, uslip_pool* scratch,
                                        const uslip_job* job, uslip_tally* tally);
USLIP_DECLARE_VARIANTS(uslip_piece_kernel, uslip_pool_disagreement);

/* The third works on one block, sample by sample. */
typedef struct {
  uslip_input sigma;
  uslip_input magnitude; /* may be absent */
  uslip_output error;
  uslip_output significant;
} uslip_verdict_arrays;

/* Returns how many of the samples have a finite Sigma but no error. */
typedef int64_t uslip_verdict_kernel(const uslip_verdict_arrays* arrays, uslip_range samples);
USLIP_DECLARE_VARIANTS(uslip_verdict_kernel, uslip_keep_significant);

#endif
