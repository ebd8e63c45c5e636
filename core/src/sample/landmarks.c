/* Boxing in the bricks of a curvilinear grid. */
#include "sample/landmarks.h"

#include "base/parallel.h"
#include "base/status.h"
#include "halo/lending.h"

/* The box reaches a cell and a half past the samples, for seeds just outside the grid. Round a
 * flat mesh it is endless in each direction that is not within the plane. */
static uslip_landmark make_landmark(const uslip_grid* grid, const uslip_range window[3],
                                    const vec3* points, double size) {
  const int64_t n[3] = {uslip_range_length(window[0]), uslip_range_length(window[1]),
                        uslip_range_length(window[2])};
  const int64_t strides[3] = {1, n[0], n[0] * n[1]};
  uslip_landmark landmark = {.low = points[0], .high = points[0]};
  vec3 edges[3] = {{{0}}};
  for (int a = 0; a < 3; ++a) {
    const double* values = grid->axes[a].values;
    landmark.middle.e[grid->axes[a].coordinate] =
        (values[window[a].low] + values[window[a].high - 1]) / 2;
    const int64_t layer = strides[a] * n[a]; /* its first strides[a] nodes have no edge below */
    for (int64_t first = 0; first < n[0] * n[1] * n[2]; first += layer) {
      for (int64_t node = first + strides[a]; node < first + layer; ++node) {
        edges[a] = vec3_subtract(points[node], points[node - strides[a]]);
        uslip_widen_box(&landmark.low, &landmark.high,
                        vec3_add(points[node], vec3_scale(edges[a], 1.5)));
        uslip_widen_box(&landmark.low, &landmark.high,
                        vec3_add(points[node], vec3_scale(edges[a], -2.5)));
      }
    }
  }
  for (int a = 0; a < 3; ++a) {
    const vec3 normal = vec3_cross(vec3_scale(edges[(a + 1) % 3], 1 / size),
                                   vec3_scale(edges[(a + 2) % 3], 1 / size));
    for (int c = 0; c < 3; ++c) {
      if (n[a] == 1 && normal.e[c] != 0) {
        landmark.low.e[c] = -INFINITY;
        landmark.high.e[c] = INFINITY;
      }
    }
  }
  return landmark;
}

static uslip_parcel as_parcel(const uslip_landmarks* list) {
  return (uslip_parcel){(double*)list->items,
                        list->count * (int64_t)(sizeof *list->items / sizeof(double))};
}

/* The distance of a brick's nearest node from the origin, or 0 if the origin lies between that node
 * and the next ones. A flat mesh stands for all planes that are parallel to it. */
static double distance_from_origin(const uslip_range window[3], const vec3* points) {
  int64_t nearest = 0;
  for (int64_t node = 1; node < uslip_window_nodes(window); ++node) {
    const bool is_nearer =
        vec3_dot(points[node], points[node]) < vec3_dot(points[nearest], points[nearest]);
    nearest = is_nearer ? node : nearest;
  }
  vec3 place = points[nearest];
  vec3 edges[3] = {{{0}}};
  int flat = -1;
  for (int64_t a = 0, stride = 1; a < 3; stride *= uslip_range_length(window[a++])) {
    const int64_t length = uslip_range_length(window[a]);
    const bool is_last = nearest / stride % length == length - 1;
    flat = length == 1 ? (int)a : flat;
    edges[a] = length == 1 ? edges[a]
                           : vec3_subtract(points[nearest + (is_last ? -stride : stride)], place);
  }
  const double reach =
      vec3_length((vec3){{vec3_length(edges[0]), vec3_length(edges[1]), vec3_length(edges[2])}}) /
      2;
  if (flat >= 0) {
    const vec3 normal =
        vec3_cross(vec3_unit(edges[(flat + 1) % 3]), vec3_unit(edges[(flat + 2) % 3]));
    const double share = vec3_dot(place, normal) / vec3_dot(normal, normal);
    place = isfinite(share) ? vec3_subtract(place, vec3_scale(normal, share)) : place;
  }
  return vec3_length(place) <= reach ? 0 : vec3_length(place);
}

typedef struct {
  const uslip_domain* domain;
  const uslip_cell_table* tables;
  double size;
  uslip_landmark* items; /* at first each has only its block and its brick */
  vec3* points;          /* a brick's for each worker */
} survey;

