/* Blocks of different resolution get slightly different results at the nodes they share, which
 * would open cracks in an isosurface. The finest block's own values are never overwritten, so all
 * blocks can copy at once. */
#include "base/parallel.h"
#include "base/processes.h"
#include "base/status.h"
#include "grid/patch.h"
#include "slippage/run.h"

typedef struct {
  const uslip_array_lists* arrays;
  uslip_field fields[USLIP_RESULT_COUNT];
  uslip_gather gather;
  uslip_patch* patches;
  const atomic_bool* interpolated;
} unification;

static uslip_status list_patches(uslip_context* context, uslip_pool* pool, unification* job) {
  const uslip_domain* domain = job->gather.domain;
  job->patches = uslip_pool_take(context, pool, domain->local_count, sizeof(uslip_patch));
  USLIP_NEED(job->patches);
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const uslip_axis* axes = domain->grids[domain->first_local + n].axes;
    const uslip_range all[3] = {{0, axes[0].size}, {0, axes[1].size}, {0, axes[2].size}};
    job->patches[n] = uslip_window_patch(domain, domain->first_local + n, all);
    job->patches[n].finer_levels_only = !job->interpolated[n];
  }
  return USLIP_OK;
}

static uslip_status unify_block(uslip_context* context, void* data, int64_t block, int worker) {
  (void)worker;
  const unification* job = data;
  uslip_output own[USLIP_RESULT_COUNT];
  for (int result = 0, field = 0; result < USLIP_RESULT_COUNT; ++result) {
    if (job->arrays->results[result]) {
      own[field++] = uslip_result_array(job->arrays, result, block);
    }
  }
  return uslip_fill_patch(context, &job->gather, &job->patches[block], own, NULL);
}

uslip_status uslip_unify_shared_nodes(uslip_context* context, uslip_pool* pool,
                                      const uslip_domain* domain, const uslip_array_lists* arrays,
                                      const atomic_bool* interpolated) {
  unification job = {.arrays = arrays, .interpolated = interpolated};
  job.gather = (uslip_gather){domain, USLIP_FROM_FINER_SAMPLES, 1, job.fields, 0};
  for (int result = 0; result < USLIP_RESULT_COUNT; ++result) {
    if (arrays->results[result]) {
      job.fields[job.gather.field_count++] =
          (uslip_field){arrays->results[result], uslip_result_components(result)};
    }
  }
  const uslip_processes* processes = &domain->processes;
  USLIP_TRY(uslip_agree(context, processes, list_patches(context, pool, &job)));
  USLIP_TRY(uslip_fetch_patches(context, pool, &job.gather, job.patches, domain->local_count));
  return uslip_agree(
      context, processes,
      uslip_parallel_for(context, (uslip_stage){1, 1}, domain->local_count, unify_block, &job));
}
