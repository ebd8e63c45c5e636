/* An order in which to trace seeds, such that consecutive lines pass through the same memory. */
#ifndef USLIP_TRACE_SEED_ORDER_H
#define USLIP_TRACE_SEED_ORDER_H

#include "base/memory.h"

/* The seeds' numbers, along a curve that fills their bounding box. Null if memory runs out. */
int64_t* uslip_order_seeds(uslip_context* context, uslip_pool* pool, uslip_input seeds,
                           int64_t count);

#endif
