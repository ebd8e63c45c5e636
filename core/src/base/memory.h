/* Memory that is released all at once, so that a function can fail at any point without a leak. */
#ifndef USLIP_BASE_MEMORY_H
#define USLIP_BASE_MEMORY_H

#include "uslip/array.h"

/* All zeros is an empty pool. One thread uses a pool at a time. */
typedef struct {
  struct uslip_pool_chunk* newest;
  char* spare; /* the unused end of a chunk, for small requests */
  size_t spare_bytes;
  size_t chunk_bytes;
} uslip_pool;

/* Uninitialised and aligned for vector code. Null, with a message, if there is not enough. */
void* uslip_pool_take(uslip_context* context, uslip_pool* pool, int64_t count, size_t item_size);
void* uslip_pool_take_zeroed(uslip_context* context, uslip_pool* pool, int64_t count,
                             size_t item_size);
void uslip_pool_release(uslip_pool* pool);

/* Returns from the calling function if an allocation gave null. */
#define USLIP_NEED(pointer)                                                                        \
  do {                                                                                             \
    if (!(pointer)) {                                                                              \
      return USLIP_OUT_OF_MEMORY;                                                                  \
    }                                                                                              \
  } while (0)

#endif
