#include "filters/search.h"

#include "base/status.h"

#include <stdio.h>
#include <string.h>

static const char* const VELOCITY = "u|v|vel|velocity";

void uslip_add_match(uslip_matches* matches, const uslip_named_array* array) {
  const size_t used = strlen(matches->names);
  snprintf(matches->names + used, sizeof matches->names - used, "%s'%s'", used ? ", " : "",
           array->name);
  matches->first = matches->count++ == 0 ? array : matches->first;
}

uslip_matches uslip_match_arrays(const uslip_leaf* leaf, int components, const char* pattern) {
  uslip_matches matches = {0};
  for (uslip_location location = USLIP_ON_POINTS; location <= USLIP_ON_CELLS; ++location) {
    for (int n = 0; n < leaf->arrays.count; ++n) {
      const uslip_named_array* array = &leaf->arrays.items[n];
      if (array->location == location && array->components == components &&
          uslip_name_matches(array->name, pattern)) {
        uslip_add_match(&matches, array);
      }
    }
  }
  return matches;
}

const uslip_named_array* uslip_find_chosen(const uslip_leaf* leaf, const uslip_choice* choice) {
  const uslip_location other =
      choice->location == USLIP_ON_CELLS ? USLIP_ON_POINTS : USLIP_ON_CELLS;
  const uslip_named_array* array = uslip_find_array(&leaf->arrays, choice->name, choice->location);
  return array ? array : uslip_find_array(&leaf->arrays, choice->name, other);
}

static const uslip_named_array* likely_magnetic_field(const uslip_leaf* leaf) {
  for (uslip_location location = USLIP_ON_POINTS; location <= USLIP_ON_CELLS; ++location) {
    const uslip_named_array* array = uslip_find_array(&leaf->arrays, "B", location);
    if (array && array->components == 3) {
      return array;
    }
  }
  const uslip_matches likely = uslip_match_arrays(leaf, 3, USLIP_MAGNETIC_VECTOR);
  return likely.count == 1 ? likely.first : NULL;
}

/* Where no name is like B, a lone vector will do, unless its name says that it is something else.
 */
static uslip_status find_lone_vector(uslip_context* context, const uslip_leaf* leaf,
                                     const uslip_named_array** found) {
  const uslip_matches components = uslip_match_arrays(leaf, 1, USLIP_MAGNETIC_COMPONENT);
  if (components.count >= 3) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The input has no magnetic field vector, but it has the scalars %s. Apply "
                      "USlip Prepare Field first, to join them.",
                      components.names);
  }
  const uslip_matches vectors = uslip_match_arrays(leaf, 3, "*");
  if (!vectors.first) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The input has no array of three components to be the magnetic field. Load "
                      "one, or join three scalars with USlip Prepare Field.");
  }
  if (vectors.count > 1 || uslip_name_matches(vectors.first->name, USLIP_OTHER_VECTOR)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "No array is called B. Choose the Magnetic Field from %s.", vectors.names);
  }
  *found = vectors.first;
  return USLIP_OK;
}

uslip_status uslip_find_magnetic_field(uslip_context* context, const uslip_leaf* leaf,
                                       const uslip_choice* choice,
                                       const uslip_named_array** found) {
  *found = choice->name[0] ? uslip_find_chosen(leaf, choice) : likely_magnetic_field(leaf);
  if (*found) {
    return USLIP_OK;
  }
  if (!choice->name[0]) {
    return find_lone_vector(context, leaf, found);
  }
  const uslip_matches vectors = uslip_match_arrays(leaf, 3, "*");
  return USLIP_FAIL(context, USLIP_BAD_INPUT,
                    "The input has no array '%s' to be the Magnetic Field. %s%s.", choice->name,
                    vectors.count ? "Choose from "
                                  : "Load a vector array, or make one with USlip Prepare Field",
                    vectors.names);
}

uslip_status uslip_find_velocity(uslip_context* context, const uslip_leaf* leaf,
                                 const uslip_choice* choice, const uslip_named_array** found) {
  const uslip_matches likely = uslip_match_arrays(leaf, 3, VELOCITY);
  *found = choice->name[0]     ? uslip_find_chosen(leaf, choice)
           : likely.count == 1 ? likely.first
                               : NULL;
  if (*found && (*found)->components == 3) {
    return USLIP_OK;
  }
  const uslip_matches vectors = uslip_match_arrays(leaf, 3, "*");
  return USLIP_FAIL(context, USLIP_BAD_INPUT,
                    "The input has no vector '%s' to be the Velocity. %s%s.",
                    choice->name[0] ? choice->name : "V",
                    vectors.count ? "Load it, or choose from "
                                  : "Load one, or join three scalars with USlip Prepare Field",
                    vectors.names);
}
