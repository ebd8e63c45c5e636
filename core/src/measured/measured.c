/* dB/dt and v x B are formed sample by sample, and the formula of induction.h makes the rate from
 * them. Their two arrays are then used again for what the fit needs. */
#include "base/parallel.h"
#include "base/processes.h"
#include "base/status.h"
#include "halo/unmask.h"
#include "measured/fit.h"
#include "measured/induction.h"
#include "stencil/centre.h"
#include "stencil/collapsed.h"
#include "stencil/job.h"

enum {
  SAMPLES_PER_STRETCH = 1 << 14
};

/* Where the caller's arrays are listed. */
enum {
  GIVEN_VELOCITY = USLIP_MOST_OTHER_SNAPSHOTS,
  GIVEN_RESISTIVITY
};

/* Vectors in double precision: the rate is a small difference between the two terms. */
typedef struct {
  const uslip_measuring* job;
  uslip_input* change;
  uslip_input* motional;
  uslip_slippage_arrays* resistive; /* written over the motional term */
} terms;

uslip_measure_options uslip_default_measure_options(void) {
  return (uslip_measure_options){
      .scheme = USLIP_FOURTH_ORDER, .units = uslip_default_units(), .time_scale = 1};
}

static uslip_status check_options(uslip_context* context, const uslip_measure_options* options) {
  const double* intervals = options->intervals;
  const int count = options->other_count;
  const char* problem = NULL;
  if (options->scheme != USLIP_SECOND_ORDER && options->scheme != USLIP_FOURTH_ORDER) {
    problem = "The measured rate has no such scheme. Choose Second Order or Fourth Order.";
  } else if (count < 1 || count > USLIP_MOST_OTHER_SNAPSHOTS) {
    problem = "The measured rate needs the field at other times. Give one or two more snapshots.";
  } else if (!isnormal(intervals[0]) || !isnormal(intervals[count - 1]) ||
             (count == 2 && intervals[0] == intervals[1])) {
    problem = "Two snapshots have the same time, or one has none. Give each a time of its own.";
  } else if (options->units.system != USLIP_SCALED &&
             !(options->time_scale > 0 && isfinite(options->time_scale))) {
    problem = "The time scale must be a positive number. Give the seconds in a unit of time.";
  }
  return problem ? USLIP_FAIL(context, USLIP_BAD_INPUT, "%s", problem) : USLIP_OK;
}

static uslip_block_arrays arrays_of(const void* blocks, int64_t block) {
  const uslip_measure_arrays* given = (const uslip_measure_arrays*)blocks + block;
  return (uslip_block_arrays){
      .inputs = {given->other_b[0], given->other_b[1], [GIVEN_VELOCITY] = given->velocity,
                 [GIVEN_RESISTIVITY] = given->resistivity},
      .results = {
          [USLIP_OUT_RATE] = given->sigma, [USLIP_OUT_RATE_MAGNITUDE] = given->sigma_magnitude}};
}

static uslip_status take_arrays(uslip_context* context, uslip_measuring* job,
                                const uslip_measure_arrays* arrays) {
  uslip_array_lists lists;
  USLIP_TRY(uslip_list_arrays(context, &job->pool, job->domain, arrays_of, arrays, &lists));
  const int count = job->options->other_count;
  if (!lists.inputs[0] || !lists.inputs[count - 1] || !lists.results[USLIP_OUT_RATE]) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The measured rate needs B from each other snapshot, and an array for Sigma. "
                      "Give them to every block.");
  }
  job->velocity = lists.inputs[GIVEN_VELOCITY];
  job->resistivity = lists.inputs[GIVEN_RESISTIVITY];
  job->sigma = lists.results[USLIP_OUT_RATE];
  job->sigma_magnitude = lists.results[USLIP_OUT_RATE_MAGNITUDE];
  for (int other = 0; other < count; ++other) {
    job->other_b[other] = lists.inputs[other];
    USLIP_TRY(uslip_unmask(context, &job->pool, job->domain, 3, &job->other_b[other]));
  }
  return uslip_unmask(context, &job->pool, job->domain, 3, &job->velocity);
}

static int64_t samples_in(const uslip_domain* domain, int64_t local) {
  return uslip_grid_samples(&domain->grids[domain->first_local + local]);
}

