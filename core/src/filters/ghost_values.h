/* Ghosts and covered cells may hold anything, but a filter downstream may average them into their
 * neighbours. So an output gives them the values of the blocks that own their places. */
#ifndef USLIP_FILTERS_GHOST_VALUES_H
#define USLIP_FILTERS_GHOST_VALUES_H

#include "filters/grids.h"

/* Collective. For the field and the arrays that the record names, in the first output. */
uslip_status uslip_mend_ghost_values(uslip_run* run, uslip_grids* grids);

#endif
