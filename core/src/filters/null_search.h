/* Finding the nulls of grids that are whole (gather.h). The first process gets them all. */
#ifndef USLIP_FILTERS_NULL_SEARCH_H
#define USLIP_FILTERS_NULL_SEARCH_H

#include "filters/grids.h"
#include "uslip/nulls.h"

/* All zeros is empty. */
typedef struct {
  bool is_plane;
  uslip_null_list in_space; /* unless it is a plane */
  double* cell_widths;      /* of those */
  uslip_plane_null_list in_plane;
} uslip_found_nulls;

/* Collective. Warns of the cells that could not be searched. Release the nulls whatever the status.
 */
uslip_status uslip_search_for_nulls(uslip_run* run, const uslip_grids* whole,
                                    uslip_found_nulls* found);
void uslip_release_nulls(uslip_found_nulls* found);

#endif
