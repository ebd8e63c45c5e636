/* Memory for a filter's results, which its next run uses again unless the caller still keeps it.
 * The first touch of fresh memory can take longer than the calculation itself. Small arrays share
 * large slabs, so that they too lie on huge pages. */
#ifndef USLIP_FILTERS_SLABS_H
#define USLIP_FILTERS_SLABS_H

#include "uslip/dataset.h"

/* All zeros is empty. */
typedef struct {
  struct uslip_slab* in_use; /* newest first */
  struct uslip_slab* spares;
  size_t taken;    /* of the newest slab in use */
  size_t limit;    /* of what may be taken from it */
  double expected; /* bytes still to be asked for */
} uslip_slabs;

/* Starts a run: slabs that nobody else keeps become spares, and the others are let go. */
void uslip_slabs_recycle(uslip_slabs* slabs);

/* Announces about how much will be taken, and refuses if that would not fit. */
uslip_status uslip_slabs_reserve(uslip_context* context, uslip_slabs* slabs, double bytes,
                                 const char* what);

/* Uninitialised and aligned for vector code. Null, with a message, if there is not enough. */
void* uslip_slabs_take(uslip_context* context, uslip_slabs* slabs, int64_t count, size_t item_size);

void uslip_slabs_drop_spares(uslip_slabs* slabs);
void uslip_slabs_release(uslip_slabs* slabs);

#endif
