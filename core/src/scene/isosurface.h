/* The surface on which a rate has one value. In a 2.5D domain it is a set of curves. */
#ifndef USLIP_SCENE_ISOSURFACE_H
#define USLIP_SCENE_ISOSURFACE_H

#include "scene/census.h"
#include "scene/facets.h"

/* In this process's blocks. It leaves out the cells that reach below the clearance. `size` is the
 * diagonal of the domain. Release the facets whatever the status. */
uslip_status uslip_find_isosurface(uslip_context* context, uslip_pool* scratch,
                                   const uslip_rates* rates, double level, double clearance,
                                   double size, uslip_facets* facets);

#endif
