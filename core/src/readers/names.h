/* A list of names or paths that owns its text. */
#ifndef USLIP_READERS_NAMES_H
#define USLIP_READERS_NAMES_H

#include "base/memory.h"

/* All zeros is empty. */
typedef struct {
  uslip_pool pool;
  const char** items;
  int64_t count;
  int64_t room;
} uslip_names;

/* Appends a copy. */
uslip_status uslip_names_add(uslip_context* context, uslip_names* names, const char* name);

bool uslip_names_include(const uslip_names* names, const char* name);
void uslip_names_clear(uslip_names* names);

#endif
