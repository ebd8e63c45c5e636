/* The entry points: they check a request, and describe the scheme to the layer that runs it. */
#include "base/processes.h"
#include "base/status.h"
#include "slippage/causes.h"
#include "slippage/published.h"
#include "slippage/request.h"
#include "stencil/centre.h"
#include "stencil/collapsed.h"

_Static_assert((int)USLIP_CURL_B == (int)USLIP_OUT_FIRST_PASS, "the first pass is the curl");

static uslip_block_arrays arrays_of(const void* blocks, int64_t block) {
  const uslip_slippage_arrays* given = (const uslip_slippage_arrays*)blocks + block;
  uslip_block_arrays arrays = {.inputs = {[USLIP_IN_CURL_B] = given->curl_b,
                                          [USLIP_IN_RESISTIVITY] = given->resistivity,
                                          [USLIP_IN_NON_IDEAL] = given->non_ideal}};
  for (int result = 0; result < USLIP_QUANTITY_COUNT; ++result) {
    arrays.results[result] = given->results[result];
  }
  return arrays;
}

/* The other results have the units of one of these. */
static void choose_factors(const uslip_job* job, const uslip_scales* scales, double* factors) {
  const uslip_unit_factors* units = &uslip_physics_of(job)->factors;
  const double length = scales->length;
  const double field = scales->inputs[USLIP_IN_B];
  const double resistive = units->slippage * length / scales->inputs[USLIP_IN_RESISTIVITY] * length;
  const double non_ideal = units->non_ideal * length * (field / scales->inputs[USLIP_IN_NON_IDEAL]);
  factors[USLIP_CURL_B] = length / field;
  factors[USLIP_CURRENT_DENSITY] = length / field * units->current_density;
  factors[USLIP_ALPHA] = length;
  factors[USLIP_SIGMA] = job->inputs[USLIP_IN_NON_IDEAL].data ? non_ideal : resistive;
  factors[USLIP_SIGMA_ALPHA] = resistive;
}

static uslip_formula formula_for(const uslip_context* context, uslip_scheme scheme,
                                 const uslip_physics* physics) {
  uslip_formula formula = {.parameters = physics,
                           .reach = scheme == USLIP_FOURTH_ORDER ? 2 : 1,
                           .passes = 2,
                           .input_components = {[USLIP_IN_B] = 3,
                                                [USLIP_IN_POINTS] = 3,
                                                [USLIP_IN_CURL_B] = 3,
                                                [USLIP_IN_RESISTIVITY] = 1,
                                                [USLIP_IN_NON_IDEAL] = 3},
                           .first_pass_row = USLIP_CHOOSE_VARIANT(context, uslip_curl_row),
                           .first_pass_channels = FIRST_PASS_CHANNELS,
                           .second_pass_results = USLIP_RATE_RESULTS | USLIP_DECOMPOSITION_RESULTS,
                           .result_row = USLIP_CHOOSE_VARIANT(context, uslip_rate_row),
                           .outlet_results = ~(uint32_t)USLIP_DECOMPOSITION_RESULTS,
                           .choose_factors = choose_factors,
                           .compute_piece = scheme == USLIP_PUBLISHED ? uslip_run_published : NULL};
  for (int result = 0; result < USLIP_QUANTITY_COUNT; ++result) {
    formula.result_components[result] = uslip_quantity_components((uslip_quantity)result);
  }
  return formula;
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

uslip_status uslip_request_rate(uslip_context* context, uslip_pool* pool,
                                const uslip_domain* domain, const uslip_slippage_options* options,
                                const uslip_slippage_arrays* arrays, uslip_rate_request* request) {
  USLIP_TRY(uslip_require_field(context, domain));
  request->physics = (uslip_physics){.resistivity_gradient = options->include_resistivity_gradient,
                                     .pole = {domain->pole[0], domain->pole[1]}};
  USLIP_TRY(uslip_units_factors(context, &options->units, &request->physics.factors));
  USLIP_TRY(uslip_list_arrays(context, pool, domain, arrays_of, arrays, &request->lists));
  request->lists.inputs[USLIP_IN_B] = domain->b;
  request->formula = formula_for(context, options->scheme, &request->physics);
  return check_request(context, domain, options->scheme, &request->lists);
}

/* The results that are differences of a curl which is itself made of differences. */
static uint32_t twice_differenced(const uslip_rate_request* request) {
  const uslip_input* const* inputs = request->lists.inputs;
  const uint32_t of_given_term =
      inputs[USLIP_IN_NON_IDEAL] ? 1U << USLIP_SIGMA | 1U << USLIP_SIGMA_MAGNITUDE : 0;
  return inputs[USLIP_IN_CURL_B] ? 0 : request->formula.second_pass_results & ~of_given_term;
}

/* `causes` is null if they are not wanted. */
static uslip_status compute(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                            const uslip_slippage_options* options,
                            const uslip_slippage_arrays* arrays, uslip_tally* tally,
                            int64_t* causes) {
  uslip_rate_request request;
  USLIP_TRY(uslip_request_rate(context, pool, domain, options, arrays, &request));
  USLIP_TRY(uslip_run_through_centre(context, domain, &request.formula, &request.lists, tally));
  const int64_t lost = uslip_void_collapsed_results(domain, &request.formula, &request.lists,
                                                    twice_differenced(&request));
  uslip_add_tally(tally, (uslip_tally){lost, lost > 0});
  if (!causes || !uslip_any_process(&domain->processes, tally->may_be_spoiled)) {
    return USLIP_OK;
  }
  return uslip_count_causes(context, pool, domain, &request.formula, &request.lists, causes);
}

uslip_slippage_options uslip_default_slippage_options(void) {
  return (uslip_slippage_options){USLIP_SECOND_ORDER, uslip_default_units(), false};
}

uslip_status uslip_compute_slippage(uslip_context* context, const uslip_domain* domain,
                                    const uslip_slippage_options* options,
                                    const uslip_slippage_arrays* arrays, int64_t* undefined) {
  uslip_pool pool = {0};
  uslip_tally tally = {0};
  const uslip_status status = compute(context, &pool, domain, options, arrays, &tally, NULL);
  uslip_pool_release(&pool);
  if (undefined) {
    *undefined = tally.undefined;
  }
  return status;
}

uslip_status uslip_compute_slippage_with_causes(uslip_context* context, const uslip_domain* domain,
                                                const uslip_slippage_options* options,
                                                const uslip_slippage_arrays* arrays,
                                                int64_t counts[USLIP_CAUSE_COUNT]) {
  for (int cause = 0; cause < USLIP_CAUSE_COUNT; ++cause) {
    counts[cause] = 0;
  }
  uslip_pool pool = {0};
  uslip_tally tally = {0};
  const uslip_status status = compute(context, &pool, domain, options, arrays, &tally, counts);
  uslip_pool_release(&pool);
  return status;
}
