/* Writing stored lines into the caller's arrays, with the domain's arrays sampled along them. */
#include "trace/lines.h"

#include "base/status.h"
#include "halo/unmask.h"
#include "sample/arrays.h"
#include "trace/line_state.h"
#include "trace/results.h"

enum {
  RUN = 64 /* points; going through one array at a time is kinder to the cache */
};

typedef struct {
  _Alignas(64) uslip_cache cache; /* a cache line apart from the next worker's */
  uslip_neighbourhood around[RUN];
  int waiting;
  bool touched_mask;
} workspace;

typedef struct {
  const uslip_lines* lines;
  const uslip_line_arrays* arrays;
  workspace* workspaces;
  int workers;
} writing;

/* Samples the arrays at the points that are waiting, which end before `end`. */
static uslip_status sample_waiting(const uslip_line_arrays* to, workspace* own, int64_t end) {
  const int count = own->waiting;
  own->waiting = 0;
  USLIP_TRY(own->cache.status);
  return uslip_sample_arrays(&own->cache, to->sampled, to->sampled_count, own->around, count,
                             end - count);
}

static vec3 part_of(const uslip_layout* layout, const double* state, uslip_part part) {
  return state && layout->first[part] ? uslip_state_vector(state, layout->first[part])
                                      : USLIP_NO_VECTOR;
}

/* `cursor` is null for a seed outside the domain. */
static void write_point(const writing* job, workspace* own, uslip_cursor* cursor,
                        const double* stored, int64_t point) {
  const uslip_line_arrays* to = job->arrays;
  const uslip_layout* layout = &job->lines->layout;
  const double* state = cursor ? stored + 1 : NULL;
  const vec3 position = uslip_state_vector(stored + 1, 0);
  /* A point that is not finite would spoil the bounds of the whole picture. */
  const bool finite = cursor || isfinite(position.e[0] + position.e[1] + position.e[2]);
  uslip_put_vector(to->points, point, finite ? position : own->cache.sampler->anchor);
  uslip_put_value(to->arc_length, point, cursor ? stored[0] : NAN);
  const vec3 slip = part_of(layout, state, USLIP_PART_SLIP);
  uslip_put_vector(to->v_slip, point, slip);
  uslip_put_value(to->v_slip_magnitude, point, to->v_slip_magnitude.data ? vec3_length(slip) : 0);
  uslip_put_vector(to->v_slip_alpha, point, part_of(layout, state, USLIP_PART_SLIP_ALPHA));
  if (to->v_slip_transported.data) {
    uslip_probe probe = {.direction = USLIP_NO_VECTOR};
    if (cursor) {
      uslip_probe_at(&own->cache, cursor, position, &probe);
    }
    vec3_set(to->v_slip_transported, point,
             uslip_part_across(part_of(layout, state, USLIP_PART_TRANSPORTED), probe.direction));
  }
  uslip_neighbourhood* around = &own->around[own->waiting++];
  around->block = -1;
  if (cursor && to->sampled_count > 0) {
    uslip_find_neighbourhood(&own->cache, cursor, position, around);
    own->touched_mask |= uslip_may_touch_mask(own->cache.sampler->domain, around);
  }
}

