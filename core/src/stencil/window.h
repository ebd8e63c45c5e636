/* Computing a formula in one window of a lent domain, so that no process need keep its results. */
#ifndef USLIP_STENCIL_WINDOW_H
#define USLIP_STENCIL_WINDOW_H

#include "domain/domain.h"
#include "stencil/formula.h"

/* Collective. Whether a window gets the results that the whole domain does. It does if all samples
 * around each block are other blocks' own, and none is masked or singular. A window that `reaches`
 * goes one sample beyond its block. */
uslip_status uslip_suits_windows(uslip_context* context, const uslip_domain* domain, bool reaches,
                                 bool* suits);

/* For a formula of B with one result, which is written first index fastest. */
uslip_status uslip_run_formula_in_window(uslip_context* context, const uslip_domain* domain,
                                         const uslip_formula* formula, int64_t block,
                                         const uslip_range window[3], uslip_output result);

#endif
