/* A slab starts with a count of its users: the filter, and each array that a caller keeps. Every
 * array follows a cache line that points to its slab, so its address is enough to release it. */
#include "filters/slabs.h"

#include "base/status.h"

#include <math.h>
#include <stdatomic.h>

enum {
  CACHE_LINE = 64,
  LARGEST_SHARED_SLAB = 32 << 20,
  MOST_ROOM_TO_GROW = 8 << 20
};

typedef struct uslip_slab {
  atomic_llong users;
  size_t bytes;
  struct uslip_slab* next;
} slab;

static void let_go(slab* held) {
  if (atomic_fetch_sub(&held->users, 1) == 1) {
    uslip_free(held);
  }
}

static void let_go_of_list(slab** list) {
  while (*list) {
    slab* first = *list;
    *list = first->next;
    let_go(first);
  }
}

static void move_first(slab** from, slab** to) {
  slab* first = *from;
  *from = first->next;
  first->next = *to;
  *to = first;
}

static slab** header_of(const void* data) {
  return (slab**)((const char*)data - CACHE_LINE);
}

void uslip_keep_values(const void* data) {
  atomic_fetch_add(&(*header_of(data))->users, 1);
}

void uslip_release_values(void* data) {
  let_go(*header_of(data));
}

void uslip_slabs_recycle(uslip_slabs* slabs) {
  slab* kept = NULL;
  while (slabs->in_use) {
    move_first(&slabs->in_use, slabs->in_use->users == 1 ? &slabs->spares : &kept);
  }
  let_go_of_list(&kept);
  slabs->expected = 0;
}

uslip_status uslip_slabs_reserve(uslip_context* context, uslip_slabs* slabs, double bytes,
                                 const char* what) {
  slabs->expected = bytes;
  for (const slab* spare = slabs->spares; spare; spare = spare->next) {
    bytes -= (double)spare->bytes;
  }
  return uslip_require_memory(context, bytes, what);
}

/* Results such as field lines change their size a little from one run to the next. So a slab has
 * room to grow, which costs nothing until it is touched, and it serves for somewhat less too. */
static size_t with_room_to_grow(size_t bytes) {
  return bytes + (bytes / 4 < MOST_ROOM_TO_GROW ? bytes / 4 : MOST_ROOM_TO_GROW);
}

static bool suits(const slab* spare, size_t bytes) {
  return bytes <= spare->bytes && spare->bytes <= with_room_to_grow(with_room_to_grow(bytes));
}

static bool open_slab(uslip_context* context, uslip_slabs* slabs, size_t needed) {
  const size_t shared = (size_t)fmin(1.25 * slabs->expected + 4096, LARGEST_SHARED_SLAB);
  const size_t bytes = CACHE_LINE + (needed > shared / 8 ? needed : shared);
  slab** found = &slabs->spares;
  while (*found && !suits(*found, bytes)) {
    found = &(*found)->next;
  }
  if (!*found) {
    uslip_slabs_drop_spares(slabs); /* the sizes have changed, so they would only take up room */
    found = &slabs->spares;
    *found = uslip_allocate(context, (int64_t)with_room_to_grow(bytes), 1);
    if (!*found) {
      return false;
    }
    **found = (slab){.users = 1, .bytes = with_room_to_grow(bytes)};
  }
  move_first(found, &slabs->in_use);
  slabs->taken = CACHE_LINE;
  slabs->limit = bytes;
  return true;
}

void* uslip_slabs_take(uslip_context* context, uslip_slabs* slabs, int64_t count,
                       size_t item_size) {
  const double bytes = (double)count * (double)item_size;
  if (count < 0 || bytes > (double)(SIZE_MAX / 4)) {
    uslip_set_message(context, "An array is too large for any memory. Ask for less.");
    return NULL;
  }
  const size_t lines = ((size_t)count * item_size + CACHE_LINE - 1) / CACHE_LINE;
  const size_t needed = (1 + lines) * CACHE_LINE;
  const bool fits = slabs->in_use && slabs->taken + needed <= slabs->limit;
  if (!fits && !open_slab(context, slabs, needed)) {
    return NULL;
  }
  char* values = (char*)slabs->in_use + slabs->taken + CACHE_LINE;
  *header_of(values) = slabs->in_use;
  slabs->taken += needed;
  slabs->expected = fmax(0, slabs->expected - bytes);
  return values;
}

void uslip_slabs_drop_spares(uslip_slabs* slabs) {
  let_go_of_list(&slabs->spares);
}

void uslip_slabs_release(uslip_slabs* slabs) {
  let_go_of_list(&slabs->spares);
  let_go_of_list(&slabs->in_use);
}