static uslip_status list_stretches(uslip_context* context, uslip_measuring* job, int64_t samples) {
  const int64_t most = samples / SAMPLES_PER_STRETCH + job->domain->local_count;
  job->stretches = uslip_pool_take(context, &job->pool, most, sizeof *job->stretches);
  USLIP_NEED(job->stretches);
  for (int64_t block = 0; block < job->domain->local_count; ++block) {
    const int64_t count = samples_in(job->domain, block);
    for (int64_t first = 0; first < count; first += SAMPLES_PER_STRETCH) {
      job->stretches[job->stretch_count++] =
          (uslip_stretch){block, {first, uslip_min(first + SAMPLES_PER_STRETCH, count)}};
    }
  }
  return USLIP_OK;
}

static uslip_status take_vectors(uslip_context* context, uslip_measuring* job, uslip_input** list) {
  *list = uslip_pool_take(context, &job->pool, job->domain->local_count, sizeof **list);
  USLIP_NEED(*list);
  for (int64_t block = 0; block < job->domain->local_count; ++block) {
    const int64_t count = samples_in(job->domain, block);
    (*list)[block] =
        (uslip_input){uslip_pool_take(context, &job->pool, count, sizeof(vec3)), USLIP_FLOAT64};
    USLIP_NEED((*list)[block].data);
  }
  return USLIP_OK;
}

static uslip_status make_room(uslip_context* context, uslip_measuring* job, terms* work) {
  const int64_t blocks = job->domain->local_count;
  int64_t samples = 0;
  for (int64_t block = 0; block < blocks; ++block) {
    samples += samples_in(job->domain, block);
  }
  USLIP_TRY(uslip_require_memory(context, 2.0 * sizeof(vec3) * (double)samples,
                                 "The work on the measured rate"));
  USLIP_TRY(list_stretches(context, job, samples));
  USLIP_TRY(take_vectors(context, job, &work->change));
  USLIP_TRY(take_vectors(context, job, &work->motional));
  work->resistive = uslip_pool_take_zeroed(context, &job->pool, blocks, sizeof *work->resistive);
  USLIP_NEED(work->resistive);
  for (int64_t block = 0; block < blocks; ++block) {
    work->resistive[block].results[USLIP_SIGMA] = uslip_writable(work->motional[block]);
    if (job->resistivity) {
      work->resistive[block].resistivity = job->resistivity[block];
    }
  }
  return USLIP_OK;
}

/* The slope, now, of the line or parabola through the snapshots. */
static vec3 change_at(const uslip_measuring* job, int64_t block, int64_t sample) {
  const vec3 chord = uslip_chord(job, 0, block, sample);
  if (job->options->other_count == 1) {
    return chord;
  }
  const double* intervals = job->options->intervals;
  const vec3 difference = vec3_subtract(uslip_chord(job, 1, block, sample), chord);
  return vec3_add(chord, vec3_scale(difference, intervals[0] / (intervals[0] - intervals[1])));
}

static void cross_with_velocity(const terms* work, uslip_stretch part, const uslip_input* field) {
  const uslip_input* velocity = work->job->velocity;
  for (int64_t sample = part.samples.low; velocity && sample < part.samples.high; ++sample) {
    vec3_set(
        uslip_writable(work->motional[part.block]), sample,
        vec3_cross(vec3_get(velocity[part.block], sample), vec3_get(field[part.block], sample)));
  }
}

static uslip_status form_terms(uslip_context* context, void* data, int64_t index, int worker) {
  (void)context, (void)worker;
  const terms* work = data;
  const uslip_stretch part = work->job->stretches[index];
  for (int64_t sample = part.samples.low; sample < part.samples.high; ++sample) {
    vec3_set(uslip_writable(work->change[part.block]), sample,
             change_at(work->job, part.block, sample));
  }
  cross_with_velocity(work, part, work->job->domain->b);
  return USLIP_OK;
}

/* v x dB/dt, whose curl is d2B/dt2 in a steady, ideal flow. */
static uslip_status form_later_term(uslip_context* context, void* data, int64_t index, int worker) {
  (void)context, (void)worker;
  const terms* work = data;
  cross_with_velocity(work, work->job->stretches[index], work->change);
  return USLIP_OK;
}

static uslip_status for_all_stretches(uslip_context* context, uslip_task task, terms* work) {
  const uslip_measuring* job = work->job;
  return uslip_agree(
      context, &job->domain->processes,
      uslip_parallel_for(context, (uslip_stage){0, 0}, job->stretch_count, task, work));
}

