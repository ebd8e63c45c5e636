/* Each worker has a cache, room for one batch of lines and a log, and uses them for batch after
 * batch. */
#include "trace/batches.h"

#include "base/status.h"
#include "trace/integrator.h"
#include "trace/line_start.h"

enum {
  DEFAULT_DIAGONALS = 10
};

typedef struct {
  _Alignas(64) uslip_cache cache; /* a cache line apart from the next worker's */
  uslip_line* lines;
  uslip_point_log log;
} workspace;

typedef struct {
  const uslip_trace_job* job;
  uslip_trace_limits limits;
  uslip_integrate_function* integrate;
  workspace* workspaces;
  int workers;
} run;

uslip_status uslip_check_trace_request(uslip_context* context, const uslip_trace_limits* limits,
                                       uslip_input seeds, int64_t seed_count) {
  if (!(limits->tolerance >= 1e-12 && limits->tolerance <= 1)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The tolerance is %g. Give a number of cell widths from 1e-12 to 1.",
                      limits->tolerance);
  }
  if (!(limits->maximum_length >= 0)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The maximum length is %g. Give a positive length, or 0 to derive it from "
                      "the grid.",
                      limits->maximum_length);
  }
  if (limits->maximum_steps < 1) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The maximum number of steps is %lld. Allow at least one.",
                      (long long)limits->maximum_steps);
  }
  if (seed_count < 0 || (seed_count > 0 && !seeds.data)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "The seeds are missing. Give x, y and z of each.");
  }
  return USLIP_OK;
}

int64_t uslip_choose_batch_size(const uslip_context* context, int64_t seed_count, int64_t most) {
  return uslip_clamp(seed_count / (8 * uslip_worker_count(context)), USLIP_MOST_LANES, most);
}

static bool any_under_way(const uslip_line* lines, int64_t count) {
  bool found = false;
  for (int64_t half = 0; half < 2 * count && !found; ++half) {
    found = lines[half / 2].halves[half % 2].end == USLIP_UNDER_WAY;
  }
  return found;
}

static uslip_status integrate_batch(const run* shared, workspace* own, int64_t count) {
  own->cache.keeps_bricks = true;
  while (own->cache.status == USLIP_OK && any_under_way(own->lines, count)) {
    shared->integrate(shared->job->tracer, &own->cache, &shared->limits, own->lines, count,
                      shared->job->records_points ? &own->log : NULL);
  }
  own->cache.keeps_bricks = false;
  return own->cache.status;
}

static uslip_status trace_batch(uslip_context* context, void* data, int64_t task, int worker) {
  const run* shared = data;
  const uslip_trace_job* job = shared->job;
  workspace* own = &shared->workspaces[worker];
  own->cache.context = context;
  own->log.count = 0;
  const int64_t number = uslip_spread_task(task, uslip_batch_count(job), shared->workers);
  const int64_t first = number * job->batch_size;
  const int64_t count = uslip_min(job->batch_size, job->seed_count - first);
  for (int64_t i = 0; i < count; ++i) {
    uslip_start_line(job->tracer, &own->cache,
                     vec3_get(job->seeds, job->order ? job->order[first + i] : first + i),
                     job->followed, &own->lines[i]);
  }
  USLIP_TRY(integrate_batch(shared, own, count));
  const uslip_batch batch = {&own->cache, number, first, count, own->lines, &own->log};
  USLIP_TRY(job->finish(job->data, &batch));
  return own->cache.status;
}

static uslip_status run_in(uslip_context* context, uslip_pool* pool, uslip_stage stage,
                           run* shared) {
  const uslip_trace_job* job = shared->job;
  shared->workspaces = uslip_pool_take_zeroed(context, pool, shared->workers, sizeof(workspace));
  USLIP_NEED(shared->workspaces);
  for (int worker = 0; worker < shared->workers; ++worker) {
    workspace* own = &shared->workspaces[worker];
    USLIP_TRY(uslip_cache_create(context, pool, &job->tracer->sampler, &own->cache));
    own->lines = uslip_pool_take(context, pool, job->batch_size, sizeof *own->lines);
    USLIP_NEED(own->lines);
  }
  return uslip_parallel_for(context, stage, uslip_batch_count(job), trace_batch, shared);
}

uslip_status uslip_run_trace_job(uslip_context* context, uslip_stage stage,
                                 const uslip_trace_job* job) {
  run shared = {job, job->limits, USLIP_CHOOSE_VARIANT(context, uslip_integrate), NULL,
                uslip_worker_count(context)};
  if (shared.limits.maximum_length == 0) {
    shared.limits.maximum_length = DEFAULT_DIAGONALS * job->tracer->sampler.size;
  }
  uslip_pool pool = {0};
  const uslip_status status = run_in(context, &pool, stage, &shared);
  for (int worker = 0; shared.workspaces && worker < shared.workers; ++worker) {
    uslip_free(shared.workspaces[worker].log.records);
  }
  uslip_pool_release(&pool);
  return status;
}
