/* One thread gathers a cut's patch, lays it out as a cloud, and fits that. A place that no block
 * covers stays NaN, and so is a hole. */
#include "smooth/run_pass.h"

#include "base/processes.h"
#include "base/status.h"
#include "domain/axis.h"
#include "smooth/cloud.h"

typedef struct {
  const uslip_smoothing_pass* pass;
  uslip_field fields[2]; /* the vectors, and any points or shifts */
  uslip_gather gather;
  uslip_cuts all;
  uslip_pool pool;
} running;

static void copy_from_home(const running* job, int64_t index, const uslip_field* field,
                           uslip_output array) {
  const uslip_patch* patch = &job->all.patches[index];
  const int64_t* origin = job->all.cuts[index].origin;
  const uslip_grid* grid = &job->pass->domain->grids[patch->home];
  uslip_transfer own = {0};
  uslip_sample_box from = {0,
                           {1, uslip_grid_sample(grid, 0, 1, 0), uslip_grid_sample(grid, 0, 0, 1)}};
  uslip_destination to = {array, 0, {1, patch->size[0], patch->size[0] * patch->size[1]}};
  for (int a = 0; a < 3; ++a) {
    const uslip_range shared = uslip_range_overlap(
        (uslip_range){0, grid->axes[a].size}, (uslip_range){origin[a], origin[a] + patch->size[a]});
    own.size[a] = uslip_range_length(shared);
    from.first += shared.low * from.stride[a];
    to.first += (shared.low - origin[a]) * to.stride[a];
  }
  uslip_copy_samples(&own, field->arrays[patch->home - job->pass->domain->first_local], &from,
                     field->components, &to);
}

static uslip_status gather_patch(uslip_context* context, uslip_pool* pool, const running* job,
                                 int64_t index, uslip_output arrays[2]) {
  const uslip_patch* patch = &job->all.patches[index];
  for (int f = 0; f < job->gather.field_count; ++f) {
    const int64_t count = job->fields[f].components * uslip_patch_samples(patch);
    double* values = arrays[f].data = uslip_pool_take(context, pool, count, sizeof *values);
    USLIP_NEED(values);
    for (int64_t n = 0; n < count; ++n) {
      values[n] = NAN;
    }
    copy_from_home(job, index, &job->fields[f], arrays[f]);
  }
  bool interpolated = false;
  USLIP_TRY(uslip_fill_patch(context, &job->gather, patch, arrays, &interpolated));
  /* A single block meets only itself, at a seam that the rounding of its angles may have shifted.
   */
  if (interpolated && job->pass->domain->block_count > 1) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The blocks differ in resolution, or their samples do not line up. Smoothing "
                      "them would leave steps at their faces, and those would show as slippage. "
                      "Resample them onto one grid first, or extract blocks of one level.");
  }
  return USLIP_OK;
}

static uslip_status fit_cut(uslip_context* context, uslip_pool* pool, const running* job,
                            int64_t index) {
  uslip_output arrays[2] = {{NULL, USLIP_FLOAT64}, {NULL, USLIP_FLOAT64}};
  USLIP_TRY(gather_patch(context, pool, job, index, arrays));
  const uslip_patch* patch = &job->all.patches[index];
  uslip_cloud cloud = {.pass = job->pass,
                       .cut = &job->all.cuts[index],
                       .patch = patch,
                       .grid = &job->pass->domain->grids[patch->home]};
  USLIP_TRY(uslip_make_cloud(context, pool, arrays[0].data, arrays[1].data, &cloud));
  USLIP_CHOOSE_VARIANT(context, uslip_fit_cloud)(&cloud);
  return USLIP_OK;
}

static uslip_status run_cut(uslip_context* context, void* job, int64_t index, int worker) {
  (void)worker;
  uslip_pool pool = {0};
  const uslip_status status = fit_cut(context, &pool, job, index);
  uslip_pool_release(&pool);
  return status;
}

static uslip_status make_cuts(uslip_context* context, void* data) {
  running* job = data;
  return uslip_cut_for_pass(context, &job->pool, job->pass, &job->all);
}

static uslip_status run_cuts(uslip_context* context, uslip_stage stage, running* job) {
  const uslip_processes* processes = &job->pass->domain->processes;
  USLIP_TRY(uslip_explore(context, job->pass->domain, make_cuts, job));
  USLIP_TRY(
      uslip_fetch_patches(context, &job->pool, &job->gather, job->all.patches, job->all.count));
  return uslip_agree(context, processes,
                     uslip_parallel_for(context, stage, job->all.count, run_cut, job));
}

uslip_status uslip_run_smoothing_pass(uslip_context* context, uslip_stage stage,
                                      const uslip_smoothing_pass* pass) {
  const uslip_domain* domain = pass->domain;
  running job = {.pass = pass, .fields = {{pass->vectors, 3}, {pass->shifts, 1}}};
  if (domain->geometry == USLIP_CURVILINEAR) {
    job.fields[1] = (uslip_field){domain->points, 3};
  }
  job.gather = (uslip_gather){domain, USLIP_INTO_GAPS, 2, job.fields, job.fields[1].arrays ? 2 : 1};
  const uslip_status status = run_cuts(context, stage, &job);
  uslip_pool_release(&job.pool);
  return status;
}
