/* Every kind of array has a slot: the inputs, then the results. */
#include "stencil/arrays.h"

#include "base/processes.h"
#include "base/status.h"

enum {
  SLOTS = USLIP_MOST_INPUTS + USLIP_MOST_RESULTS
};

typedef struct {
  uslip_array_reader* read;
  const void* source;
  int64_t count;
} block_list;

static uslip_input array_in(const uslip_block_arrays* arrays, int slot) {
  return slot < USLIP_MOST_INPUTS ? arrays->inputs[slot]
                                  : uslip_as_input(arrays->results[slot - USLIP_MOST_INPUTS]);
}

/* A bit for each slot that any block fills. */
static uint32_t used_slots(const block_list* blocks) {
  uint32_t used = 0;
  for (int64_t block = 0; block < blocks->count; ++block) {
    const uslip_block_arrays arrays = blocks->read(blocks->source, block);
    for (int slot = 0; slot < SLOTS; ++slot) {
      used |= (uint32_t)(array_in(&arrays, slot).data != NULL) << slot;
    }
  }
  return used;
}

static uslip_status make_list(uslip_context* context, uslip_pool* pool, const block_list* blocks,
                              int slot, const uslip_input** list) {
  uslip_input* items = uslip_pool_take(context, pool, blocks->count, sizeof *items);
  USLIP_NEED(items);
  for (int64_t block = 0; block < blocks->count; ++block) {
    const uslip_block_arrays arrays = blocks->read(blocks->source, block);
    items[block] = array_in(&arrays, slot);
    if (!items[block].data) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "Block %lld lacks an array that others have. Give each to all or to none.",
                        (long long)block);
    }
  }
  *list = items;
  return USLIP_OK;
}

uslip_status uslip_list_arrays(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                               uslip_array_reader* read, const void* source,
                               uslip_array_lists* lists) {
  const block_list blocks = {read, source, domain->local_count};
  /* A process with no blocks learns from the others which arrays there are. */
  const uint32_t used = (uint32_t)uslip_largest_of_all(&domain->processes, used_slots(&blocks));
  *lists = (uslip_array_lists){{0}, {0}};
  uslip_status status = USLIP_OK;
  for (int slot = 0; slot < SLOTS && status == USLIP_OK; ++slot) {
    if (used >> slot & 1) {
      status = make_list(context, pool, &blocks, slot,
                         slot < USLIP_MOST_INPUTS ? &lists->inputs[slot]
                                                  : &lists->results[slot - USLIP_MOST_INPUTS]);
    }
  }
  return uslip_agree(context, &domain->processes, status);
}
