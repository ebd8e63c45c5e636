/* An error for the slippage rate, and the part of the rate that stands above it. */
#ifndef USLIP_ERROR_H
#define USLIP_ERROR_H

#include "uslip/slippage.h"

USLIP_BEGIN_C

enum {
  USLIP_SIGNIFICANCE = 3 /* a rate is significant if it exceeds this many times its error */
};

/* One block's results. Both are needed, and both are NaN where Sigma is. */
typedef struct {
  uslip_output error; /* an estimate of the length of Sigma's error, in the units of Sigma */
  uslip_output significant_magnitude; /* |Sigma| where that is significant, and otherwise 0 */
} uslip_error_arrays;

/* Compares Sigma with the rate from a scheme of another order, around each sample. `options` and
 * `arrays` are as uslip_compute_slippage left them, and their results must include Sigma. `errors`
 * has one item per block.
 *
 * `unknown`, unless null, receives the number of this process's samples that have a finite Sigma
 * but no error, because the other scheme reaches bad data. They are not significant. */
USLIP_API uslip_status uslip_estimate_slippage_error(
    uslip_context* context, const uslip_domain* domain, const uslip_slippage_options* options,
    const uslip_slippage_arrays* arrays, const uslip_error_arrays* errors, int64_t* unknown);

USLIP_END_C

#endif
