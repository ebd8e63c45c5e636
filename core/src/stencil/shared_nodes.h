/* One result at each node, however many blocks hold it. */
#ifndef USLIP_STENCIL_SHARED_NODES_H
#define USLIP_STENCIL_SHARED_NODES_H

#include "stencil/arrays.h"

#include <stdatomic.h>

/* Collective: gives each node that several blocks share the finest block's results. Blocks of one
 * level agree already unless they `interpolated`, which has one item per block. */
uslip_status uslip_unify_shared_nodes(uslip_context* context, uslip_pool* pool,
                                      const uslip_domain* domain, const uslip_formula* formula,
                                      const uslip_array_lists* arrays,
                                      const atomic_bool* interpolated);

#endif
