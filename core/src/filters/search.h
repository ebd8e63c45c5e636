/* Finding the array that a user means, by its name or by the names that codes usually give it. */
#ifndef USLIP_FILTERS_SEARCH_H
#define USLIP_FILTERS_SEARCH_H

#include "base/array_names.h"
#include "filters/dataset.h"
#include "filters/properties.h"

/* The point and cell arrays that have a number of components and match a pattern. */
typedef struct {
  int count;
  const uslip_named_array* first;
  char names[USLIP_MESSAGE_SIZE / 2]; /* quoted, for a message */
} uslip_matches;

uslip_matches uslip_match_arrays(const uslip_leaf* leaf, int components, const char* pattern);
void uslip_add_match(uslip_matches* matches, const uslip_named_array* array);

/* The chosen array, on points or on cells, wherever it is. Null if there is none. */
const uslip_named_array* uslip_find_chosen(const uslip_leaf* leaf, const uslip_choice* choice);

/* Gives the chosen array or, with no choice, the one that must be meant. It refuses to guess. */
typedef uslip_status uslip_array_finder(uslip_context* context, const uslip_leaf* leaf,
                                        const uslip_choice* choice,
                                        const uslip_named_array** found);

uslip_array_finder uslip_find_magnetic_field;
uslip_array_finder uslip_find_velocity;

#endif
