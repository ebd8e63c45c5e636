/* The velocity beside B, for the filters that compare a series with ideal motion. */
#ifndef USLIP_FILTERS_VELOCITY_H
#define USLIP_FILTERS_VELOCITY_H

#include "filters/grids.h"

/* The array that Velocity chooses, or else the one that must be meant. With PlasmaAtRest, or on a
 * process with no grid, the name is empty. */
uslip_status uslip_choose_velocity(const uslip_run* run, const uslip_dataset* data,
                                   uslip_choice* velocity);

/* Collective. The same, but every process gets the name. */
uslip_status uslip_share_velocity(uslip_run* run, const uslip_dataset* data,
                                  uslip_choice* velocity);

/* Collective. Warns if a step upstream has put the velocity's cells in the wrong places, unless
 * that is said of B. The velocity may be the grids' own field. */
void uslip_warn_of_velocity_samples(const uslip_run* run, const uslip_grids* grids,
                                    const uslip_choice* velocity);

/* As uslip_borrow_array, for that array. */
uslip_status uslip_borrow_velocity(const uslip_run* run, uslip_grids* grids, uslip_input** arrays);

#endif
