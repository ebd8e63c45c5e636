/* Each block on a wall gathers the opposite wall at its own places, and compares. */
#include "halo/end_planes.h"

#include "base/processes.h"
#include "base/status.h"
#include "halo/halo.h"

#include <float.h>

/* The planes that a block on a wall compares. */
enum {
  ON_WALL,
  NEXT_TO_WALL,
  ON_OPPOSITE_WALL,
  PLANES
};

/* The largest of each, over every value compared. */
typedef struct {
  double across;   /* difference between the two walls */
  double adjacent; /* difference between a wall and the plane next to it */
  double rounding;
} differences;

typedef struct {
  uslip_gather gather;
  int coordinate;
  uslip_patch* patches; /* PLANES for each block on each wall */
  int64_t count;
  bool compared;
  differences found;
} comparison;

/* The index of the block's plane on a wall, or -1. */
static int64_t index_on_wall(const uslip_axis* axis, double wall) {
  const int64_t last = axis->size - 1;
  if (fabs(axis->values[0] - wall) <= axis->rounding) {
    return 0;
  }
  return fabs(axis->values[last] - wall) <= axis->rounding ? last : -1;
}

/* All the block's places along two coordinates, at one value of the third. */
static uslip_patch plane_at(const comparison* job, int64_t block, const double* value) {
  const uslip_grid* grid = &job->gather.domain->grids[block];
  const uslip_range all[3] = {
      {0, grid->axes[0].size}, {0, grid->axes[1].size}, {0, grid->axes[2].size}};
  uslip_patch plane = uslip_window_patch(job->gather.domain, block, all);
  const int normal = uslip_grid_axis_of(grid, job->coordinate);
  plane.size[normal] = 1;
  plane.values[normal] = value;
  return plane;
}

static void add_planes(comparison* job, int64_t block, double wall, const double* opposite) {
  const uslip_axis* axis = uslip_block_axis(job->gather.domain, block, job->coordinate);
  const int64_t index = index_on_wall(axis, wall);
  if (index < 0) {
    return;
  }
  const int64_t next = uslip_clamp(index == 0 ? 1 : index - 1, 0, axis->size - 1);
  uslip_patch* planes = job->patches + job->count;
  planes[ON_WALL] = plane_at(job, block, &axis->values[index]);
  planes[NEXT_TO_WALL] = plane_at(job, block, &axis->values[next]);
  planes[ON_OPPOSITE_WALL] = plane_at(job, block, opposite);
  job->count += PLANES;
}

static uslip_status list_planes(uslip_context* context, uslip_pool* pool, comparison* job) {
  const uslip_domain* domain = job->gather.domain;
  const double* low = &domain->low[job->coordinate];
  const double* high = &domain->high[job->coordinate];
  job->patches =
      uslip_pool_take(context, pool, 2 * PLANES * domain->local_count, sizeof(uslip_patch));
  USLIP_NEED(job->patches);
  for (int64_t n = 0; n < domain->local_count; ++n) {
    add_planes(job, domain->first_local + n, *low, high);
    add_planes(job, domain->first_local + n, *high, low);
  }
  return USLIP_OK;
}

static void note_differences(double* const values[PLANES], int64_t count, uslip_type type,
                             differences* found) {
  const double epsilon = type == USLIP_FLOAT32 ? FLT_EPSILON : DBL_EPSILON;
  for (int64_t n = 0; n < count; ++n) {
    const double value = values[ON_WALL][n];
    const double across = fabs(value - values[ON_OPPOSITE_WALL][n]);
    const double adjacent = fabs(value - values[NEXT_TO_WALL][n]);
    if (isfinite(across) && isfinite(adjacent)) {
      found->across = fmax(found->across, across);
      found->adjacent = fmax(found->adjacent, adjacent);
      found->rounding = fmax(found->rounding, 8 * epsilon * fabs(value));
    }
  }
}

