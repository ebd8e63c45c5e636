/* Dropped marks are still there upstream. A fill value that was turned, scaled or averaged is no
 * longer one that we know, but it leaves a plateau that stands far above the field beside it. */
#include "filters/lost_holes.h"

#include "base/parallel.h"
#include "domain/domain.h"
#include "filters/masks.h"
#include "filters/velocity.h"

#include <stdatomic.h>

enum {
  /* A large grid is searched along one row in the square of this, which meets every plateau that is
   * so many samples wide. */
  ROW_GAP = 4,
  FEW_SAMPLES = 1 << 17,
  FOOT = 3,  /* samples that must lie low, since one or two may be near a null */
  CLIFF = 50 /* a dipole falls by at most 27 from between two equal samples */
};

typedef struct {
  uslip_input field;
  const uint8_t* mask;
  int64_t size[3]; /* with any axis of one sample moved to the end */
  int64_t gap;
  atomic_bool found;
} search;

static double size_of(vec3 value) {
  return fabs(value.e[0]) + fabs(value.e[1]) + fabs(value.e[2]);
}

/* NaN where it is already known not to be data. */
static vec3 value_at(const search* job, int64_t sample) {
  const vec3 value = vec3_get(job->field, sample);
  const bool is_hole = (job->mask && job->mask[sample]) ||
                       uslip_count_fill_values((uslip_input){value.e, USLIP_FLOAT64}, 1) > 0;
  return is_hole ? (vec3){{NAN, NAN, NAN}} : value;
}

/* Whether the field falls off a plateau after sample `i` of a row. Beside a masked plateau, only a
 * rim of averages is left, whose three components are equal. */
static bool is_cliff(const search* job, int64_t row, int64_t i, int step) {
  const int64_t last = i + FOOT * step;
  if (last < 0 || last >= job->size[0]) {
    return false;
  }
  const vec3 top = value_at(job, row + i);
  const double low = size_of(top) / CLIFF;
  for (int n = 1; n <= FOOT; ++n) {
    const double foot = size_of(value_at(job, row + i + n * step));
    if (!(foot > 0 && foot < low && isfinite(low))) {
      return false;
    }
  }
  const bool has_inside = i - step >= 0 && i - step < job->size[0];
  return size_of(vec3_subtract(top, (vec3){{top.e[1], top.e[2], top.e[0]}})) < low ||
         (has_inside && size_of(vec3_subtract(top, value_at(job, row + i - step))) < low);
}

/* The rows lie far apart, so the next is prefetched. */
static bool row_has_cliff(const search* job, int64_t row, int64_t next_row) {
  const size_t sample_bytes = 3 * uslip_type_size(job->field.type);
  double before = size_of(vec3_get(job->field, row));
  for (int64_t i = 1; i < job->size[0]; ++i) {
    __builtin_prefetch((const char*)job->field.data + (next_row + i) * sample_bytes);
    const double size = size_of(vec3_get(job->field, row + i));
    if ((before > CLIFF * size && is_cliff(job, row, i - 1, 1)) ||
        (size > CLIFF * before && is_cliff(job, row, i, -1))) {
      return true;
    }
    before = size;
  }
  return false;
}

static uslip_status search_plane(uslip_context* context, void* data, int64_t k, int worker) {
  (void)context, (void)worker;
  search* job = data;
  const int64_t stride = job->size[2] < job->gap ? job->gap : job->gap * job->gap;
  for (int64_t j = k * job->gap % stride; j < job->size[1]; j += stride) {
    const int64_t row = job->size[0] * (j + job->size[1] * k);
    if (row_has_cliff(job, row, j + stride < job->size[1] ? row + stride * job->size[0] : row)) {
      job->found = true;
    }
  }
  return USLIP_OK;
}

static uslip_status find_cliff(uslip_context* context, const uslip_grids* grids,
                               const uslip_input* vectors, bool* found) {
  int64_t samples = 0;
  for (int64_t n = 0; n < grids->count; ++n) {
    samples += uslip_box_samples(grids->trims[n].own);
  }
  for (int64_t n = 0; n < grids->count && !*found; ++n) {
    search job = {
        vectors[n], grids->masks[n], {1, 1, 1}, samples > FEW_SAMPLES ? ROW_GAP : 1, false};
    for (int a = 0, kept = 0; a < 3; ++a) {
      job.size[kept] = uslip_range_length(grids->trims[n].own[a]);
      kept += job.size[kept] > 1;
    }
    USLIP_TRY(uslip_parallel_for(context, (uslip_stage){0, 0}, job.size[2], search_plane, &job));
    *found = job.found;
  }
  return USLIP_OK;
}

static void warn_of_dropped_marks(const uslip_run* run, const uslip_named_arrays* upstream) {
  uslip_choice dropped = {0};
  for (int n = 0; n < upstream->count && !dropped.name[0]; ++n) {
    if (uslip_marks_any(&upstream->items[n])) {
      dropped = uslip_choice_of(upstream->items[n].name, upstream->items[n].location);
    }
  }
  if (uslip_share_first(run->processes, dropped.name[0], &dropped, sizeof dropped)) {
    uslip_warn(run,
               "A filter upstream has dropped the %s array '%s', so the samples that it marked "
               "now count as data. Keep that array, or put that filter after this one.",
               uslip_sample_name(dropped.location), dropped.name);
  }
}

static uslip_status warn_of_cliff(uslip_run* run, const uslip_grids* grids, const char* name,
                                  const uslip_input* vectors) {
  bool found = false;
  USLIP_TRY(uslip_together(run, find_cliff(run->context, grids, vectors, &found)));
  if (uslip_any_process(run->processes, found)) {
    uslip_warn(run,
               "'%s' has a patch that is over %d times as strong as the samples beside it. It "
               "looks like a fill value that a filter has changed, but it counts as data. Leave "
               "that filter out, or make the fill values NaN before it.",
               name, CLIFF);
  }
  return USLIP_OK;
}

/* A velocity that cannot be used is for the filter to refuse. */
static uslip_status search_velocity(uslip_run* run, const uslip_dataset* data, uslip_grids* grids) {
  uslip_choice velocity;
  uslip_choose_velocity(run, data, &velocity);
  uslip_share_first(run->processes, grids->count > 0, &velocity, sizeof velocity);
  if (uslip_any_process(run->processes, !uslip_every_block_has(grids, velocity.name, 3))) {
    return USLIP_OK;
  }
  uslip_input* arrays = NULL;
  USLIP_TRY(uslip_together(
      run, uslip_borrow_array(run->context, grids, velocity.name, 3, "Velocity", &arrays)));
  return velocity.name[0] ? warn_of_cliff(run, grids, velocity.name, arrays) : USLIP_OK;
}

uslip_status uslip_warn_of_lost_holes(uslip_run* run, const uslip_dataset* data,
                                      uslip_grids* grids) {
  warn_of_dropped_marks(run, &data->upstream_fields);
  if (!uslip_any_process(run->processes, grids->components == 3 && grids->masks)) {
    return USLIP_OK;
  }
  USLIP_TRY(warn_of_cliff(run, grids, grids->field.name, grids->domain->b));
  return uslip_has_property(run->properties, "Velocity") ? search_velocity(run, data, grids)
                                                         : USLIP_OK;
}
