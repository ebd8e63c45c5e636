/* The gradient as a formula of one pass and one result. */
#include "stencil/gradient.h"

#include "stencil/collapsed.h"
#include "stencil/job.h"
#include "stencil/run.h"
#include "stencil/stencil.h"
#include "stencil/window.h"

typedef struct {
  double length;
  double strength;
} typical_sizes;

static void choose_factors(const uslip_job* job, const uslip_scales* scales, double* factors) {
  const typical_sizes* typical = job->formula->parameters;
  factors[0] = typical->length * scales->length;
  factors[1] = typical->strength * scales->inputs[USLIP_IN_FIELD]; /* not a result's */
}

static uslip_formula formula_for(const uslip_context* context, const typical_sizes* typical) {
  return (uslip_formula){.parameters = typical,
                         .reach = USLIP_MOST_REACH,
                         .passes = 1,
                         .input_components = {[USLIP_IN_FIELD] = 3, [USLIP_IN_POINTS] = 3},
                         .result_components = {9},
                         .result_row = USLIP_CHOOSE_VARIANT(context, uslip_relative_gradient_row),
                         .choose_factors = choose_factors};
}

static uslip_block_arrays table_of(const void* tables, int64_t block) {
  return (uslip_block_arrays){.results = {((const uslip_output*)tables)[block]}};
}

uslip_status uslip_compute_relative_gradient(uslip_context* context, const uslip_domain* domain,
                                             double length, double strength,
                                             const uslip_output* tables) {
  const typical_sizes typical = {length, strength};
  const uslip_formula formula = formula_for(context, &typical);
  uslip_pool pool = {0};
  uslip_array_lists lists;
  uslip_status status = uslip_list_arrays(context, &pool, domain, table_of, tables, &lists);
  if (status == USLIP_OK) {
    uslip_tally tally;
    lists.inputs[USLIP_IN_FIELD] = domain->b;
    status = uslip_run_formula(context, domain, &formula, &lists, &tally);
  }
  if (status == USLIP_OK) {
    uslip_extend_gradient_to_collapsed(domain, strength, tables);
  }
  uslip_pool_release(&pool);
  return status;
}

uslip_status uslip_relative_gradient_in_window(uslip_context* context, const uslip_domain* domain,
                                               double length, double strength, int64_t block,
                                               const uslip_range window[3], uslip_output table) {
  const typical_sizes typical = {length, strength};
  const uslip_formula formula = formula_for(context, &typical);
  return uslip_run_formula_in_window(context, domain, &formula, block, window, table);
}
