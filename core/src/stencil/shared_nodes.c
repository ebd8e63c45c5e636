/* Blocks of different resolution get slightly different results at the nodes they share, which
 * would open cracks in an isosurface. The finest block's own values are never overwritten, so all
 * blocks can copy at once. A node on the polar axis is shared by the blocks all round it. */
#include "stencil/shared_nodes.h"

#include "base/parallel.h"
#include "base/processes.h"
#include "base/status.h"
#include "halo/halo.h"

typedef struct {
  const uslip_array_lists* arrays;
  const atomic_bool* interpolated;
  uslip_field fields[USLIP_MOST_RESULTS];
  uslip_gather gather;
  uslip_patch* patches; /* every whole block, and then each one's lines along the polar axis */
  int64_t patch_count;
} unification;

static void add_polar_lines(unification* job, int64_t block) {
  const uslip_domain* domain = job->gather.domain;
  const uslip_grid* grid = &domain->grids[domain->first_local + block];
  const int ring = uslip_grid_axis_of(grid, uslip_polar_coordinate_of(domain->geometry));
  for (int end = 0; end < 2; ++end) {
    const int64_t index = end * (grid->axes[ring].size - 1);
    if (uslip_is_on_polar_axis(domain->geometry, &grid->axes[ring], index)) {
      uslip_patch* line = &job->patches[job->patch_count++];
      *line = job->patches[block];
      line->size[ring] = 1;
      line->values[ring] += index;
      line->size[uslip_grid_axis_of(grid, uslip_azimuth_of(domain->geometry))] = 1;
      line->on_polar_axis = true;
    }
  }
}

static uslip_status list_patches(uslip_context* context, uslip_pool* pool, unification* job) {
  const uslip_domain* domain = job->gather.domain;
  job->patches = uslip_pool_take(context, pool, 3 * domain->local_count, sizeof(uslip_patch));
  USLIP_NEED(job->patches);
  job->patch_count = domain->local_count;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const uslip_axis* axes = domain->grids[domain->first_local + n].axes;
    const uslip_range all[3] = {{0, axes[0].size}, {0, axes[1].size}, {0, axes[2].size}};
    job->patches[n] = uslip_window_patch(domain, domain->first_local + n, all);
    job->patches[n].finer_levels_only = !job->interpolated[n];
    if (uslip_azimuth_of(domain->geometry) >= 0) {
      add_polar_lines(job, n);
    }
  }
  return USLIP_OK;
}

static void list_results(const unification* job, int64_t block, uslip_output* own) {
  for (int result = 0; result < USLIP_MOST_RESULTS; ++result) {
    if (job->arrays->results[result]) {
      *own++ = uslip_result_array(job->arrays, result, block - job->gather.domain->first_local);
    }
  }
}

static uslip_status unify_block(uslip_context* context, void* data, int64_t index, int worker) {
  (void)worker;
  const unification* job = data;
  uslip_output own[USLIP_MOST_RESULTS];
  list_results(job, job->patches[index].home, own);
  return uslip_fill_patch(context, &job->gather, &job->patches[index], own, NULL);
}

/* Copies between a polar line and every phi of its block, in either direction. */
static void copy_line(const uslip_grid* grid, const uslip_patch* line, int components,
                      uslip_output block, double* values, bool into_block) {
  const int ring = uslip_grid_axis_of(grid, uslip_polar_coordinate_of(grid->geometry));
  const int turn = uslip_grid_axis_of(grid, uslip_azimuth_of(grid->geometry));
  const int along = uslip_grid_axis_of(grid, uslip_axial_coordinate_of(grid->geometry));
  for (int64_t n = 0; n < uslip_patch_samples(line) * grid->axes[turn].size; ++n) {
    int64_t index[3] = {0, 0, 0};
    index[ring] = line->values[ring] - grid->axes[ring].values;
    index[turn] = n % grid->axes[turn].size;
    index[along] = n / grid->axes[turn].size;
    const int64_t first = components * uslip_grid_sample(grid, index[0], index[1], index[2]);
    double* value = values + components * (n / grid->axes[turn].size);
    for (int c = 0; c < components; ++c) {
      if (into_block) {
        uslip_set(block, first + c, value[c]);
      } else {
        value[c] = uslip_get(uslip_as_input(block), first + c);
      }
    }
  }
}

static uslip_status unify_line(uslip_context* context, uslip_pool* pool, const unification* job,
                               const uslip_patch* line) {
  const uslip_grid* grid = &job->gather.domain->grids[line->home];
  uslip_output own[USLIP_MOST_RESULTS] = {{0}};
  uslip_output values[USLIP_MOST_RESULTS] = {{0}};
  list_results(job, line->home, own);
  const int count = job->gather.field_count;
  for (int f = 0; f < count; ++f) {
    const int components = job->fields[f].components;
    values[f].data =
        uslip_pool_take(context, pool, uslip_patch_samples(line), components * sizeof(double));
    USLIP_NEED(values[f].data);
    copy_line(grid, line, components, own[f], values[f].data, false);
  }
  USLIP_TRY(uslip_fill_patch(context, &job->gather, line, values, NULL));
  for (int f = 0; f < count; ++f) {
    copy_line(grid, line, job->fields[f].components, own[f], values[f].data, true);
  }
  return USLIP_OK;
}

static uslip_status unify_all(uslip_context* context, uslip_pool* pool, unification* job) {
  const int64_t blocks = job->gather.domain->local_count;
  USLIP_TRY(uslip_parallel_for(context, (uslip_stage){1, 1}, blocks, unify_block, job));
  for (int64_t n = blocks; n < job->patch_count; ++n) {
    USLIP_TRY(unify_line(context, pool, job, &job->patches[n]));
  }
  return USLIP_OK;
}

uslip_status uslip_unify_shared_nodes(uslip_context* context, uslip_pool* pool,
                                      const uslip_domain* domain, const uslip_formula* formula,
                                      const uslip_array_lists* arrays,
                                      const atomic_bool* interpolated) {
  unification job = {.arrays = arrays, .interpolated = interpolated};
  job.gather = (uslip_gather){domain, USLIP_FROM_FINER_SAMPLES, 1, job.fields, 0};
  for (int result = 0; result < USLIP_MOST_RESULTS; ++result) {
    if (arrays->results[result]) {
      job.fields[job.gather.field_count++] =
          (uslip_field){arrays->results[result], formula->result_components[result]};
    }
  }
  const uslip_processes* processes = &domain->processes;
  USLIP_TRY(uslip_agree(context, processes, list_patches(context, pool, &job)));
  USLIP_TRY(uslip_fetch_patches(context, pool, &job.gather, job.patches, job.patch_count));
  return uslip_agree(context, processes, unify_all(context, pool, &job));
}
