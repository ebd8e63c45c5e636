/* A sample is judged by its own inputs, and by which of its results are spoiled. That shows the
 * cause unless it lies at a neighbour. Those samples are set aside, and go to whichever cause was
 * seen somewhere in the domain. A zero of B spoils alpha but not the curl, so beside one Sigma is
 * still finite: this tells the two kinds of neighbour apart. */
#include "slippage/causes.h"

#include "base/parallel.h"
#include "base/processes.h"
#include "base/status.h"
#include "domain/mask.h"
#include "domain/twins.h"
#include "slippage/published.h"

#include <float.h>

enum {
  SAMPLES_PER_TASK = 1 << 15,
  SAMPLES_PER_GLANCE = 64,
  BESIDE_BAD_ALPHA = USLIP_CAUSE_COUNT, /* the two kinds that are set aside */
  BESIDE_ANYTHING,
  KINDS,
  OMEGAS = 1 << USLIP_OMEGA_1 | 1 << USLIP_OMEGA_2,
  SIGMAS = 1 << USLIP_SIGMA | 1 << USLIP_SIGMA_MAGNITUDE
};

typedef struct {
  const uslip_domain* domain;
  const uslip_formula* formula;
  const uslip_array_lists* arrays;
  int64_t local;            /* the block in hand */
  int64_t (*counts)[KINDS]; /* for each worker */
} census;

/* A bit for each result. */
typedef struct {
  uint32_t wanted;
  uint32_t nan;
  uint32_t infinite;
} spoilage;

static const uslip_grid* grid_of(const census* job) {
  return &job->domain->grids[job->domain->first_local + job->local];
}

/* One loop for each precision, and no early exit, so that both vectorise. */
static bool all_finite(uslip_input array, int64_t first, int64_t end) {
  int bad = 0;
  for (int64_t n = first; n < end && array.type == USLIP_FLOAT32; ++n) {
    bad |= !(fabsf(((const float*)array.data)[n]) <= FLT_MAX);
  }
  for (int64_t n = first; n < end && array.type == USLIP_FLOAT64; ++n) {
    bad |= !(fabs(((const double*)array.data)[n]) <= DBL_MAX);
  }
  return !bad;
}

static bool lists_are_finite(const census* job, const uslip_input* const* lists,
                             const int* components, int count, uslip_range samples) {
  bool finite = true;
  for (int n = 0; n < count && finite; ++n) {
    finite = !lists[n] || all_finite(lists[n][job->local], samples.low * components[n],
                                     samples.high * components[n]);
  }
  return finite;
}

static spoilage spoilage_at(const census* job, int64_t sample) {
  spoilage found = {0, 0, 0};
  for (int result = 0; result < USLIP_QUANTITY_COUNT; ++result) {
    const uslip_input* list = job->arrays->results[result];
    const int components = list ? job->formula->result_components[result] : 0;
    for (int c = 0; c < components; ++c) {
      const double value = uslip_get(list[job->local], sample * components + c);
      found.wanted |= 1U << result;
      found.nan |= (uint32_t)(isnan(value) != 0) << result;
      found.infinite |= (uint32_t)(isinf(value) != 0) << result;
    }
  }
  return found;
}

static bool has_bad_input(const census* job, int64_t sample) {
  return !uslip_is_masked(job->domain, job->local, sample) &&
         !lists_are_finite(job, job->arrays->inputs, job->formula->input_components,
                           USLIP_MOST_INPUTS, (uslip_range){sample, sample + 1});
}

static bool has_no_field(const census* job, int64_t sample) {
  const vec3 b = vec3_get(job->domain->b[job->local], sample);
  return b.e[0] == 0 && b.e[1] == 0 && b.e[2] == 0;
}

