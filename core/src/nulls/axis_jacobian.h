/* Central differences do not reach across the polar axis or the centre of a ball, and a cell's own
 * slopes are only first-order accurate. So a quadratic is fitted to B all around such a null. */
#ifndef USLIP_NULLS_AXIS_JACOBIAN_H
#define USLIP_NULLS_AXIS_JACOBIAN_H

#include "nulls/sightings.h"

/* Improves the Jacobian of a null in a cell on the axis or at the centre. It stays as it is where
 * the grid does not surround the null with data, or if the null would change its sign. */
uslip_status uslip_fit_axis_jacobian(uslip_context* context, const uslip_null_search* search,
                                     uslip_sighting* null);

#endif
