/* A field that does not vary along a periodic axis, as at the start of many runs, cannot show
 * whether the last plane repeats the first. A velocity, a non-ideal term or a resistivity beside it
 * may. */
#ifndef USLIP_FILTERS_OTHER_PERIODS_H
#define USLIP_FILTERS_OTHER_PERIODS_H

#include "filters/grids.h"

/* Collective. Puts such periods on the grids' record, where `given` asks for one to be found. If
 * any has `changed`, the domain must be made again. */
uslip_status uslip_take_periods_from_other_vectors(uslip_run* run,
                                                   const uslip_domain_options* given,
                                                   uslip_grids* grids, bool* changed);

#endif
