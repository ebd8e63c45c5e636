#include "filters/properties.h"

#include "base/status.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

uslip_choice uslip_choice_of(const char* name, uslip_location location) {
  uslip_choice choice = {.location = location};
  snprintf(choice.name, sizeof choice.name, "%s", name);
  return choice;
}

static int length_of(const uslip_property* list) {
  int length = 0;
  while (list && list[length].name) {
    ++length;
  }
  return length;
}

uslip_status uslip_properties_create(uslip_context* context, uslip_pool* pool, const char* owner,
                                     const uslip_property* const* lists, int list_count,
                                     uslip_properties* properties) {
  int count = 0;
  for (int list = 0; list < list_count; ++list) {
    count += length_of(lists[list]);
  }
  *properties = (uslip_properties){
      .owner = owner, .items = uslip_pool_take(context, pool, count, sizeof(uslip_property))};
  USLIP_NEED(properties->items);
  for (int list = 0; list < list_count; ++list) {
    for (int n = 0; n < length_of(lists[list]); ++n) {
      properties->items[properties->count++] = lists[list][n];
    }
  }
  return USLIP_OK;
}

static uslip_property* find(const uslip_properties* properties, const char* name) {
  for (int n = 0; n < properties->count; ++n) {
    if (strcmp(properties->items[n].name, name) == 0) {
      return &properties->items[n];
    }
  }
  return NULL;
}

static uslip_status find_to_set(uslip_context* context, uslip_properties* properties,
                                const char* name, int count, uslip_property** property) {
  *property = find(properties, name);
  if (!*property) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "%s has no property '%s'. See the manual.",
                      properties->owner, name);
  }
  if ((*property)->count == count) {
    ++properties->changes;
    return USLIP_OK;
  }
  return (*property)->count == 0 ? USLIP_FAIL(context, USLIP_BAD_INPUT, "%s takes a name.", name)
                                 : USLIP_FAIL(context, USLIP_BAD_INPUT, "%s takes %d number(s).",
                                              name, (*property)->count);
}

uslip_status uslip_set_numbers(uslip_context* context, uslip_properties* properties,
                               const char* name, const double* values, int count) {
  uslip_property* property = NULL;
  USLIP_TRY(find_to_set(context, properties, name, count > 0 ? count : -1, &property));
  memcpy(property->numbers, values, property->count * sizeof(double));
  return USLIP_OK;
}

static uslip_status set_name(uslip_context* context, uslip_properties* properties, const char* name,
                             const char* text, uslip_location location) {
  uslip_property* property = NULL;
  USLIP_TRY(find_to_set(context, properties, name, 0, &property));
  if (strlen(text) >= USLIP_NAME_SIZE) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The name given for %s is too long. Use one of at most %d bytes.", name,
                      USLIP_NAME_SIZE - 1);
  }
  property->text = uslip_choice_of(text, location);
  return USLIP_OK;
}

uslip_status uslip_set_text(uslip_context* context, uslip_properties* properties, const char* name,
                            const char* text) {
  return set_name(context, properties, name, text ? text : "", USLIP_ON_POINTS);
}

uslip_status uslip_set_choice(uslip_context* context, uslip_properties* properties,
                              const char* name, const char* array, uslip_location location) {
  /* A panel's words for no choice arrive as if they were names. */
  const bool none = !array || strcmp(array, "None") == 0 || strcmp(array, "Automatic") == 0;
  return set_name(context, properties, name, none ? "" : array,
                  !none && location == USLIP_ON_CELLS ? USLIP_ON_CELLS : USLIP_ON_POINTS);
}

static const uslip_property* find_to_read(const uslip_properties* properties, const char* name) {
  static const uslip_property absent = {0};
  const uslip_property* property = find(properties, name);
  return property ? property : &absent;
}

const double* uslip_numbers(const uslip_properties* properties, const char* name) {
  return find_to_read(properties, name)->numbers;
}

bool uslip_has_property(const uslip_properties* properties, const char* name) {
  return find(properties, name) != NULL;
}

const uslip_choice* uslip_chosen(const uslip_properties* properties, const char* name) {
  return &find_to_read(properties, name)->text;
}

int uslip_to_integer(double value) {
  return (int)fmin(fmax(value, INT_MIN), INT_MAX);
}
