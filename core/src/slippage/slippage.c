/* The entry points: checking a request, and sorting its arrays by kind. */
#include "base/processes.h"
#include "base/status.h"
#include "slippage/gradient.h"
#include "slippage/run.h"

/* Every kind of array has a slot: the inputs, then the results. */
enum {
  SLOTS = USLIP_INPUT_COUNT + USLIP_RESULT_COUNT
};

typedef uslip_input (*slot_reader)(const void* blocks, int64_t block, int slot);

static uslip_input slippage_slot(const void* blocks, int64_t block, int slot) {
  const uslip_slippage_arrays* arrays = (const uslip_slippage_arrays*)blocks + block;
  const int result = slot - USLIP_INPUT_COUNT;
  if (result >= 0 && result < USLIP_QUANTITY_COUNT) {
    return uslip_as_input(arrays->results[result]);
  }
  return slot == USLIP_IN_RESISTIVITY ? arrays->resistivity
         : slot == USLIP_IN_CURL_B    ? arrays->curl_b
         : slot == USLIP_IN_NON_IDEAL ? arrays->non_ideal
                                      : (uslip_input){0};
}

static uslip_input gradient_slot(const void* blocks, int64_t block, int slot) {
  const bool is_gradient = slot == USLIP_INPUT_COUNT + USLIP_RELATIVE_GRADIENT;
  return is_gradient ? uslip_as_input(((const uslip_output*)blocks)[block]) : (uslip_input){0};
}

static uslip_status make_list(uslip_context* context, uslip_pool* pool, int64_t count,
                              const void* blocks, slot_reader read, int slot,
                              const uslip_input** list) {
  uslip_input* arrays = uslip_pool_take(context, pool, count, sizeof *arrays);
  USLIP_NEED(arrays);
  for (int64_t block = 0; block < count; ++block) {
    arrays[block] = read(blocks, block, slot);
    if (!arrays[block].data) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "Block %lld lacks an array that others have. Give each to all or to none.",
                        (long long)block);
    }
  }
  *list = arrays;
  return USLIP_OK;
}

/* A process with no blocks learns from the others which arrays there are. */
static uslip_status sort_arrays(uslip_context* context, uslip_pool* pool,
                                const uslip_domain* domain, const void* blocks, slot_reader read,
                                uslip_array_lists* lists) {
  uint32_t used = 0; /* a bit for each slot */
  for (int64_t block = 0; block < domain->local_count; ++block) {
    for (int slot = 0; slot < SLOTS; ++slot) {
      used |= (uint32_t)(read(blocks, block, slot).data != NULL) << slot;
    }
  }
  used = (uint32_t)uslip_largest_of_all(&domain->processes, used);
  uslip_status status = USLIP_OK;
  for (int slot = 0; slot < SLOTS && status == USLIP_OK; ++slot) {
    if (used >> slot & 1) {
      status = make_list(context, pool, domain->local_count, blocks, read, slot,
                         slot < USLIP_INPUT_COUNT ? &lists->inputs[slot]
                                                  : &lists->results[slot - USLIP_INPUT_COUNT]);
    }
  }
  return uslip_agree(context, &domain->processes, status);
}

static uslip_status check_request(uslip_context* context, const uslip_domain* domain,
                                  uslip_scheme scheme, const uslip_array_lists* lists) {
  bool decomposes = false;
  for (int result = USLIP_LAMBDA; result <= USLIP_SIGMA_ETA_LAMBDA; ++result) {
    decomposes |= lists->results[result] != NULL;
  }
  const char* problem = NULL;
  if (scheme < USLIP_SECOND_ORDER || scheme > USLIP_PUBLISHED) {
    problem = "There is no such scheme. Choose Second Order, Fourth Order or Published.";
  } else if (scheme == USLIP_PUBLISHED && domain->geometry == USLIP_CURVILINEAR) {
    problem = "The Published scheme is defined in Cartesian, spherical and cylindrical coordinates "
              "only, and this grid is curvilinear. Choose Second Order or Fourth Order.";
  } else if (scheme == USLIP_PUBLISHED && decomposes) {
    problem = "The Published scheme has no decomposition. Choose Second Order or Fourth Order, or "
              "switch the decomposition off.";
  } else if (lists->inputs[USLIP_IN_NON_IDEAL] && decomposes) {
    problem = "The decomposition is of a resistive term, so it does not apply to a given non-ideal "
              "term. Switch one of the two off.";
  }
  return problem ? USLIP_FAIL(context, USLIP_BAD_INPUT, "%s", problem) : USLIP_OK;
}

static uslip_status compute(uslip_context* context, const uslip_domain* domain,
                            const uslip_physics* physics, const void* blocks, slot_reader read,
                            int64_t* undefined) {
  uslip_pool pool = {0};
  uslip_array_lists lists = {{0}, {0}};
  uslip_status status = sort_arrays(context, &pool, domain, blocks, read, &lists);
  if (status == USLIP_OK) {
    status = check_request(context, domain, physics->scheme, &lists);
  }
  if (status == USLIP_OK) {
    status = uslip_run_scheme(context, domain, physics, &lists, undefined);
  }
  uslip_pool_release(&pool);
  return status;
}

uslip_slippage_options uslip_default_slippage_options(void) {
  return (uslip_slippage_options){USLIP_SECOND_ORDER, uslip_default_units(), false};
}

uslip_status uslip_compute_slippage(uslip_context* context, const uslip_domain* domain,
                                    const uslip_slippage_options* options,
                                    const uslip_slippage_arrays* arrays, int64_t* undefined) {
  uslip_physics physics = {.scheme = options->scheme,
                           .resistivity_gradient = options->include_resistivity_gradient};
  USLIP_TRY(uslip_units_factors(context, &options->units, &physics.factors));
  int64_t unwanted = 0;
  return compute(context, domain, &physics, arrays, slippage_slot,
                 undefined ? undefined : &unwanted);
}

uslip_status uslip_compute_relative_gradient(uslip_context* context, const uslip_domain* domain,
                                             double length, const uslip_output* tables) {
  const uslip_physics physics = {.scheme = USLIP_FOURTH_ORDER, .gradient_length = length};
  int64_t undefined = 0;
  return compute(context, domain, &physics, tables, gradient_slot, &undefined);
}
