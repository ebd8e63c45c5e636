/* A bounded place for bricks, for a domain that is too large to have them all. The oldest go first.
 * One thread uses it at a time. */
#ifndef USLIP_SAMPLE_SHELF_H
#define USLIP_SAMPLE_SHELF_H

#include "sample/cell_table.h"

/* Set the capacity; the rest starts as zeros. */
typedef struct {
  double capacity; /* in bytes; 0 if the shelf is not used */
  double used;
  int64_t count;
  struct uslip_shelved* oldest;
  struct uslip_shelved* newest;
} uslip_shelf;

/* Uninitialised and aligned for vector code. It may go beyond the capacity until it is trimmed. */
void* uslip_shelf_take(uslip_context* context, uslip_shelf* shelf, size_t bytes);

/* Where the newest brick is listed. That place is cleared when the brick goes. */
void uslip_shelf_note_listing(uslip_shelf* shelf, _Atomic(uslip_brick*)* listing);

/* Frees bricks until the rest fit, and says whether it freed any. */
bool uslip_trim_shelf(uslip_shelf* shelf);

void uslip_empty_shelf(uslip_shelf* shelf);

#endif
