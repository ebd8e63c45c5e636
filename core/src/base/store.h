/* Memory that many threads take in pieces, for data whose size is not known beforehand. */
#ifndef USLIP_BASE_STORE_H
#define USLIP_BASE_STORE_H

#include "base/lock.h"
#include "base/memory.h"

enum {
  USLIP_AISLES = 32
};

/* Threads take from different aisles. If two first touch a page at the same moment, the system
 * clears one for each, and that is most of what new memory costs. */
typedef struct {
  uslip_lock lock;
  uslip_pool pool;
  char* spare;
  size_t spare_bytes;
  size_t slab_bytes;
} uslip_aisle;

typedef struct {
  const char* subject; /* of the message when memory runs out; the rest starts as zeros */
  uslip_aisle aisles[USLIP_AISLES];
} uslip_store;

/* Uninitialised and aligned for vector code. Null, with a message, if there is not enough. */
void* uslip_store_take(uslip_context* context, uslip_store* store, size_t bytes);
void uslip_store_empty(uslip_store* store);

#endif
