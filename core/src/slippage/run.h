/* Running a scheme over a whole domain. */
#ifndef USLIP_SLIPPAGE_RUN_H
#define USLIP_SLIPPAGE_RUN_H

#include "domain/domain.h"
#include "slippage/job.h"

#include <stdatomic.h>

/* The arrays of all local blocks. Each list has one item per block, or is null if unused. */
typedef struct {
  const uslip_input* inputs[USLIP_INPUT_COUNT];   /* B and the points are taken from the domain */
  const uslip_input* results[USLIP_RESULT_COUNT]; /* written to, and then read by neighbours */
} uslip_array_lists;

/* Collective. */
uslip_status uslip_run_scheme(uslip_context* context, const uslip_domain* domain,
                              const uslip_physics* physics, const uslip_array_lists* arrays,
                              int64_t* undefined);

/* Collective: gives each node that several blocks share the finest block's results. Blocks of one
 * level agree already unless they `interpolated`, which has one item per block. */
uslip_status uslip_unify_shared_nodes(uslip_context* context, uslip_pool* pool,
                                      const uslip_domain* domain, const uslip_array_lists* arrays,
                                      const atomic_bool* interpolated);

static inline uslip_output uslip_result_array(const uslip_array_lists* arrays, int result,
                                              int64_t block) {
  const uslip_input* list = arrays->results[result];
  return list ? (uslip_output){(void*)list[block].data, list[block].type} : (uslip_output){0};
}

#endif
