/* A thread claims an empty place in the list of bricks with a mark, and others wait until the mark
 * has been replaced. */
#include "sample/cache.h"

#include "base/status.h"
#include "base/system.h"

uslip_status uslip_cache_create(uslip_context* context, uslip_pool* pool, uslip_sampler* sampler,
                                uslip_cache* cache) {
  *cache = (uslip_cache){.sampler = sampler, .context = context};
  cache->scratch = uslip_pool_take(context, pool, 1, sizeof *cache->scratch);
  USLIP_NEED(cache->scratch);
  return USLIP_OK;
}

static uslip_brick* make_brick(uslip_cache* cache, const uslip_cell_table* table, int64_t number) {
  uslip_range window[3];
  uslip_brick_window(table, number, window);
  uslip_shelf* shelf = &cache->sampler->shelf;
  if (!cache->keeps_bricks) {
    uslip_trim_shelf(shelf);
  }
  uslip_brick* brick = NULL;
  cache->status = uslip_make_brick(cache->context, cache->sampler, cache->scratch, table->block,
                                   window, &brick);
  if (cache->status == USLIP_OK && shelf->capacity > 0) {
    uslip_shelf_note_listing(shelf, &table->bricks[number]);
  }
  return cache->status == USLIP_OK ? brick : NULL;
}

const uslip_brick* uslip_fetch_brick(uslip_cache* cache, const uslip_cell_table* table,
                                     int64_t number) {
  /* NOLINTNEXTLINE(performance-no-int-to-ptr): a mark, never followed. */
  uslip_brick* const in_progress = (uslip_brick*)(uintptr_t)USLIP_BRICK_IN_PROGRESS;
  while (cache->status == USLIP_OK) {
    uslip_brick* brick = NULL;
    if (atomic_compare_exchange_strong(&table->bricks[number], &brick, in_progress)) {
      brick = make_brick(cache, table, number);
      atomic_store(&table->bricks[number], brick);
      return brick;
    }
    if (brick != in_progress) {
      return brick;
    }
    uslip_system_yield();
  }
  return NULL;
}