/* Along phi, the opposite wall's vectors are turned to this wall. */
static void turn_to_wall(const comparison* job, const uslip_patch planes[PLANES],
                         double* opposite) {
  const uslip_domain* domain = job->gather.domain;
  const int a = uslip_grid_axis_of(&domain->grids[planes->home], job->coordinate);
  const uslip_turn turn = uslip_turn_by(domain->frame, *planes[ON_WALL].values[a] -
                                                           *planes[ON_OPPOSITE_WALL].values[a]);
  for (int64_t n = 0; n < uslip_patch_samples(planes); ++n) {
    uslip_turn_sample(turn, (uslip_output){opposite, USLIP_FLOAT64}, 3, n);
  }
}

static uslip_status compare_planes(uslip_context* context, uslip_pool* pool, comparison* job,
                                   const uslip_patch planes[PLANES]) {
  const int64_t count = 3 * uslip_patch_samples(planes);
  double* values[PLANES];
  for (int plane = 0; plane < PLANES; ++plane) {
    USLIP_NEED(values[plane] = uslip_pool_take(context, pool, count, sizeof(double)));
    const uslip_output array = {values[plane], USLIP_FLOAT64};
    bool interpolated = false;
    USLIP_TRY(uslip_fill_patch(context, &job->gather, &planes[plane], &array, &interpolated));
    if (interpolated) {
      return USLIP_OK; /* the opposite wall is coarser, and its own comparison decides */
    }
  }
  if (job->coordinate == uslip_azimuth_of(job->gather.domain->geometry)) {
    turn_to_wall(job, planes, values[ON_OPPOSITE_WALL]);
  }
  const int64_t local = planes->home - job->gather.domain->first_local;
  job->compared = true;
  note_differences(values, count, job->gather.fields->arrays[local].type, &job->found);
  return USLIP_OK;
}

static uslip_status compare(uslip_context* context, uslip_pool* pool, comparison* job) {
  const uslip_processes* processes = &job->gather.domain->processes;
  USLIP_TRY(uslip_agree(context, processes, list_planes(context, pool, job)));
  USLIP_TRY(uslip_fetch_patches(context, pool, &job->gather, job->patches, job->count));
  uslip_status status = USLIP_OK;
  for (int64_t n = 0; n < job->count && status == USLIP_OK; n += PLANES) {
    status = compare_planes(context, pool, job, job->patches + n);
  }
  return uslip_agree(context, processes, status);
}

static uslip_status run_comparison(uslip_context* context, const uslip_domain* domain,
                                   int coordinate, const uslip_field* field, comparison* job) {
  *job = (comparison){.gather = {domain, USLIP_FROM_NEAREST_LEVEL, 2, field, 1},
                      .coordinate = coordinate};
  uslip_pool pool = {0};
  const uslip_status status = compare(context, &pool, job);
  uslip_pool_release(&pool);
  return status;
}

uslip_status uslip_is_flat_at_ends(uslip_context* context, const uslip_domain* domain,
                                   int coordinate, const uslip_input* vectors, bool* flat) {
  const uslip_field field = {vectors, 3};
  comparison job;
  USLIP_TRY(run_comparison(context, domain, coordinate, &field, &job));
  const double change = fmax(job.found.across, job.found.adjacent);
  *flat = uslip_largest_of_all(&domain->processes, change) <=
          uslip_largest_of_all(&domain->processes, job.found.rounding);
  return USLIP_OK;
}

uslip_status uslip_compare_end_planes(uslip_context* context, const uslip_domain* domain,
                                      int coordinate, const uslip_input* vectors,
                                      uslip_end_planes* found) {
  const uslip_field field = {vectors, 3};
  comparison job;
  USLIP_TRY(run_comparison(context, domain, coordinate, &field, &job));
  const double across = uslip_largest_of_all(&domain->processes, job.found.across);
  /* The second bound is for double values that were once rounded to fewer digits. */
  const double allowed = fmax(job.found.rounding, 1e-4 * job.found.adjacent);
  const bool match = across <= uslip_largest_of_all(&domain->processes, allowed);
  const bool compared = uslip_any_process(&domain->processes, job.compared);
  *found = !compared ? USLIP_ENDS_UNCOMPARED : match ? USLIP_ENDS_MATCH : USLIP_ENDS_DIFFER;
  return USLIP_OK;
}
