#include "readers/names.h"

#include "base/list.h"

#include <string.h>

uslip_status uslip_names_add(uslip_context* context, uslip_names* names, const char* name) {
  const char** items = uslip_with_room(context, &names->pool, (void*)names->items, names->count, 1,
                                       &names->room, sizeof *items);
  USLIP_NEED(items);
  names->items = items;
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
