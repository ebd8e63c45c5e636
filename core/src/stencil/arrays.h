/* The arrays of a formula on all the blocks of this process. */
#ifndef USLIP_STENCIL_ARRAYS_H
#define USLIP_STENCIL_ARRAYS_H

#include "domain/domain.h"
#include "stencil/formula.h"

/* Each list has one item per block, or is null if unused. */
typedef struct {
  const uslip_input* inputs[USLIP_MOST_INPUTS];
  const uslip_input* results[USLIP_MOST_RESULTS]; /* written to, and then read by neighbours */
} uslip_array_lists;

/* One block's arrays. */
typedef struct {
  uslip_input inputs[USLIP_MOST_INPUTS];
  uslip_output results[USLIP_MOST_RESULTS];
} uslip_block_arrays;

typedef uslip_block_arrays uslip_array_reader(const void* source, int64_t block);

/* Collective: sorts the blocks' arrays by kind, and refuses a kind that only some blocks have. */
uslip_status uslip_list_arrays(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                               uslip_array_reader* read, const void* source,
                               uslip_array_lists* lists);

static inline uslip_output uslip_result_array(const uslip_array_lists* arrays, int result,
                                              int64_t block) {
  const uslip_input* list = arrays->results[result];
  return list ? (uslip_output){(void*)list[block].data, list[block].type} : (uslip_output){0};
}

#endif
