/* Beside a wall or a hole, smoothing bends the field. Two schemes agree on the false rate that this
 * gives, so Smooth Field tells USlip its length, and USlip allows for it in the error. */
#ifndef USLIP_FILTERS_SMOOTHING_BIAS_H
#define USLIP_FILTERS_SMOOTHING_BIAS_H

#include "filters/grids.h"
#include "uslip/error.h"

/* Collective. Adds a length to any with which the input was smoothed, in the output's field data.
 */
uslip_status uslip_record_smoothing(uslip_run* run, const uslip_grids* grids, double length);

/* Collective. */
void uslip_warn_of_smoothed_seams(const uslip_run* run, const uslip_grids* grids);

/* Collective. If the input was smoothed, the whole rate near walls and holes counts as error. Both
 * lists have one item per block. */
uslip_status uslip_allow_for_smoothing(uslip_run* run, const uslip_grids* grids,
                                       const uslip_slippage_arrays* rates,
                                       const uslip_error_arrays* errors);

#endif
