/* The words of USlip's one warning about results that are not finite. */
#ifndef USLIP_FILTERS_SLIPPAGE_WARNING_H
#define USLIP_FILTERS_SLIPPAGE_WARNING_H

#include "filters/grids.h"
#include "uslip/undefined.h"

/* Collective. The counts are this process's. Says nothing if all are zero on all. */
void uslip_warn_of_undefined_rates(const uslip_run* run, const uslip_grids* grids,
                                   const int64_t counts[USLIP_CAUSE_COUNT],
                                   int64_t in_ghost_layers);

#endif
