/* Lists in a pool that grow at their end. */
#ifndef USLIP_BASE_LIST_H
#define USLIP_BASE_LIST_H

#include "base/memory.h"

#include <string.h>

/* Gives the list, or a larger copy if `more` items would not fit after its `count`. It may start as
 * null with no room. Null, with a message, if there is not enough memory. */
static inline void* uslip_with_room(uslip_context* context, uslip_pool* pool, void* items,
                                    int64_t count, int64_t more, int64_t* room, size_t item_size) {
  if (items && count + more <= *room) {
    return items;
  }
  const int64_t larger_room = 2 * (count + more) + 16;
  void* larger = uslip_pool_take(context, pool, larger_room, item_size);
  if (!larger) {
    return NULL;
  }
  *room = larger_room;
  return items ? memcpy(larger, items, count * item_size) : larger;
}

#endif
