/* Why results are not finite. */
#ifndef USLIP_SLIPPAGE_CAUSES_H
#define USLIP_SLIPPAGE_CAUSES_H

#include "stencil/arrays.h"
#include "uslip/undefined.h"

/* Collective: reads the finished results, and counts this process's samples by cause. */
uslip_status uslip_count_causes(uslip_context* context, uslip_pool* pool,
                                const uslip_domain* domain, const uslip_formula* formula,
                                const uslip_array_lists* arrays, int64_t counts[USLIP_CAUSE_COUNT]);

#endif
