/* Whether a rate that lines are about to integrate can be trusted to belong to the field. */
#ifndef USLIP_FILTERS_RATE_CHECK_H
#define USLIP_FILTERS_RATE_CHECK_H

#include "filters/grids.h"

/* For grids that hold the whole domain. Warns if the rate has lost its units, or if it
 * is not perpendicular to the field, as every slippage rate is. */
uslip_status uslip_check_rate(const uslip_run* run, uslip_grids* grids, const char* name);

/* Collective. Warns if USlip was given another field than this filter has. Otherwise the record
 * takes this one's name. */
void uslip_check_field_of_rate(const uslip_run* run, const uslip_grid_settings* settings,
                               uslip_grids* grids);

#endif
