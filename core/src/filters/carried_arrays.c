#include "filters/carried_arrays.h"

#include "base/values.h"
#include "filters/output.h"

#include <string.h>

enum {
  POINTS_AT_ONCE = 1 << 17
};

uslip_status uslip_add_carried_arrays(uslip_run* run, const uslip_tracing* tracing,
                                      uslip_leaf* leaf, uslip_line_arrays* arrays) {
  uslip_sampled_array* sampled =
      uslip_pool_take(run->context, &run->scratch, tracing->carried_count, sizeof *sampled);
  USLIP_NEED(sampled);
  arrays->sampled = sampled;
  for (int n = 0; n < tracing->carried_count; ++n) {
    const uslip_carried_array* carried = &tracing->carried[n];
    if (!uslip_find_array(&leaf->arrays, carried->name, USLIP_ON_POINTS)) {
      uslip_sampled_array* next = &sampled[arrays->sampled_count++];
      *next = (uslip_sampled_array){.blocks = carried->blocks, .components = carried->components};
      USLIP_TRY(uslip_add_reals(run, &leaf->arrays, carried->name, USLIP_ON_POINTS, carried->type,
                                carried->components, leaf->point_count, &next->values));
    }
  }
  return USLIP_OK;
}

static size_t tuple_bytes(const uslip_sampled_array* array) {
  return array->components * uslip_type_size(array->values.type);
}

/* Writes the values at the start of each line, from tuple `first` of the listed arrays on. */
static uslip_status keep_starts(uslip_context* context, uslip_pool* pool, const uslip_lines* lines,
                                int64_t first, int64_t count, const uslip_line_arrays* to) {
  uslip_sampled_array* along = uslip_pool_take(context, pool, to->sampled_count, sizeof *along);
  USLIP_NEED(along);
  for (int n = 0; n < to->sampled_count; ++n) {
    along[n] = to->sampled[n];
    USLIP_NEED(along[n].values.data = uslip_pool_take(context, pool, uslip_lines_point_count(lines),
                                                      tuple_bytes(&along[n])));
  }
  uslip_line_arrays arrays = {.sampled = along, .sampled_count = to->sampled_count};
  USLIP_NEED(arrays.offsets = uslip_pool_take(context, pool, count + 1, sizeof(int64_t)));
  USLIP_TRY(uslip_lines_write(context, lines, &arrays));
  for (int n = 0; n < to->sampled_count; ++n) {
    const size_t bytes = tuple_bytes(&along[n]);
    for (int64_t line = 0; line < count; ++line) {
      memcpy((char*)to->sampled[n].values.data + (first + line) * bytes,
             (const char*)along[n].values.data + arrays.offsets[line] * bytes, bytes);
    }
  }
  return USLIP_OK;
}

/* Each point starts a line of one step, so it gets just the values that a line would. */
uslip_status uslip_sample_at_points(uslip_context* context, uslip_tracer* tracer,
                                    const double* points, int64_t count,
                                    const uslip_line_arrays* arrays) {
  uslip_line_options options = uslip_default_line_options();
  options.direction = USLIP_FORWARD;
  options.limits.maximum_steps = 1;
  for (int64_t first = 0; first < count; first += POINTS_AT_ONCE) {
    const int64_t some = uslip_min(count - first, POINTS_AT_ONCE);
    uslip_lines* lines = NULL;
    USLIP_TRY(uslip_trace_lines(context, tracer, &options,
                                (uslip_input){points + 3 * first, USLIP_FLOAT64}, some, &lines));
    uslip_pool pool = {0};
    const uslip_status status = keep_starts(context, &pool, lines, first, some, arrays);
    uslip_pool_release(&pool);
    uslip_lines_destroy(lines);
    USLIP_TRY(status);
  }
  return USLIP_OK;
}
