#include "base/store.h"

#include "base/status.h"
#include "base/values.h"

enum {
  ALIGNMENT = 64,
  LARGEST_SLAB = 16 << 20
};

/* Slabs grow, so that small jobs take little memory and large ones get huge pages. */
static uslip_status add_slab(uslip_context* context, uslip_store* store, size_t least) {
  const size_t bytes = uslip_max(least, uslip_min(8 * store->slab_bytes, LARGEST_SLAB));
  USLIP_TRY(uslip_require_memory(context, (double)bytes, store->subject));
  char* slab = uslip_pool_take(context, &store->pool, (int64_t)bytes, 1);
  USLIP_NEED(slab);
  store->spare = slab;
  store->spare_bytes = store->slab_bytes = bytes;
  return USLIP_OK;
}

void* uslip_store_take(uslip_context* context, uslip_store* store, size_t bytes) {
  const size_t rounded = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  char* taken = NULL;
  uslip_lock_take(&store->lock);
  if (rounded <= store->spare_bytes || add_slab(context, store, rounded) == USLIP_OK) {
    taken = store->spare;
    store->spare += rounded;
    store->spare_bytes -= rounded;
  }
  uslip_lock_release(&store->lock);
  return taken;
}

void uslip_store_empty(uslip_store* store) {
  uslip_pool_release(&store->pool);
  *store = (uslip_store){.subject = store->subject};
}
