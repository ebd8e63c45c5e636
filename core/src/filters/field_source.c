#include "filters/field_source.h"

#include "base/values.h"

#include <stdio.h>

static const char* const MAGNETIC_STEM = "b|mag|magnetic field|cc|";

/* The endings that codes give the names of three components. */
static const struct {
  const char* endings[3];
  uslip_components meaning;
} NAMINGS[] = {
    {{"x", "y", "z"}, {USLIP_CARTESIAN, USLIP_STANDARD_ORDER, false}},
    {{"r", "t|th|theta", "p|ph|phi"}, {USLIP_SPHERICAL, USLIP_STANDARD_ORDER, false}},
    {{"r", "lat", "lon"}, {USLIP_SPHERICAL, USLIP_STANDARD_ORDER, true}},
    {{"r", "p|ph|phi|t|th|theta", "z"}, {USLIP_CYLINDRICAL, USLIP_STANDARD_ORDER, false}},
    {{"1|x1", "2|x2", "3|x3"}, {USLIP_AUTOMATIC, USLIP_AXIS_ORDER, false}}};

/* The first set of three among a leaf's scalars. It has no arrays if there is none. */
static uslip_field_source match_names(const uslip_leaf* leaf, const char* stem) {
  for (size_t naming = 0; naming < sizeof NAMINGS / sizeof *NAMINGS; ++naming) {
    uslip_field_source source = {.hint = NAMINGS[naming].meaning};
    for (int c = 0; c < 3; ++c) {
      char pattern[USLIP_NAME_SIZE];
      snprintf(pattern, sizeof pattern, "%s %s c|", stem, NAMINGS[naming].endings[c]);
      const uslip_matches matches = uslip_match_arrays(leaf, 1, pattern);
      if (matches.count == 1) {
        source.arrays[source.count++] =
            uslip_choice_of(matches.first->name, matches.first->location);
      }
    }
    if (source.count == 3) {
      return source;
    }
  }
  return (uslip_field_source){0};
}

static uslip_status from_chosen_scalars(uslip_context* context, const uslip_leaf* leaf,
                                        const uslip_choice scalars[3], uslip_field_source* source) {
  uslip_named_array chosen[3];
  for (int c = 0; c < 3; ++c) {
    if (!scalars[c].name[0]) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "Only some of the components are chosen. Choose all three, or none.");
    }
    const uslip_named_array* found = uslip_find_chosen(leaf, &scalars[c]);
    chosen[c] = (uslip_named_array){.name = scalars[c].name,
                                    .location = found ? found->location : scalars[c].location,
                                    .components = 1};
  }
  *source = match_names(&(uslip_leaf){.arrays = {chosen, 3}}, "*");
  /* Numbers do not overrule the order of the user's choice. */
  for (int c = 0; c < 3 && source->hint.basis == USLIP_AUTOMATIC; ++c) {
    source->arrays[c] = uslip_choice_of(chosen[c].name, chosen[c].location);
  }
  source->count = 3;
  return USLIP_OK;
}

uslip_status uslip_find_field_source(uslip_context* context, const uslip_leaf* leaf,
                                     const uslip_choice* vector, const uslip_choice scalars[3],
                                     uslip_field_source* source) {
  *source = (uslip_field_source){0};
  if (scalars[0].name[0] || scalars[1].name[0] || scalars[2].name[0]) {
    return vector->name[0] ? USLIP_FAIL(context, USLIP_BAD_INPUT,
                                        "Both a vector and components are chosen. Set one or the "
                                        "other to Automatic.")
                           : from_chosen_scalars(context, leaf, scalars, source);
  }
  if (!vector->name[0] && uslip_match_arrays(leaf, 3, "b").count == 0) {
    *source = match_names(leaf, MAGNETIC_STEM);
    if (source->count == 0 && uslip_match_arrays(leaf, 3, "*").count == 0) {
      const uslip_matches all = uslip_match_arrays(leaf, 1, "*");
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "The input has no vector, and no three scalars with names like Bx, By and "
                        "Bz. Choose Component 1 to 3 from: %s.",
                        all.names);
    }
  }
  if (source->count == 0) {
    const uslip_named_array* found = NULL;
    USLIP_TRY(uslip_find_magnetic_field(context, leaf, vector, &found));
    source->arrays[source->count++] = uslip_choice_of(found->name, found->location);
  }
  return USLIP_OK;
}

uslip_matches uslip_source_names(const uslip_field_source* source) {
  uslip_matches names = {0};
  for (int n = 0; n < source->count; ++n) {
    uslip_add_match(&names, &(uslip_named_array){.name = source->arrays[n].name});
  }
  names.first = NULL;
  return names;
}

uslip_status uslip_join_components(uslip_run* run, const uslip_leaf* leaf,
                                   const uslip_field_source* source, const char* name,
                                   uslip_leaf* copy, uslip_output* vector) {
  const uslip_location location = source->arrays->location;
  const int64_t tuples = uslip_sample_count(leaf, location);
  const int components = source->count == 1 ? 3 : 1;
  const uslip_named_array* parts[3]; /* the array that holds each component */
  bool is_single = true;
  for (int c = 0; c < 3; ++c) {
    const char* part_name = source->arrays[c / components].name;
    parts[c] = uslip_find_array(&leaf->arrays, part_name, location);
    if (!parts[c] || parts[c]->components != components || parts[c]->tuples != tuples) {
      return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                        "There is no %s '%s' on every %s. Choose one vector, or three scalars that "
                        "are all on points or all on cells.",
                        components == 3 ? "vector" : "scalar", part_name,
                        uslip_sample_name(location));
    }
    is_single &= parts[c]->type == USLIP_VALUES_FLOAT32;
  }
  USLIP_TRY(uslip_add_reals(run, &copy->arrays, name, location,
                            is_single ? USLIP_FLOAT32 : USLIP_FLOAT64, 3, tuples, vector));
  for (int64_t n = 0; n < tuples; ++n) {
    for (int c = 0; c < 3; ++c) {
      uslip_set(*vector, 3 * n + c, uslip_value_at(parts[c], components == 3 ? 3 * n + c : n));
    }
  }
  return USLIP_OK;
}
