/* USlipSkeleton: each null's spines as lines and its fan as triangles, with the input's arrays. The
 * first process has them all. */
#include "base/values.h"
#include "domain/domain.h"
#include "filters/carried_arrays.h"
#include "filters/null_search.h"
#include "filters/output.h"
#include "uslip/skeleton.h"
#include "uslip/slippage.h"

#include <math.h>
#include <string.h>

/* Noisy data has thousands of nulls, with fans that never end. So each null has an equal share of
 * some points, and those that need more draw on a common reserve. */
enum {
  SHARED_POINTS = 2000000,
  RESERVED_POINTS = 2000000,
  FEWEST_POINTS = 500,
  MOST_POINTS = 1000000
};

typedef struct {
  int64_t points;
  int64_t spines;
  int64_t spine_points;
  int64_t triangles;
} tally;

typedef struct {
  uslip_run* run;
  const uslip_tracing* tracing;
  uslip_found_nulls found;
  uslip_skeleton** skeletons; /* one for each null that has been traced */
  int64_t traced;
  tally total;

  /* The output's values. */
  uslip_line_arrays on_points;
  int64_t* spine_offsets;
  int64_t* spine_points;
  int64_t* corners;
  int32_t* null_ids;
  int32_t* signs;
} drawing;

static void add_to(tally* sum, const uslip_skeleton* skeleton) {
  sum->points += skeleton->point_count;
  sum->spines += skeleton->spine_count;
  sum->spine_points += skeleton->spine_offsets[skeleton->spine_count];
  sum->triangles += skeleton->triangle_count;
}

static uslip_status trace_all(drawing* job) {
  uslip_run* run = job->run;
  const uslip_null_list* list = &job->found.in_space;
  const uslip_trace_limits limits = uslip_trace_limits_of(run->properties);
  job->skeletons = uslip_pool_take(run->context, &run->scratch, list->count, sizeof(void*));
  USLIP_NEED(job->skeletons);
  const int64_t share = uslip_max(SHARED_POINTS / uslip_max(list->count, 1), FEWEST_POINTS);
  int64_t reserve = RESERVED_POINTS;
  for (int64_t n = 0; n < list->count; job->traced = ++n) {
    const int64_t most = uslip_min(share + reserve, MOST_POINTS);
    USLIP_TRY(uslip_trace_skeleton(run->context, job->tracing->tracer, &limits, &list->nulls[n],
                                   job->found.cell_widths[n], most, &job->skeletons[n]));
    add_to(&job->total, job->skeletons[n]);
    reserve -= uslip_clamp(job->skeletons[n]->traced_points - share, 0, reserve);
  }
  return USLIP_OK;
}

static int64_t* add_indices(const drawing* job, uslip_leaf* leaf, const char* name, int64_t count) {
  return uslip_add_sequence(job->run, &leaf->arrays, name, USLIP_IN_MESH, 0, count);
}

static uslip_status add_mesh(drawing* job, uslip_leaf* leaf) {
  const tally* total = &job->total;
  USLIP_TRY(uslip_make_points(job->run, leaf, total->points, &job->on_points.points));
  USLIP_NEED(job->spine_offsets = add_indices(job, leaf, "LineOffsets", total->spines + 1));
  USLIP_NEED(job->spine_points = add_indices(job, leaf, "LineConnectivity", total->spine_points));
  USLIP_NEED(job->corners = uslip_add_even_cells(job->run, leaf, 3, total->triangles));
  leaf->cell_count += total->spines;
  return USLIP_OK;
}

static uslip_status add_arrays(drawing* job, uslip_leaf* leaf) {
  uslip_run* run = job->run;
  uslip_named_arrays* list = &leaf->arrays;
  USLIP_NEED(job->null_ids =
                 uslip_add_codes(run, list, "NullIds", USLIP_ON_CELLS, leaf->cell_count));
  USLIP_NEED(job->signs = uslip_add_codes(run, list, "Sign", USLIP_ON_CELLS, leaf->cell_count));
  USLIP_TRY(uslip_add_reals(run, list, "ArcLength", USLIP_ON_POINTS, job->tracing->precision, 1,
                            leaf->point_count, &job->on_points.arc_length));
  USLIP_TRY(uslip_add_carried_arrays(run, job->tracing, leaf, &job->on_points));
  uslip_set_role(leaf, uslip_quantity_name(USLIP_SIGMA_MAGNITUDE), USLIP_ACTIVE_SCALARS);
  return USLIP_OK;
}

static void label_cell(const drawing* job, int64_t cell, int64_t null) {
  job->null_ids[cell] = (int32_t)null;
  job->signs[cell] = job->found.in_space.nulls[null].sign;
}

