#include "base/store.h"

#include "base/parallel.h"
#include "base/status.h"
#include "base/values.h"

enum {
  ALIGNMENT = 64,
  LARGEST_SLAB = 16 << 20
};

/* Slabs grow, so that small jobs take little memory and large ones get huge pages. */
static uslip_status add_slab(uslip_context* context, const char* subject, uslip_aisle* aisle,
                             size_t least) {
  const size_t bytes = uslip_max(least, uslip_min(8 * aisle->slab_bytes, LARGEST_SLAB));
  USLIP_TRY(uslip_require_memory(context, (double)bytes, subject));
  char* slab = uslip_pool_take(context, &aisle->pool, (int64_t)bytes, 1);
  USLIP_NEED(slab);
  aisle->spare = slab;
  aisle->spare_bytes = aisle->slab_bytes = bytes;
  return USLIP_OK;
}

void* uslip_store_take(uslip_context* context, uslip_store* store, size_t bytes) {
  const size_t rounded = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  uslip_aisle* aisle = &store->aisles[uslip_this_worker() % USLIP_AISLES];
  char* taken = NULL;
  uslip_lock_take(&aisle->lock);
  if (rounded <= aisle->spare_bytes ||
      add_slab(context, store->subject, aisle, rounded) == USLIP_OK) {
    taken = aisle->spare;
    aisle->spare += rounded;
    aisle->spare_bytes -= rounded;
  }
  uslip_lock_release(&aisle->lock);
  return taken;
}

void uslip_store_empty(uslip_store* store) {
  for (int n = 0; n < USLIP_AISLES; ++n) {
    uslip_pool_release(&store->aisles[n].pool);
  }
  *store = (uslip_store){.subject = store->subject};
}
