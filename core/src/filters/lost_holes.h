/* Signs that samples which are not data have lost what marked them, and now pass for data. */
#ifndef USLIP_FILTERS_LOST_HOLES_H
#define USLIP_FILTERS_LOST_HOLES_H

#include "filters/grids.h"

/* Collective. It looks at the field, and at the velocity if the filter has one. */
uslip_status uslip_warn_of_lost_holes(uslip_run* run, const uslip_dataset* data,
                                      uslip_grids* grids);

#endif
