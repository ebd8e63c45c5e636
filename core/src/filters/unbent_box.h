/* Some codes write r, theta and phi as x, y and z, and number the components. Such a file looks
 * like a Cartesian box, but its field has no divergence only when read in the right coordinates. */
#ifndef USLIP_FILTERS_UNBENT_BOX_H
#define USLIP_FILTERS_UNBENT_BOX_H

#include "filters/grids.h"

/* Collective. Spherical or cylindrical if the field clearly says so, and otherwise Cartesian. */
uslip_geometry uslip_likely_geometry(const uslip_grids* grids);

#endif