/* `before` counts the parts of the earlier nulls. All lines come before all triangles. */
static void write_skeleton(const drawing* job, int64_t null, const tally* before) {
  const uslip_skeleton* own = job->skeletons[null];
  for (int64_t n = 0; n < own->point_count; ++n) {
    memcpy((double*)job->on_points.points.data + 3 * (before->points + n), own->points + 3 * n,
           3 * sizeof(double));
    uslip_set(job->on_points.arc_length, before->points + n, own->arc_lengths[n]);
  }
  for (int n = 0; n < own->spine_count; ++n) {
    job->spine_offsets[before->spines + n + 1] = before->spine_points + own->spine_offsets[n + 1];
    label_cell(job, before->spines + n, null);
  }
  for (int64_t n = 0; n < own->spine_offsets[own->spine_count]; ++n) {
    job->spine_points[before->spine_points + n] = before->points + n;
  }
  for (int64_t n = 0; n < 3 * own->triangle_count; ++n) {
    job->corners[3 * before->triangles + n] = before->points + own->triangles[n];
    label_cell(job, job->total.spines + before->triangles + n / 3, null);
  }
}

static int64_t count_undefined_points(const drawing* job) {
  int64_t count = 0;
  for (int64_t point = 0; point < job->total.points; ++point) {
    bool finite = true;
    for (int n = 0; n < job->on_points.sampled_count; ++n) {
      const uslip_sampled_array* array = &job->on_points.sampled[n];
      for (int c = 0; c < array->components; ++c) {
        finite &=
            isfinite(uslip_get(uslip_as_input(array->values), point * array->components + c)) != 0;
      }
    }
    count += !finite;
  }
  return count;
}

static void warn_of_gaps(const drawing* job) {
  long long cut = 0;
  long long sources = 0;
  for (int64_t n = 0; n < job->traced; ++n) {
    cut += !job->skeletons[n]->is_complete;
    sources += job->found.in_space.nulls[n].sign == 0;
  }
  uslip_sentences text = {0};
  if (cut > 0) {
    uslip_add_sentence(&text,
                       "The skeletons of %lld of %lld nulls are cut short. A line reached the "
                       "Maximum Length or the Maximum Steps, or met masked or bad data; or a fan "
                       "grew too large, or its null is nearly degenerate. Set Maximum "
                       "Length to choose where they end.",
                       cut, (long long)job->traced);
  }
  if (sources > 0) {
    uslip_add_sentence(&text,
                       "%lld nulls are sources or sinks, which have no skeleton. The grid does not "
                       "resolve the field there.",
                       sources);
  }
  const long long undefined = count_undefined_points(job);
  if (undefined > 0) {
    uslip_add_sentence(&text,
                       "An array of the input is not finite at %lld points, since it is not finite "
                       "at samples beside them.",
                       undefined);
  }
  uslip_warn_in_sentences(job->run, &text);
}

static uslip_status draw(drawing* job) {
  uslip_run* run = job->run;
  const bool* symmetric = job->tracing->grids.domain->symmetric;
  if (symmetric[0] || symmetric[1] || symmetric[2]) {
    return USLIP_FAIL(
        run->context, USLIP_BAD_INPUT,
        "The grid has one sample along an axis, so it has no spines or fans. Find its "
        "X points with USlip Null Points, and start field lines beside them.");
  }
  USLIP_TRY(uslip_search_for_nulls(run, &job->tracing->grids, &job->found));
  USLIP_TRY(trace_all(job));
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  USLIP_TRY(add_mesh(job, leaf));
  USLIP_TRY(add_arrays(job, leaf));
  tally before = {0};
  for (int64_t n = 0; n < job->traced; ++n) {
    write_skeleton(job, n, &before);
    add_to(&before, job->skeletons[n]);
  }
  USLIP_TRY(uslip_sample_at_points(run->context, job->tracing->tracer, job->on_points.points.data,
                                   job->total.points, &job->on_points));
  warn_of_gaps(job);
  return USLIP_OK;
}

static uslip_status run_skeleton(uslip_run* run) {
  drawing job = {.run = run, .tracing = run->state};
  uslip_grid_settings settings = uslip_grid_settings_of(run->properties);
  USLIP_TRY(uslip_update_tracing_with(run, run->inputs, &settings, true, run->state));
  const uslip_status status = draw(&job);
  for (int64_t n = 0; n < job.traced; ++n) {
    uslip_skeleton_destroy(job.skeletons[n]);
  }
  uslip_release_nulls(&job.found);
  return status;
}

const uslip_filter_type uslip_skeleton_filter = {
    .name = "USlipSkeleton",
    .input_count = 1,
    .properties = {uslip_grid_properties, uslip_tracing_properties},
    .state_size = sizeof(uslip_tracing),
    .release_state = uslip_release_tracing,
    .outline = uslip_outline_poly_data,
    .run = run_skeleton};