static void choose_factors(const uslip_job* job, const uslip_scales* scales, double* factors) {
  const double unit = *(const double*)job->formula->parameters;
  const double field = scales->inputs[USLIP_IN_FIELD];
  factors[USLIP_CHANGE_FACTOR] = unit * (field / scales->inputs[USLIP_IN_CHANGE]);
  factors[USLIP_MOTIONAL_FACTOR] =
      unit * scales->length * (field / scales->inputs[USLIP_IN_MOTIONAL]);
}

/* The results are multiplied by `unit`. */
static uslip_status run_induction(uslip_context* context, const uslip_measuring* job, double unit,
                                  uslip_array_lists lists) {
  const uslip_formula formula = {
      .parameters = &unit,
      .reach = job->options->scheme == USLIP_FOURTH_ORDER ? 2 : 1,
      .passes = 1,
      .input_components = {[USLIP_IN_FIELD] = 3,
                           [USLIP_IN_POINTS] = 3,
                           [USLIP_IN_CHANGE] = 3,
                           [USLIP_IN_MOTIONAL] = 3},
      .result_components = {[USLIP_OUT_RATE] = 3, [USLIP_OUT_RATE_MAGNITUDE] = 1},
      .result_row = USLIP_CHOOSE_VARIANT(context, uslip_induction_row),
      .choose_factors = choose_factors};
  lists.inputs[USLIP_IN_FIELD] = job->domain->b;
  uslip_tally tally;
  USLIP_TRY(uslip_run_through_centre(context, job->domain, &formula, &lists, &tally));
  uslip_void_collapsed_results(job->domain, &formula, &lists, 0);
  return USLIP_OK;
}

static uslip_status find_rate(uslip_context* context, terms* work) {
  const uslip_measuring* job = work->job;
  USLIP_TRY(for_all_stretches(context, form_terms, work));
  const uslip_array_lists lists = {
      .inputs = {[USLIP_IN_CHANGE] = work->change,
                 [USLIP_IN_MOTIONAL] = job->velocity ? work->motional : NULL},
      .results = {
          [USLIP_OUT_RATE] = job->sigma, [USLIP_OUT_RATE_MAGNITUDE] = job->sigma_magnitude}};
  return run_induction(context, job, job->per_second, lists);
}

/* Writes it over dB/dt. */
static uslip_status find_advected_change(uslip_context* context, terms* work) {
  USLIP_TRY(for_all_stretches(context, form_later_term, work));
  const uslip_array_lists lists = {.inputs = {[USLIP_IN_MOTIONAL] = work->motional},
                                   .results = {[USLIP_OUT_RATE] = work->change}};
  return run_induction(context, work->job, 1, lists);
}

static uslip_status measure(uslip_context* context, uslip_measuring* job,
                            const uslip_measure_arrays* arrays, uslip_measurement* measurement) {
  const uslip_measure_options* options = job->options;
  uslip_slippage_options resistive = {options->scheme, options->units, false};
  resistive.units.resistivity = 1;
  USLIP_TRY(uslip_require_field(context, job->domain));
  USLIP_TRY(check_options(context, options));
  job->per_second = options->units.system == USLIP_SCALED ? 1 : 1 / options->time_scale;
  USLIP_TRY(take_arrays(context, job, arrays));
  terms work = {.job = job};
  USLIP_TRY(uslip_agree(context, &job->domain->processes, make_room(context, job, &work)));
  USLIP_TRY(find_rate(context, &work));
  const bool needs_advected = options->other_count == 1 && job->velocity;
  if (needs_advected) {
    USLIP_TRY(find_advected_change(context, &work));
  }
  USLIP_TRY(uslip_compute_slippage(context, job->domain, &resistive, work.resistive, NULL));
  return uslip_fit_measurement(context, job, work.motional, needs_advected ? work.change : NULL,
                               measurement);
}

uslip_status uslip_measure_slippage(uslip_context* context, const uslip_domain* domain,
                                    const uslip_measure_options* options,
                                    const uslip_measure_arrays* arrays,
                                    uslip_measurement* measurement) {
  uslip_measuring job = {.domain = domain, .options = options};
  const uslip_status status = measure(context, &job, arrays, measurement);
  uslip_pool_release(&job.pool);
  return status;
}
