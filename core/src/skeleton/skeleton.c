/* Spines and fan are both traced away from the null, the one way in which lines close in on them.
 */
#include "uslip/skeleton.h"

#include "base/status.h"
#include "skeleton/fan.h"

typedef struct {
  uslip_skeleton skeleton;
  uslip_pool pool;
} owned_skeleton;

/* The spines' points come first. */
static uslip_status trace_spines(uslip_rays* rays, const uslip_null* null, double cell_width,
                                 uslip_skeleton* skeleton) {
  const vec3 centre = vec3_get((uslip_input){null->position, USLIP_FLOAT64}, 0);
  const vec3 spine = vec3_get((uslip_input){null->spine, USLIP_FLOAT64}, 0);
  const double radius = USLIP_START_RADIUS * cell_width;
  for (int way = 1; way >= -1; way -= 2) {
    uslip_ray_point* hub = uslip_append(rays->context, &rays->pool, &rays->points, 1, sizeof *hub);
    USLIP_NEED(hub);
    *hub = (uslip_ray_point){centre, 0};
    const uslip_ray_point seed = {vec3_add(centre, vec3_scale(spine, way * radius)), radius};
    uslip_ray ray;
    USLIP_TRY(uslip_trace_rays(rays, &seed, 1, &ray));
    if (uslip_starts_beside(rays, ray, centre, radius)) {
      rays->is_incomplete |= ray.is_cut;
      skeleton->spine_offsets[++skeleton->spine_count] = rays->points.count;
    }
    rays->points.count = skeleton->spine_offsets[skeleton->spine_count];
  }
  return USLIP_OK;
}

/* Gives each point that a spine or a triangle uses its new number, and the others -1. */
static int64_t number_points(const uslip_skeleton* skeleton, const int64_t* corners, int64_t count,
                             int64_t* numbers) {
  for (int64_t n = 0; n < count; ++n) {
    numbers[n] = n < skeleton->spine_offsets[skeleton->spine_count];
  }
  for (int64_t n = 0; n < 3 * skeleton->triangle_count; ++n) {
    numbers[corners[n]] = 1;
  }
  int64_t used = 0;
  for (int64_t n = 0; n < count; ++n) {
    numbers[n] = numbers[n] ? used++ : -1;
  }
  return used;
}

static uslip_status keep_used_points(uslip_rays* rays, const int64_t* corners,
                                     owned_skeleton* made) {
  uslip_context* context = rays->context;
  uslip_skeleton* skeleton = &made->skeleton;
  int64_t* numbers = uslip_pool_take(context, &rays->pool, rays->points.count, sizeof *numbers);
  USLIP_NEED(numbers);
  skeleton->point_count = number_points(skeleton, corners, rays->points.count, numbers);
  double* points = uslip_pool_take(context, &made->pool, skeleton->point_count, 4 * sizeof *points);
  USLIP_NEED(points);
  double* arcs = points + 3 * skeleton->point_count;
  int64_t* triangles =
      uslip_pool_take(context, &made->pool, skeleton->triangle_count, sizeof(uslip_triangle));
  USLIP_NEED(triangles);
  for (int64_t n = 0; n < rays->points.count; ++n) {
    if (numbers[n] >= 0) {
      vec3_set((uslip_output){points, USLIP_FLOAT64}, numbers[n],
               uslip_ray_points(rays)[n].position);
      arcs[numbers[n]] = uslip_ray_points(rays)[n].arc;
    }
  }
  for (int64_t n = 0; n < 3 * skeleton->triangle_count; ++n) {
    triangles[n] = numbers[corners[n]];
  }
  skeleton->points = points;
  skeleton->arc_lengths = arcs;
  skeleton->triangles = triangles;
  return USLIP_OK;
}

static uslip_status trace_both(uslip_rays* rays, const uslip_null* null, double cell_width,
                               owned_skeleton* made) {
  uslip_growing_list triangles = {0};
  int64_t* steps = &rays->options.limits.maximum_steps;
  *steps = uslip_min(*steps, uslip_max(1, rays->most_points / USLIP_RING));
  rays->options.direction = null->sign > 0 ? USLIP_BACKWARD : USLIP_FORWARD;
  USLIP_TRY(trace_spines(rays, null, cell_width, &made->skeleton));
  rays->options.direction = null->sign > 0 ? USLIP_FORWARD : USLIP_BACKWARD;
  USLIP_TRY(uslip_trace_fan(rays, null, cell_width, &triangles));
  made->skeleton.triangle_count = triangles.count;
  made->skeleton.traced_points = rays->points.count;
  made->skeleton.is_complete = !rays->is_incomplete;
  return keep_used_points(rays, triangles.items, made);
}

uslip_status uslip_trace_skeleton(uslip_context* context, uslip_tracer* tracer,
                                  const uslip_trace_limits* limits, const uslip_null* null,
                                  double cell_width, int64_t most_points,
                                  uslip_skeleton** skeleton) {
  *skeleton = NULL;
  if (!(cell_width > 0 && cell_width < INFINITY)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The width of the null's cell is %g. Give a positive length.", cell_width);
  }
  uslip_pool pool = {0};
  owned_skeleton* made = uslip_pool_take(context, &pool, 1, sizeof *made);
  USLIP_NEED(made);
  *made = (owned_skeleton){.skeleton = {.is_complete = true}, .pool = pool};
  uslip_rays rays = {.context = context,
                     .tracer = tracer,
                     .options = {.limits = *limits},
                     .most_points = most_points,
                     .longest = limits->maximum_length > 0 ? limits->maximum_length : INFINITY};
  const uslip_status status = null->sign ? trace_both(&rays, null, cell_width, made) : USLIP_OK;
  uslip_pool_release(&rays.pool);
  if (status == USLIP_OK) {
    *skeleton = &made->skeleton;
  } else {
    uslip_skeleton_destroy(&made->skeleton);
  }
  return status;
}

void uslip_skeleton_destroy(uslip_skeleton* skeleton) {
  if (skeleton) {
    uslip_pool_release(&((owned_skeleton*)skeleton)->pool);
  }
}
