#include "readers/names.h"

#include "base/status.h"

#include <string.h>

static uslip_status make_room(uslip_context* context, uslip_names* names) {
  if (names->count < names->room) {
    return USLIP_OK;
  }
  const int64_t room = 2 * names->room + 8;
  const char** items = uslip_pool_take(context, &names->pool, room, sizeof *items);
  USLIP_NEED(items);
  for (int64_t n = 0; n < names->count; ++n) {
    items[n] = names->items[n];
  }
  names->items = items;
  names->room = room;
  return USLIP_OK;
}

uslip_status uslip_names_add(uslip_context* context, uslip_names* names, const char* name) {
  USLIP_TRY(make_room(context, names));
  const size_t bytes = strlen(name) + 1;
  char* copy = uslip_pool_take(context, &names->pool, 1, bytes);
  USLIP_NEED(copy);
  names->items[names->count++] = memcpy(copy, name, bytes);
  return USLIP_OK;
}

bool uslip_names_include(const uslip_names* names, const char* name) {
  for (int64_t n = 0; n < names->count; ++n) {
    if (strcmp(names->items[n], name) == 0) {
      return true;
    }
  }
  return false;
}

void uslip_names_clear(uslip_names* names) {
  uslip_pool_release(&names->pool);
  *names = (uslip_names){0};
}
