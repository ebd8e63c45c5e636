/* Bulk data. Samples are stored with the first index running fastest and the components of a
 * sample side by side, as in VTK. */
#ifndef USLIP_ARRAY_H
#define USLIP_ARRAY_H

#include "uslip/context.h"

#include <stddef.h>
#include <stdint.h>

USLIP_BEGIN_C

typedef enum {
  USLIP_FLOAT64 = 0,
  USLIP_FLOAT32 = 1
} uslip_type;

/* Borrowed and never written. A null `data` means that the array is absent. */
typedef struct {
  const void* data;
  uslip_type type;
} uslip_input;

/* The caller's memory. A null `data` means that the result is not wanted. */
typedef struct {
  void* data;
  uslip_type type;
} uslip_output;

/* Refuses at once, stating the limit, if `bytes` more would not fit in memory. `what` is the
 * subject of the message, such as "The grid". */
USLIP_API uslip_status uslip_require_memory(uslip_context* context, double bytes, const char* what);

/* Uninitialised memory that is aligned for vector code and, if large, asks for huge pages, which
 * makes its first use several times faster. Null, with a message, if there is not enough. */
USLIP_API void* uslip_allocate(uslip_context* context, int64_t count, size_t item_size);
USLIP_API void uslip_free(void* memory);

USLIP_END_C

#endif
