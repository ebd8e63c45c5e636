/* Each brick has an allocation of its own, and follows a cache line that links it to the next. */
#include "sample/shelf.h"

enum {
  CACHE_LINE = 64,
  FEWEST_BRICKS = 32 /* with fewer, the lines in one thread's lanes would take each other's */
};

typedef struct uslip_shelved {
  struct uslip_shelved* newer;
  _Atomic(uslip_brick*)* listing;
  size_t bytes;
} shelved;

void* uslip_shelf_take(uslip_context* context, uslip_shelf* shelf, size_t bytes) {
  shelved* item = uslip_allocate(context, (int64_t)(CACHE_LINE + bytes), 1);
  if (!item) {
    return NULL;
  }
  *item = (shelved){.bytes = bytes};
  *(shelf->count > 0 ? &shelf->newest->newer : &shelf->oldest) = item;
  shelf->newest = item;
  shelf->used += (double)bytes;
  ++shelf->count;
  return (char*)item + CACHE_LINE;
}

void uslip_shelf_note_listing(uslip_shelf* shelf, _Atomic(uslip_brick*)* listing) {
  shelf->newest->listing = listing;
}

static void free_oldest(uslip_shelf* shelf) {
  shelved* item = shelf->oldest;
  if (item->listing) {
    *item->listing = NULL;
  }
  shelf->oldest = item->newer;
  shelf->used -= (double)item->bytes;
  --shelf->count;
  uslip_free(item);
}

bool uslip_trim_shelf(uslip_shelf* shelf) {
  const int64_t before = shelf->count;
  while (shelf->used > shelf->capacity && shelf->count > FEWEST_BRICKS) {
    free_oldest(shelf);
  }
  return shelf->count < before;
}

void uslip_empty_shelf(uslip_shelf* shelf) {
  while (shelf->count > 0) {
    free_oldest(shelf);
  }
}
