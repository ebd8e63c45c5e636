/* A call for the slippage rate, checked and put into the terms of the layer that runs it. */
#ifndef USLIP_SLIPPAGE_REQUEST_H
#define USLIP_SLIPPAGE_REQUEST_H

#include "slippage/physics.h"
#include "stencil/arrays.h"

typedef struct {
  uslip_physics physics;
  uslip_formula formula; /* it points to the physics */
  uslip_array_lists lists;
} uslip_rate_request;

/* Collective. */
uslip_status uslip_request_rate(uslip_context* context, uslip_pool* pool,
                                const uslip_domain* domain, const uslip_slippage_options* options,
                                const uslip_slippage_arrays* arrays, uslip_rate_request* request);

#endif