static uslip_status write_batch(uslip_context* context, void* data, int64_t task, int worker) {
  const writing* job = data;
  const uslip_line_arrays* to = job->arrays;
  const int64_t number = uslip_spread_task(task, job->lines->batch_count, job->workers);
  const uslip_stored_batch* batch = &job->lines->batches[number];
  const int width = 1 + job->lines->layout.state_size;
  workspace* own = &job->workspaces[worker];
  own->cache.context = context;
  const double* stored = batch->points;
  int64_t point = batch->first_point;
  for (int64_t i = batch->first_line; i < batch->first_line + batch->line_count; ++i) {
    const uslip_stored_line* line = &job->lines->lines[i];
    uslip_cursor cursor;
    const bool traced = line->ends[0] != USLIP_SEED_OUTSIDE && line->ends[1] != USLIP_SEED_OUTSIDE;
    const bool found =
        traced && uslip_start_cursor(&own->cache, uslip_state_vector(stored + 1, 0), &cursor);
    if (to->offsets) {
      to->offsets[i] = point;
    }
    uslip_put_value(to->length, i, traced ? stored[(line->points - 1) * width] - stored[0] : NAN);
    uslip_put_code(to->backward_end, i, line->ends[0]);
    uslip_put_code(to->forward_end, i, line->ends[1]);
    for (const int64_t end = point + line->points; point < end; ++point, stored += width) {
      write_point(job, own, found ? &cursor : NULL, stored, point);
      if (own->waiting == RUN) {
        USLIP_TRY(sample_waiting(to, own, point + 1));
      }
    }
  }
  return sample_waiting(to, own, point);
}

static uslip_status check_sampled(uslip_context* context, const uslip_domain* domain,
                                  const uslip_sampled_array* array) {
  bool complete = array->components > 0 && array->blocks && array->values.data;
  for (int64_t block = 0; complete && block < domain->local_count; ++block) {
    complete = array->blocks[block].data;
  }
  return complete ? USLIP_OK
                  : USLIP_FAIL(context, USLIP_BAD_INPUT,
                               "An array to sample needs components, data in every block, and a "
                               "place for its values.");
}

/* Mending copies every array, and most lines touch no masked sample. So it is done only after a
 * first writing has shown that some do. */
static uslip_status write_mended(uslip_context* context, uslip_pool* pool, writing job) {
  uslip_line_arrays arrays = *job.arrays;
  uslip_sampled_array* mended =
      uslip_pool_take(context, pool, arrays.sampled_count, sizeof *mended);
  USLIP_NEED(mended);
  for (int i = 0; i < arrays.sampled_count; ++i) {
    mended[i] = arrays.sampled[i];
    USLIP_TRY(uslip_unmask(context, pool, job.lines->tracer->sampler.domain, mended[i].components,
                           &mended[i].blocks));
  }
  arrays.sampled = mended;
  job.arrays = &arrays;
  return uslip_parallel_for(context, (uslip_stage){1, 1}, job.lines->batch_count, write_batch,
                            &job);
}

static uslip_status write_with(uslip_context* context, uslip_pool* pool, writing* job) {
  uslip_tracer* tracer = job->lines->tracer;
  for (int i = 0; i < job->arrays->sampled_count; ++i) {
    USLIP_TRY(check_sampled(context, tracer->sampler.domain, &job->arrays->sampled[i]));
  }
  const int workers = job->workers;
  job->workspaces = uslip_pool_take_zeroed(context, pool, workers, sizeof *job->workspaces);
  USLIP_NEED(job->workspaces);
  for (workspace* own = job->workspaces; own < job->workspaces + workers; ++own) {
    USLIP_TRY(uslip_cache_create(context, pool, &tracer->sampler, &own->cache));
  }
  USLIP_TRY(
      uslip_parallel_for(context, USLIP_WHOLE_CALL, job->lines->batch_count, write_batch, job));
  bool touched_mask = false;
  for (int worker = 0; worker < workers; ++worker) {
    touched_mask |= job->workspaces[worker].touched_mask;
  }
  return touched_mask ? write_mended(context, pool, *job) : USLIP_OK;
}

uslip_status uslip_lines_write(uslip_context* context, const uslip_lines* lines,
                               const uslip_line_arrays* arrays) {
  if (arrays->offsets) {
    arrays->offsets[lines->line_count] = lines->point_count;
  }
  if (lines->line_count == 0) {
    return USLIP_OK;
  }
  uslip_pool pool = {0};
  writing job = {lines, arrays, NULL, uslip_worker_count(context)};
  const uslip_status status = write_with(context, &pool, &job);
  uslip_pool_release(&pool);
  return status;
}
