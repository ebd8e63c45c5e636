/* The paper's own scheme, which takes the place of the sweep. */
#ifndef USLIP_SLIPPAGE_PUBLISHED_H
#define USLIP_SLIPPAGE_PUBLISHED_H

#include "base/memory.h"
#include "slippage/physics.h"

/* On a grid whose axes have no cycle. Adds to the tally. */
uslip_status uslip_run_published(uslip_context* context, uslip_pool* scratch, const uslip_job* job,
                                 uslip_tally* tally);

/* Whether a sample is so near the polar axis that the scheme gives it no rate. */
bool uslip_published_is_singular(const uslip_physics* physics, const uslip_grid* grid,
                                 int64_t sample);

#endif
