/* Field lines that lead away from a null, with their points in one growing list. */
#ifndef USLIP_SKELETON_RAYS_H
#define USLIP_SKELETON_RAYS_H

#include "base/memory.h"
#include "base/vector.h"
#include "uslip/lines.h"

/* All zeros is empty. */
typedef struct {
  void* items;
  int64_t count;
  int64_t room;
} uslip_growing_list;

/* Gives the first of `count` new items, or null. The old ones may move. */
void* uslip_append(uslip_context* context, uslip_pool* pool, uslip_growing_list* list,
                   int64_t count, size_t item_size);

typedef struct {
  vec3 position;
  double arc; /* from the null */
} uslip_ray_point;

typedef struct {
  int64_t first; /* its seed, among the points */
  int64_t last;
  bool is_outside; /* its seed is */
  bool is_cut;     /* it ends before it reaches a wall or a null */
} uslip_ray;

typedef struct {
  uslip_context* context;
  uslip_tracer* tracer;
  uslip_line_options options;
  uslip_pool pool;
  uslip_growing_list points; /* of uslip_ray_point */
  int64_t most_points;
  double longest;     /* the arc beyond which no ray goes */
  bool is_incomplete; /* set by whoever uses a ray up to where it is cut */
} uslip_rays;

static inline const uslip_ray_point* uslip_ray_points(const uslip_rays* rays) {
  return rays->points.items;
}

/* For a seed at this radius from a null. If the null is on a wall, the seed may be outside, or have
 * been moved back onto the null. */
static inline bool uslip_starts_beside(const uslip_rays* rays, uslip_ray ray, vec3 null,
                                       double radius) {
  const vec3 offset = vec3_subtract(uslip_ray_points(rays)[ray.first].position, null);
  return !ray.is_outside && vec3_length(offset) > 0.01 * radius;
}

/* Adds the points of one ray for each seed, in the direction of the options. */
uslip_status uslip_trace_rays(uslip_rays* rays, const uslip_ray_point* seeds, int64_t count,
                              uslip_ray* traced);

#endif
