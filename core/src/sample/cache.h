/* The cache of bricks. A brick is filled when a point in it is first asked for, by the thread that
 * asks, and is then shared by all threads.
 *
 * A lent domain has one thread, and only a bounded shelf of bricks (shelf.h). Asking for a brick
 * may then free any earlier one, unless the cache `keeps_bricks`. */
#ifndef USLIP_SAMPLE_CACHE_H
#define USLIP_SAMPLE_CACHE_H

#include "sample/brick.h"
#include "sample/locate.h"

#include <stdatomic.h>

/* One thread's access to the cache. After a failure it finds nothing, and `status` says why. */
typedef struct {
  uslip_sampler* sampler;
  uslip_context* context;
  uslip_status status;
  uslip_brick_scratch* scratch;
  bool keeps_bricks; /* its user will trim the shelf */
} uslip_cache;

uslip_status uslip_cache_create(uslip_context* context, uslip_pool* pool, uslip_sampler* sampler,
                                uslip_cache* cache);

/* Fills the brick, or waits for the thread that is doing so. Null on failure. */
const uslip_brick* uslip_fetch_brick(uslip_cache* cache, const uslip_cell_table* table,
                                     int64_t number);

/* Stands in the list of bricks while one is being filled. */
#define USLIP_BRICK_IN_PROGRESS 1u

static inline const uslip_brick* uslip_get_brick(uslip_cache* cache, const uslip_cell_table* table,
                                                 int64_t number) {
  const uslip_brick* brick = atomic_load_explicit(&table->bricks[number], memory_order_acquire);
  return (uintptr_t)brick > USLIP_BRICK_IN_PROGRESS ? brick
                                                    : uslip_fetch_brick(cache, table, number);
}

/* Finds the cell, and gives its brick. Null if there is none. */
static inline const uslip_brick* uslip_find_brick(uslip_cache* cache, uslip_cursor* cursor,
                                                  vec3 coordinates, uslip_cell* cell) {
  if (!uslip_find_cell(cache->sampler, cursor, coordinates, cell)) {
    return NULL;
  }
  return uslip_get_brick(cache, cursor->table,
                         cell->spans[0]->brick + cell->spans[1]->brick + cell->spans[2]->brick);
}

#endif
