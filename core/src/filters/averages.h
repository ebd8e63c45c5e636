/* Cell Data to Point Data treats each block, and each end of a period, on its own. So the copies of
 * a point differ, until they are joined. */
#ifndef USLIP_FILTERS_AVERAGES_H
#define USLIP_FILTERS_AVERAGES_H

#include "filters/grids.h"
#include "halo/shared_faces.h"

/* Collective among the domain's processes, as are all of these. Decides whether the grids have such
 * copies, and joins those of the field. */
uslip_status uslip_join_field(uslip_context* context, uslip_grids* grids);

/* If they have, replaces the items of a borrowed array, which may be absent. */
uslip_status uslip_join_array(uslip_context* context, uslip_grids* grids, int components,
                              uslip_input* arrays);

/* The same for an array that is only sampled, and so need not be periodic. */
uslip_status uslip_join_sampled_array(uslip_context* context, uslip_grids* grids, int components,
                                      uslip_input* arrays);

#endif
