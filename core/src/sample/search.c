/* A walk starts from the middle of each brick whose box holds the point. If a brick is bent far
 * round, that walk may leave through a wall, so the next start is the brick's nearest node. */
#include "halo/lending.h"
#include "sample/walk.h"

typedef struct {
  uslip_cache* cache;
  vec3 position;
  uslip_cursor* best;
  double cells_outside; /* of the best */
} search;

static double cells_outside(const uslip_sampler* sampler, vec3 coordinates) {
  double outside = 0;
  for (int c = 0; c < 3; ++c) {
    outside = fmax(outside, fmax(sampler->walls[c][0] - coordinates.e[c],
                                 coordinates.e[c] - sampler->walls[c][1]));
  }
  return outside;
}

static bool is_within(vec3 low, vec3 high, vec3 position) {
  bool near = true;
  for (int c = 0; c < 3; ++c) {
    near = near && position.e[c] >= low.e[c] && position.e[c] <= high.e[c];
  }
  return near;
}

static void walk_from(search* job, vec3 coordinates) {
  const uslip_sampler* sampler = job->cache->sampler;
  uslip_cursor trial = uslip_new_cursor(sampler);
  trial.coordinates = coordinates;
  if (uslip_walk(job->cache, &trial, job->position) &&
      cells_outside(sampler, trial.coordinates) < job->cells_outside) {
    job->cells_outside = cells_outside(sampler, trial.coordinates);
    *job->best = trial;
  }
}

/* Its indices within the brick. Every second node is near enough for a walk. */
static void find_nearest_node(const search* job, const uslip_brick* brick, const int64_t size[3],
                              int64_t nearest[3]) {
  const vec3* points = (const vec3*)brick->points;
  const double inverse_size = 1 / job->cache->sampler->size;
  double least = INFINITY;
  for (int64_t k = 0; k < size[2]; k += 2) {
    for (int64_t j = 0; j < size[1]; j += 2) {
      for (int64_t i = 0; i < size[0]; i += 2) {
        const vec3 point = points[i + size[0] * (j + size[1] * k)];
        const vec3 miss = vec3_scale(vec3_subtract(point, job->position), inverse_size);
        if (vec3_dot(miss, miss) < least) {
          least = vec3_dot(miss, miss);
          nearest[0] = i, nearest[1] = j, nearest[2] = k;
        }
      }
    }
  }
}

static void walk_from_middle(search* job, const uslip_landmark* landmark) {
  walk_from(job, landmark->middle);
}

static void walk_from_nearest_node(search* job, const uslip_landmark* landmark) {
  const uslip_sampler* sampler = job->cache->sampler;
  const uslip_cell_table* table = uslip_table_of(&sampler->tables, landmark->block);
  const uslip_brick* brick = table ? uslip_get_brick(job->cache, table, landmark->brick) : NULL;
  if (!brick) {
    return;
  }
  uslip_range window[3];
  uslip_brick_window(table, landmark->brick, window);
  const int64_t size[3] = {uslip_range_length(window[0]), uslip_range_length(window[1]),
                           uslip_range_length(window[2])};
  int64_t nearest[3] = {0, 0, 0};
  find_nearest_node(job, brick, size, nearest);
  vec3 start = {{0, 0, 0}};
  for (int a = 0; a < 3; ++a) { /* in the middle of a cell beside it */
    const uslip_axis* axis = &sampler->domain->grids[table->block].axes[a];
    const double* values = axis->values + window[a].low;
    const int64_t beside = nearest[a] > 0 ? nearest[a] - 1 : size[a] > 1;
    start.e[axis->coordinate] = (values[nearest[a]] + values[beside]) / 2;
  }
  walk_from(job, start);
}

typedef void walker(search* job, const uslip_landmark* landmark);

static void try_list(search* job, const uslip_landmarks* list, walker* walk) {
  for (int64_t n = 0; n < list->count && job->cells_outside > USLIP_CONVERGED; ++n) {
    if (is_within(list->items[n].low, list->items[n].high, job->position)) {
      walk(job, &list->items[n]);
    }
  }
}

static void try_landmarks(search* job, walker* walk) {
  uslip_cache* cache = job->cache;
  const uslip_sampler* sampler = cache->sampler;
  for (int owner = 0; owner < uslip_lenders(sampler->domain)->count; ++owner) {
    uslip_landmarks* list = &sampler->landmarks[owner];
    if (cache->status == USLIP_OK && job->cells_outside > USLIP_CONVERGED &&
        is_within(list->low, list->high, job->position)) {
      cache->status =
          uslip_fetch_landmarks(cache->context, sampler->tables.pool, sampler->domain, owner, list);
      if (cache->status == USLIP_OK) {
        try_list(job, list, walk);
      }
    }
  }
}

bool uslip_search(uslip_cache* cache, uslip_cursor* cursor, vec3 position) {
  search job = {cache, position, cursor, INFINITY};
  try_landmarks(&job, walk_from_middle);
  /* A point within a cell of a wall has been found, as a seed on that wall would be. */
  if (job.cells_outside >= 1) {
    try_landmarks(&job, walk_from_nearest_node);
  }
  return job.cells_outside < INFINITY;
}
