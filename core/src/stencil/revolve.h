/* Axisymmetric grids, whose one plane gives no derivative along phi by itself. */
#ifndef USLIP_STENCIL_REVOLVE_H
#define USLIP_STENCIL_REVOLVE_H

#include "base/memory.h"
#include "stencil/job.h"

/* Replaces an axisymmetric job's single plane by a full turn of four; the window stays on the
 * first. Four are enough for any order: positions and Cartesian components both vary as sin phi and
 * cos phi, so a stencil's error in the two cancels in the chain rule. */
uslip_status uslip_revolve(uslip_context* context, uslip_pool* scratch, uslip_job* job);

#endif