static uslip_status survey_brick(uslip_context* context, void* data, int64_t index, int worker) {
  const survey* job = data;
  const uslip_domain* domain = job->domain;
  const int64_t block = job->items[index].block;
  const int64_t brick = job->items[index].brick;
  vec3* points = job->points + (int64_t)worker * USLIP_MOST_BRICK_NODES;
  uslip_range window[3];
  uslip_brick_window(&job->tables[block - domain->first_local], brick, window);
  USLIP_TRY(uslip_domain_read_window(context, domain, block, window, domain->points, 3, points->e));
  uslip_landmark landmark = make_landmark(&domain->grids[block], window, points, job->size);
  landmark.distance = distance_from_origin(window, points);
  landmark.block = block;
  landmark.brick = brick;
  job->items[index] = landmark;
  return USLIP_OK;
}

static uslip_status survey_bricks(uslip_context* context, survey job, int64_t count) {
  job.points = uslip_allocate(context, uslip_worker_count(context),
                              USLIP_MOST_BRICK_NODES * sizeof *job.points);
  USLIP_NEED(job.points);
  uslip_status status = USLIP_OK;
  if (uslip_is_lent(job.domain)) { /* only one thread may ask other processes */
    for (int64_t index = 0; index < count && status == USLIP_OK; ++index) {
      status = survey_brick(context, &job, index, 0);
    }
  } else {
    status = uslip_parallel_for(context, (uslip_stage){0, 0}, count, survey_brick, &job);
  }
  uslip_free(job.points);
  return status;
}

static void enclose(uslip_landmarks* list, const uslip_landmark* landmark) {
  uslip_widen_box(&list->low, &list->high, landmark->low);
  uslip_widen_box(&list->low, &list->high, landmark->high);
  list->distance = fmin(list->distance, landmark->distance);
}

static uslip_status place_own(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                              const uslip_cell_table* tables, double size,
                              uslip_landmarks** lists) {
  const uslip_processes* lenders = uslip_lenders(domain);
  USLIP_NEED(*lists = uslip_pool_take(context, pool, lenders->count, sizeof **lists));
  uslip_landmarks* own = *lists + lenders->rank;
  *own = (uslip_landmarks){.low = {{INFINITY, INFINITY, INFINITY}},
                           .high = {{-INFINITY, -INFINITY, -INFINITY}},
                           .distance = INFINITY};
  int64_t count = 0;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    count += tables[n].brick_count;
  }
  USLIP_NEED(own->items = uslip_pool_take(context, pool, count, sizeof *own->items));
  for (const uslip_cell_table* table = tables; table < tables + domain->local_count; ++table) {
    for (int64_t brick = 0; brick < table->brick_count; ++brick) {
      own->items[own->count++] = (uslip_landmark){.block = table->block, .brick = brick};
    }
  }
  USLIP_TRY(survey_bricks(context, (survey){domain, tables, size, own->items, NULL}, count));
  for (int64_t n = 0; n < count; ++n) {
    enclose(own, &own->items[n]);
  }
  return uslip_lend_list(context, domain, as_parcel(own));
}

uslip_status uslip_place_landmarks(uslip_context* context, uslip_pool* pool,
                                   const uslip_domain* domain, const uslip_cell_table* tables,
                                   double size, uslip_landmarks** lists) {
  const bool* symmetric = domain->symmetric;
  if (symmetric[0] + symmetric[1] + symmetric[2] > 1) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "A curvilinear grid that is a single row of points has no cells to trace "
                      "through. Choose another geometry.");
  }
  const uslip_processes* lenders = uslip_lenders(domain);
  USLIP_TRY(uslip_agree(context, lenders, place_own(context, pool, domain, tables, size, lists)));
  uslip_complete(lenders, NULL, sizeof **lists, *lists);
  for (int peer = 0; peer < lenders->count; ++peer) {
    (*lists)[peer].items = peer == lenders->rank ? (*lists)[peer].items : NULL;
  }
  return USLIP_OK;
}

uslip_status uslip_fetch_landmarks(uslip_context* context, uslip_pool* pool,
                                   const uslip_domain* domain, int owner, uslip_landmarks* list) {
  if (list->items) {
    return USLIP_OK;
  }
  if (!uslip_blocks_of(domain, owner)) {
    return uslip_deferred_failure(context, &domain->processes);
  }
  uslip_parcel parcel = as_parcel(list);
  USLIP_TRY(uslip_borrow_list(context, pool, domain, owner, &parcel));
  list->items = (uslip_landmark*)parcel.values;
  return USLIP_OK;
}
