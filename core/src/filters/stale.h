/* The results of an earlier USlip, which no longer belong beside a new rate or a changed field.
 * Downstream they would be taken for current, and given the present units. */
#ifndef USLIP_FILTERS_STALE_H
#define USLIP_FILTERS_STALE_H

#include "filters/grids.h"

#define USLIP_ERROR_ARRAY "SigmaError"
#define USLIP_SIGNIFICANT_ARRAY "SigmaSignificantMagnitude"
#define USLIP_MEASURED_ARRAY "SigmaMeasured"
#define USLIP_MEASURED_MAGNITUDE_ARRAY "SigmaMeasuredMagnitude"

/* Has the first output drop them. It keeps those that it has replaced, and the inputs that the
 * grids' record names. */
uslip_status uslip_remove_stale_results(uslip_run* run, const uslip_grids* grids);

/* The same for a changed field, so the measured rate goes too. Sets `removed` if there were any. */
uslip_status uslip_remove_all_rates(uslip_run* run, const uslip_grids* grids, bool* removed);

/* Has the copy of some seeds drop the results of an earlier map that it has not replaced. */
uslip_status uslip_remove_stale_map(uslip_run* run, const uslip_leaf* seeds, uslip_leaf* copy);

#endif
