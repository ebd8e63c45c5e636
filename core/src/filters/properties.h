/* A filter's properties: their declarations, and the values that the caller has set. */
#ifndef USLIP_FILTERS_PROPERTIES_H
#define USLIP_FILTERS_PROPERTIES_H

#include "base/memory.h"
#include "uslip/dataset.h"

enum {
  USLIP_NAME_SIZE = 256,
  USLIP_MOST_NUMBERS = 6
};

/* Names an array. An empty name means that none was chosen. */
typedef struct {
  char name[USLIP_NAME_SIZE];
  uslip_location location;
} uslip_choice;

uslip_choice uslip_choice_of(const char* name, uslip_location location);

/* A property with its default. A list of them ends with {0}. */
typedef struct {
  const char* name;
  int count; /* of its numbers; 0 for a text or the choice of an array */
  double numbers[USLIP_MOST_NUMBERS];
  uslip_choice text;
} uslip_property;

#define USLIP_NUMBER_PROPERTY(key, value)                                                          \
  { .name = (key), .count = 1, .numbers = {value}, }
#define USLIP_NUMBERS_PROPERTY(key, size, ...)                                                     \
  { .name = (key), .count = (size), .numbers = {__VA_ARGS__}, }
#define USLIP_ARRAY_PROPERTY(key)                                                                  \
  { .name = (key) }

typedef struct {
  const char* owner; /* the filter's name, for messages */
  uslip_property* items;
  int count;
  int64_t changes; /* how often any has been set */
} uslip_properties;

/* Joins the lists that are not null. */
uslip_status uslip_properties_create(uslip_context* context, uslip_pool* pool, const char* owner,
                                     const uslip_property* const* lists, int list_count,
                                     uslip_properties* properties);

uslip_status uslip_set_numbers(uslip_context* context, uslip_properties* properties,
                               const char* name, const double* values, int count);
uslip_status uslip_set_text(uslip_context* context, uslip_properties* properties, const char* name,
                            const char* text);
uslip_status uslip_set_choice(uslip_context* context, uslip_properties* properties,
                              const char* name, const char* array, uslip_location location);

bool uslip_has_property(const uslip_properties* properties, const char* name);

/* A property that the filter does not have reads as zeros or as empty. Filters that share code can
 * thus leave out the properties that mean nothing to them. */
const double* uslip_numbers(const uslip_properties* properties, const char* name);
const uslip_choice* uslip_chosen(const uslip_properties* properties, const char* name);

static inline double uslip_number(const uslip_properties* properties, const char* name) {
  return uslip_numbers(properties, name)[0];
}

static inline bool uslip_is_on(const uslip_properties* properties, const char* name) {
  return uslip_number(properties, name) != 0;
}

static inline const char* uslip_text(const uslip_properties* properties, const char* name) {
  return uslip_chosen(properties, name)->name;
}

/* The nearest that an int can hold; NaN gives the lowest. */
int uslip_to_integer(double value);

static inline int uslip_integer(const uslip_properties* properties, const char* name) {
  return uslip_to_integer(uslip_number(properties, name));
}

#endif