static int kind_of(const census* job, int64_t sample, spoilage spoiled) {
  if (uslip_is_hole(job->domain, job->local, sample)) {
    return USLIP_CAUSE_HOLE;
  }
  if (has_bad_input(job, sample)) {
    return USLIP_CAUSE_BAD_INPUT;
  }
  if (has_no_field(job, sample)) {
    return USLIP_CAUSE_ZERO_FIELD;
  }
  if ((spoiled.nan & ~OMEGAS) == 0) {
    return spoiled.infinite ? USLIP_CAUSE_OVERFLOW : USLIP_CAUSE_NO_FORCE;
  }
  if (job->formula->compute_piece &&
      uslip_published_is_singular(job->formula->parameters, grid_of(job), sample)) {
    return USLIP_CAUSE_POLAR_AXIS;
  }
  return spoiled.wanted & SIGMAS & ~spoiled.nan ? BESIDE_BAD_ALPHA : BESIDE_ANYTHING;
}

static void count_samples(const census* job, uslip_range samples, int64_t counts[KINDS]) {
  if (lists_are_finite(job, job->arrays->results, job->formula->result_components,
                       USLIP_QUANTITY_COUNT, samples)) {
    return;
  }
  for (int64_t sample = samples.low; sample < samples.high; ++sample) {
    const spoilage spoiled = spoilage_at(job, sample);
    if ((spoiled.nan | spoiled.infinite) &&
        !uslip_is_counted_elsewhere(job->domain, job->local, sample)) {
      ++counts[kind_of(job, sample, spoiled)];
    }
  }
}

static uslip_status count_task(uslip_context* context, void* data, int64_t index, int worker) {
  (void)context;
  const census* job = data;
  const int64_t end = uslip_min((index + 1) * SAMPLES_PER_TASK, uslip_grid_samples(grid_of(job)));
  for (int64_t first = index * SAMPLES_PER_TASK; first < end; first += SAMPLES_PER_GLANCE) {
    const uslip_range samples = {first, uslip_min(first + SAMPLES_PER_GLANCE, end)};
    count_samples(job, samples, job->counts[worker]);
  }
  return USLIP_OK;
}

static uslip_status count_kinds(uslip_context* context, uslip_pool* pool, census* job,
                                int64_t totals[KINDS]) {
  const int workers = uslip_worker_count(context);
  USLIP_NEED(job->counts = uslip_pool_take_zeroed(context, pool, workers, sizeof *job->counts));
  for (job->local = 0; job->local < job->domain->local_count; ++job->local) {
    const int64_t tasks = (uslip_grid_samples(grid_of(job)) - 1) / SAMPLES_PER_TASK + 1;
    USLIP_TRY(uslip_parallel_for(context, (uslip_stage){1, 1}, tasks, count_task, job));
  }
  for (int n = 0; n < workers * KINDS; ++n) {
    totals[n % KINDS] += job->counts[n / KINDS][n % KINDS];
  }
  return USLIP_OK;
}

uslip_status uslip_count_causes(uslip_context* context, uslip_pool* pool,
                                const uslip_domain* domain, const uslip_formula* formula,
                                const uslip_array_lists* arrays,
                                int64_t counts[USLIP_CAUSE_COUNT]) {
  const uslip_processes* processes = &domain->processes;
  census job = {.domain = domain, .formula = formula, .arrays = arrays};
  int64_t kinds[KINDS] = {0};
  USLIP_TRY(uslip_agree(context, processes, count_kinds(context, pool, &job, kinds)));
  const bool has_gaps =
      uslip_any_process(processes, kinds[USLIP_CAUSE_HOLE] + kinds[USLIP_CAUSE_BAD_INPUT] > 0);
  const bool has_zeros = uslip_any_process(processes, kinds[USLIP_CAUSE_ZERO_FIELD] > 0);
  const int otherwise = has_zeros ? USLIP_CAUSE_ZERO_FIELD : USLIP_CAUSE_SINGULAR;
  kinds[has_gaps ? USLIP_CAUSE_NEAR_GAP : otherwise] += kinds[BESIDE_ANYTHING];
  kinds[has_gaps && !has_zeros ? USLIP_CAUSE_NEAR_GAP : otherwise] += kinds[BESIDE_BAD_ALPHA];
  for (int cause = 0; cause < USLIP_CAUSE_COUNT; ++cause) {
    counts[cause] = kinds[cause];
  }
  return USLIP_OK;
}
