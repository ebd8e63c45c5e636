/* Samples on the polar axis, where the chain rule is singular, and the rings next to them. */
#ifndef USLIP_STENCIL_POLE_H
#define USLIP_STENCIL_POLE_H

#include "stencil/sweep.h"

/* The job's grid has every phi of the domain, and the polar axis at index `pole` of theta (or of a
 * cylinder's r), which is its first or its last. The window lies within reach of the axis. The
 * inputs on the axis are taken at index `own_turn` of phi. A tight ring (tight_ring.h) may
 * take the place of the axis. */
uslip_status uslip_sweep_polar_cap(uslip_context* context, uslip_pool* scratch,
                                   const uslip_job* job, int64_t pole, int64_t own_turn,
                                   uslip_workspace* workspace);

#endif
