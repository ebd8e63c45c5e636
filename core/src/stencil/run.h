/* Computing a formula over a whole domain. */
#ifndef USLIP_STENCIL_RUN_H
#define USLIP_STENCIL_RUN_H

#include "stencil/arrays.h"

/* Collective. Masked samples are not used, and get the results of the block that has data there.
 * The tally is that of this process. */
uslip_status uslip_run_formula(uslip_context* context, const uslip_domain* domain,
                               const uslip_formula* formula, const uslip_array_lists* arrays,
                               uslip_tally* tally);

#endif
