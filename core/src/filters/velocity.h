/* The velocity beside B, for the filters that compare a series with ideal motion. */
#ifndef USLIP_FILTERS_VELOCITY_H
#define USLIP_FILTERS_VELOCITY_H

#include "filters/grids.h"

/* The array that Velocity chooses, or else the one that must be meant. With PlasmaAtRest, or on a
 * process with no grid, the name is empty. */
uslip_status uslip_choose_velocity(const uslip_run* run, const uslip_dataset* data,
                                   uslip_choice* velocity);

/* As uslip_borrow_array, for that array. */
uslip_status uslip_borrow_velocity(const uslip_run* run, uslip_grids* grids, uslip_input** arrays);

#endif
