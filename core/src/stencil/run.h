/* Computing a formula over a whole domain. */
#ifndef USLIP_STENCIL_RUN_H
#define USLIP_STENCIL_RUN_H

#include "stencil/arrays.h"

/* Collective. `undefined` receives the sum of what the formula counted on this process. */
uslip_status uslip_run_formula(uslip_context* context, const uslip_domain* domain,
                               const uslip_formula* formula, const uslip_array_lists* arrays,
                               int64_t* undefined);

#endif
