/* The paper's own scheme, which takes the place of the sweep. */
#ifndef USLIP_SLIPPAGE_PUBLISHED_H
#define USLIP_SLIPPAGE_PUBLISHED_H

#include "base/memory.h"
#include "slippage/physics.h"

/* On a grid whose axes have no cycle. Adds to `undefined`. */
uslip_status uslip_run_published(uslip_context* context, uslip_pool* scratch, const uslip_job* job,
                                 int64_t* undefined);

#endif
