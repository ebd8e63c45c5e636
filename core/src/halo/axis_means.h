/* A mesh has many copies of each point on its polar axis, and of the centre of a ball. If each copy
 * is an average of the cells beside it, their mean is that of all the cells around the point. */
#ifndef USLIP_HALO_AXIS_MEANS_H
#define USLIP_HALO_AXIS_MEANS_H

#include "domain/domain.h"

/* Collective. Gives each copy that mean, in a vector on the points of each local block. */
uslip_status uslip_average_on_axis(uslip_context* context, uslip_pool* pool,
                                   const uslip_domain* domain, const uslip_output* vectors);

#endif
