/* Two schemes of different order disagree by about the error of the lower, whether that comes from
 * truncation or from noise. At one sample they may agree by chance, so the neighbours are pooled.
 *
 * The other scheme's rate is never stored. Its disagreement with Sigma waits in the array of the
 * significant magnitude, which is written last. */
#include "uslip/error.h"

#include "base/parallel.h"
#include "base/processes.h"
#include "base/status.h"
#include "domain/twins.h"
#include "slippage/error_steps.h"
#include "slippage/request.h"
#include "stencil/centre.h"

#include <stdatomic.h>

enum {
  SAMPLES_PER_TASK = 1 << 15
};

/* Where the caller's results are listed. */
enum {
  GIVEN_ERROR,
  GIVEN_SIGNIFICANT
};

/* The fourth order magnifies noise about twice as much as the second, so the two schemes disagree
 * by only half of its noise. */
static const double FOURTH_ORDER_FACTOR = 2;

typedef struct {
  const uslip_domain* domain;
  uslip_pool pool;
  uslip_rate_request rate;
  uslip_array_lists given;
  uslip_verdict_arrays verdict; /* of the block in hand */
  int64_t samples;              /* likewise */
  int64_t local;                /* its number */
  atomic_llong unknown;
} estimate;

static uslip_block_arrays arrays_of(const void* blocks, int64_t block) {
  const uslip_error_arrays* given = (const uslip_error_arrays*)blocks + block;
  return (uslip_block_arrays){
      .results = {
          [GIVEN_ERROR] = given->error, [GIVEN_SIGNIFICANT] = given->significant_magnitude}};
}

static uslip_status compare_schemes(uslip_context* context, const estimate* job) {
  uslip_formula other = job->rate.formula;
  other.reach = other.reach == 1 ? 2 : 1;
  other.compute_piece = NULL;
  other.input_components[USLIP_IN_SIGMA] = 3;
  other.result_row = USLIP_CHOOSE_VARIANT(context, uslip_disagreement_row);
  other.outlet_results = 0;
  uslip_array_lists lists = {
      .results = {[USLIP_OUT_DISAGREEMENT] = job->given.results[GIVEN_SIGNIFICANT]}};
  for (int input = 0; input < USLIP_IN_SIGMA; ++input) {
    lists.inputs[input] = job->rate.lists.inputs[input];
  }
  lists.inputs[USLIP_IN_SIGMA] = job->rate.lists.results[USLIP_SIGMA];
  uslip_tally tally;
  return uslip_run_through_centre(context, job->domain, &other, &lists, &tally);
}

static uslip_status pool_neighbours(uslip_context* context, const estimate* job, double factor) {
  const uslip_formula formula = {
      .parameters = &factor,
      .reach = 1,
      .passes = 1,
      .input_components = {[USLIP_IN_POINTS] = 3, [USLIP_IN_DISAGREEMENT] = 1},
      .result_components = {[USLIP_OUT_ERROR] = 1},
      .compute_piece = USLIP_CHOOSE_VARIANT(context, uslip_pool_disagreement),
      .passes_over_gaps = true};
  const uslip_array_lists lists = {
      .inputs = {[USLIP_IN_DISAGREEMENT] = job->given.results[GIVEN_SIGNIFICANT]},
      .results = {[USLIP_OUT_ERROR] = job->given.results[GIVEN_ERROR]}};
  uslip_tally tally;
  return uslip_run_through_centre(context, job->domain, &formula, &lists, &tally);
}

static uslip_status judge_some(uslip_context* context, void* data, int64_t index, int worker) {
  (void)worker;
  estimate* job = data;
  const uslip_range samples = {index * SAMPLES_PER_TASK,
                               uslip_min((index + 1) * SAMPLES_PER_TASK, job->samples)};
  int64_t unknown = USLIP_CHOOSE_VARIANT(context, uslip_keep_significant)(&job->verdict, samples);
  for (int64_t n = samples.low; n < samples.high && unknown > 0; ++n) {
    unknown -= !isfinite(uslip_get(uslip_as_input(job->verdict.error), n)) &&
               isfinite(vec3_length(vec3_get(job->verdict.sigma, n))) &&
               uslip_is_counted_elsewhere(job->domain, job->local, n);
  }
  job->unknown += unknown;
  return USLIP_OK;
}

static uslip_status judge_all(uslip_context* context, estimate* job) {
  const uslip_domain* domain = job->domain;
  for (int64_t block = 0; block < domain->local_count; ++block) {
    job->verdict = (uslip_verdict_arrays){
        job->rate.lists.results[USLIP_SIGMA][block],
        uslip_as_input(uslip_result_array(&job->rate.lists, USLIP_SIGMA_MAGNITUDE, block)),
        uslip_result_array(&job->given, GIVEN_ERROR, block),
        uslip_result_array(&job->given, GIVEN_SIGNIFICANT, block)};
    job->local = block;
    job->samples = uslip_grid_samples(&domain->grids[domain->first_local + block]);
    const int64_t tasks = (job->samples - 1) / SAMPLES_PER_TASK + 1;
    USLIP_TRY(uslip_parallel_for(context, (uslip_stage){1, 1}, tasks, judge_some, job));
  }
  return USLIP_OK;
}

static uslip_status find_errors(uslip_context* context, estimate* job,
                                const uslip_slippage_options* options,
                                const uslip_slippage_arrays* arrays,
                                const uslip_error_arrays* errors) {
  USLIP_TRY(uslip_request_rate(context, &job->pool, job->domain, options, arrays, &job->rate));
  USLIP_TRY(uslip_list_arrays(context, &job->pool, job->domain, arrays_of, errors, &job->given));
  if (!job->rate.lists.results[USLIP_SIGMA] || !job->given.results[GIVEN_ERROR] ||
      !job->given.results[GIVEN_SIGNIFICANT]) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The error needs Sigma, and arrays for both of its own results. Give them to "
                      "every block.");
  }
  USLIP_TRY(compare_schemes(context, job));
  USLIP_TRY(pool_neighbours(context, job,
                            options->scheme == USLIP_FOURTH_ORDER ? FOURTH_ORDER_FACTOR : 1));
  return uslip_agree(context, &job->domain->processes, judge_all(context, job));
}

uslip_status uslip_estimate_slippage_error(uslip_context* context, const uslip_domain* domain,
                                           const uslip_slippage_options* options,
                                           const uslip_slippage_arrays* arrays,
                                           const uslip_error_arrays* errors, int64_t* unknown) {
  estimate job = {.domain = domain};
  const uslip_status status = find_errors(context, &job, options, arrays, errors);
  uslip_pool_release(&job.pool);
  if (unknown) {
    *unknown = job.unknown;
  }
  return status;
}
