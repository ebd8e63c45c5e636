#include "skeleton/rays.h"

#include "base/list.h"
#include "base/status.h"

void* uslip_append(uslip_context* context, uslip_pool* pool, uslip_growing_list* list,
                   int64_t count, size_t item_size) {
  void* items =
      uslip_with_room(context, pool, list->items, list->count, count, &list->room, item_size);
  if (!items) {
    return NULL;
  }
  list->items = items;
  list->count += count;
  return (char*)list->items + (list->count - count) * item_size;
}

static uslip_status write_lines(uslip_context* context, uslip_pool* pool, const uslip_lines* lines,
                                int64_t count, uslip_line_arrays* arrays) {
  const int64_t points = uslip_lines_point_count(lines);
  USLIP_NEED(arrays->points.data = uslip_pool_take(context, pool, points, sizeof(vec3)));
  USLIP_NEED(arrays->arc_length.data = uslip_pool_take(context, pool, points, sizeof(double)));
  USLIP_NEED(arrays->offsets = uslip_pool_take(context, pool, count + 1, sizeof(int64_t)));
  USLIP_NEED(arrays->backward_end = uslip_pool_take(context, pool, 2 * count, sizeof(int32_t)));
  arrays->forward_end = arrays->backward_end + count;
  return uslip_lines_write(context, lines, arrays);
}

static uslip_status trace_lines(const uslip_rays* rays, uslip_pool* pool,
                                const uslip_ray_point* seeds, int64_t count,
                                uslip_line_arrays* arrays) {
  vec3* positions = uslip_pool_take(rays->context, pool, count, sizeof *positions);
  USLIP_NEED(positions);
  for (int64_t n = 0; n < count; ++n) {
    positions[n] = seeds[n].position;
  }
  uslip_lines* lines = NULL;
  USLIP_TRY(uslip_trace_lines(rays->context, rays->tracer, &rays->options,
                              (uslip_input){positions, USLIP_FLOAT64}, count, &lines));
  const uslip_status status = write_lines(rays->context, pool, lines, count, arrays);
  uslip_lines_destroy(lines);
  return status;
}

/* The Maximum Length counts from the null, but a line may start far from it. The first line that
 * runs out shows how long that is. */
static uslip_status add_ray(uslip_rays* rays, const uslip_line_arrays* lines, int64_t line,
                            double start, uslip_ray* ray) {
  const bool forward = rays->options.direction == USLIP_FORWARD;
  const int end = forward ? lines->forward_end[line] : lines->backward_end[line];
  const int64_t count = lines->offsets[line + 1] - lines->offsets[line];
  *ray = (uslip_ray){.first = rays->points.count,
                     .is_outside = end == USLIP_SEED_OUTSIDE,
                     .is_cut = end > USLIP_AT_NULL};
  double arc = start;
  for (int64_t n = 0; n < count; ++n) {
    const int64_t from = lines->offsets[line] + (forward ? n : count - 1 - n);
    const double length = fabs(uslip_get(uslip_as_input(lines->arc_length), from));
    if (n > 0 && !(length > 0)) {
      break; /* the line goes nowhere */
    }
    if (n > 0 && arc >= rays->longest) {
      ray->is_cut = true;
      break;
    }
    arc = n > 0 ? start + length : start;
    uslip_ray_point* point =
        uslip_append(rays->context, &rays->pool, &rays->points, 1, sizeof *point);
    USLIP_NEED(point);
    *point = (uslip_ray_point){vec3_get(uslip_as_input(lines->points), from), arc};
  }
  ray->last = rays->points.count - 1;
  if (end == USLIP_OUT_OF_LENGTH) {
    const int64_t far = lines->offsets[line] + (forward ? count - 1 : 0);
    rays->longest = fabs(uslip_get(uslip_as_input(lines->arc_length), far));
  }
  return USLIP_OK;
}

uslip_status uslip_trace_rays(uslip_rays* rays, const uslip_ray_point* seeds, int64_t count,
                              uslip_ray* traced) {
  uslip_pool pool = {0};
  uslip_line_arrays lines = {0};
  uslip_status status = trace_lines(rays, &pool, seeds, count, &lines);
  for (int64_t n = 0; n < count && status == USLIP_OK; ++n) {
    status = add_ray(rays, &lines, n, seeds[n].arc, &traced[n]);
  }
  uslip_pool_release(&pool);
  return status;
}
