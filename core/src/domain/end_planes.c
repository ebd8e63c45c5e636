/* Each block on a wall gathers the opposite wall at its own places, and compares. */
#include "domain/end_planes.h"

#include "base/processes.h"
#include "base/status.h"
#include "halo/halo.h"

#include <float.h>

/* The largest of each, over every value compared. */
typedef struct {
  double across;   /* difference between the two walls */
  double adjacent; /* difference between a wall and the plane next to it */
  double rounding;
} differences;

typedef struct {
  uslip_gather gather;
  int coordinate;
  uslip_patch* patches;
  int64_t count;
  differences found;
} comparison;

/* The index of the block's plane on a wall, or -1. */
static int64_t wall_index(const uslip_axis* axis, double wall) {
  return fabs(axis->values[0] - wall) <= axis->rounding                ? 0
         : fabs(axis->values[axis->size - 1] - wall) <= axis->rounding ? axis->size - 1
                                                                       : -1;
}

static uslip_status list_patches(uslip_context* context, uslip_pool* pool, comparison* job) {
  const uslip_domain* domain = job->gather.domain;
  const double* walls[2] = {&domain->low[job->coordinate], &domain->high[job->coordinate]};
  job->patches = uslip_pool_take(context, pool, 2 * domain->local_count, sizeof(uslip_patch));
  USLIP_NEED(job->patches);
  for (int64_t n = 0; n < 2 * domain->local_count; ++n) {
    const int64_t block = domain->first_local + n / 2;
    const uslip_axis* axes = domain->grids[block].axes;
    const int a = uslip_grid_axis_of(&domain->grids[block], job->coordinate);
    if (wall_index(&axes[a], *walls[n % 2]) >= 0) {
      const uslip_range all[3] = {{0, axes[0].size}, {0, axes[1].size}, {0, axes[2].size}};
      uslip_patch* patch = &job->patches[job->count++];
      *patch = uslip_window_patch(domain, block, all);
      patch->size[a] = 1;
      patch->values[a] = walls[1 - n % 2];
    }
  }
  return USLIP_OK;
}

static void compare_plane(comparison* job, const uslip_patch* patch, const double* opposite) {
  const uslip_domain* domain = job->gather.domain;
  const uslip_grid* grid = &domain->grids[patch->home];
  const uslip_input own = job->gather.fields->arrays[patch->home - domain->first_local];
  const int a = uslip_grid_axis_of(grid, job->coordinate);
  const double* low = &domain->low[job->coordinate];
  const int64_t index =
      wall_index(&grid->axes[a], patch->values[a] == low ? domain->high[job->coordinate] : *low);
  const int64_t stride = uslip_grid_sample(grid, a == 0, a == 1, a == 2);
  const int64_t inward = grid->axes[a].size == 1 ? 0 : index == 0 ? stride : -stride;
  const double epsilon = own.type == USLIP_FLOAT32 ? FLT_EPSILON : DBL_EPSILON;
  differences* found = &job->found;
  for (int64_t n = 0; n < 3 * uslip_patch_samples(patch); ++n) {
    const int64_t place = n / 3;
    const int64_t sample =
        place % stride + stride * (index + grid->axes[a].size * (place / stride));
    const double value = uslip_get(own, 3 * sample + n % 3);
    const double next = uslip_get(own, 3 * (sample + inward) + n % 3);
    if (isfinite(value) && isfinite(next) && isfinite(opposite[n])) {
      found->across = fmax(found->across, fabs(value - opposite[n]));
      found->adjacent = fmax(found->adjacent, fabs(value - next));
      found->rounding = fmax(found->rounding, 8 * epsilon * fabs(value));
    }
  }
}

static uslip_status compare_all(uslip_context* context, uslip_pool* pool, comparison* job) {
  for (int64_t n = 0; n < job->count; ++n) {
    const uslip_patch* patch = &job->patches[n];
    double* opposite = uslip_pool_take(context, pool, uslip_patch_samples(patch), sizeof(vec3));
    USLIP_NEED(opposite);
    bool interpolated = false;
    USLIP_TRY(uslip_fill_patch(context, &job->gather, patch,
                               &(uslip_output){opposite, USLIP_FLOAT64}, &interpolated));
    if (!interpolated) { /* otherwise the coarser wall's own comparison decides */
      compare_plane(job, patch, opposite);
    }
  }
  return USLIP_OK;
}

static uslip_status compare(uslip_context* context, uslip_pool* pool, comparison* job) {
  const uslip_processes* processes = &job->gather.domain->processes;
  USLIP_TRY(uslip_agree(context, processes, list_patches(context, pool, job)));
  USLIP_TRY(uslip_fetch_patches(context, pool, &job->gather, job->patches, job->count));
  return uslip_agree(context, processes, compare_all(context, pool, job));
}

uslip_status uslip_end_planes_match(uslip_context* context, const uslip_domain* domain,
                                    int coordinate, const uslip_input* vectors, bool* match) {
  const uslip_field field = {vectors, 3};
  comparison job = {.gather = {domain, USLIP_FROM_NEAREST_LEVEL, 2, &field, 1},
                    .coordinate = coordinate};
  uslip_pool pool = {0};
  const uslip_status status = compare(context, &pool, &job);
  uslip_pool_release(&pool);
  USLIP_TRY(status);
  const double across = uslip_largest_of_all(&domain->processes, job.found.across);
  /* The second bound is for double values that were once rounded to fewer digits. */
  const double allowed = fmax(job.found.rounding, 1e-4 * job.found.adjacent);
  *match = across <= uslip_largest_of_all(&domain->processes, allowed);
  return USLIP_OK;
}
