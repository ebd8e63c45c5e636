/* The slippage rate, with the reason for every result that is NaN or infinite. */
#ifndef USLIP_UNDEFINED_H
#define USLIP_UNDEFINED_H

#include "uslip/slippage.h"

USLIP_BEGIN_C

typedef enum {
  USLIP_CAUSE_HOLE = 0,       /* the sample is masked, and no block has data there */
  USLIP_CAUSE_BAD_INPUT = 1,  /* an input is NaN or infinite at the sample */
  USLIP_CAUSE_NEAR_GAP = 2,   /* a stencil reaches a sample of those two kinds */
  USLIP_CAUSE_ZERO_FIELD = 3, /* B is zero at the sample, or where a stencil reaches */
  USLIP_CAUSE_NO_FORCE = 4,   /* without a Lorentz force, the two omegas have no meaning */
  USLIP_CAUSE_POLAR_AXIS = 5, /* the published scheme is singular there */
  USLIP_CAUSE_OVERFLOW = 6,   /* a result is too large for its precision */
  USLIP_CAUSE_SINGULAR = 7,   /* a cell has no volume, or the inputs span too many decades */
  USLIP_CAUSE_COUNT = 8
} uslip_cause;

/* As uslip_compute_slippage. Each of this process's samples at which any wanted result is not
 * finite is counted once, under its cause. */
USLIP_API uslip_status uslip_compute_slippage_with_causes(uslip_context* context,
                                                          const uslip_domain* domain,
                                                          const uslip_slippage_options* options,
                                                          const uslip_slippage_arrays* arrays,
                                                          int64_t counts[USLIP_CAUSE_COUNT]);

USLIP_END_C

#endif
