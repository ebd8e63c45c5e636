/* What is said of a measured rate as a whole: its fit, its error, and where it is undefined. */
#ifndef USLIP_MEASURED_FIT_H
#define USLIP_MEASURED_FIT_H

#include "measured/measuring.h"

/* Collective. `resistive` is the rate for a resistivity of 1. `advected` is null, or the part of
 * (d2B/dt2)_perp / |B| that the flow causes, which two snapshots alone cannot show. */
uslip_status uslip_fit_measurement(uslip_context* context, uslip_measuring* job,
                                   const uslip_input* resistive, const uslip_input* advected,
                                   uslip_measurement* measurement);

#endif
