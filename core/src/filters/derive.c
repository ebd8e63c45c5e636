#include "filters/derive.h"

#include "base/values.h"
#include "filters/search.h"

#include <math.h>
#include <string.h>

enum {
  MAGNITUDE = 3,
  NO_PART = -1
};

static int part_named(const char* ending) {
  static const char* const patterns[] = {"x|0", "y|1", "z|2", [MAGNITUDE] = "magnitude"};
  int part = MAGNITUDE;
  while (part != NO_PART && !uslip_name_matches(ending, patterns[part])) {
    --part;
  }
  return part;
}

static uslip_type precision_of(const uslip_named_array* array) {
  return array->type == USLIP_VALUES_FLOAT32 ? USLIP_FLOAT32 : USLIP_FLOAT64;
}

static uslip_status add_part(uslip_run* run, const uslip_named_array* vector, int part,
                             const char* name, uslip_leaf* copy) {
  uslip_output values;
  USLIP_TRY(uslip_add_reals(run, &copy->arrays, name, vector->location, precision_of(vector), 1,
                            vector->tuples, &values));
  for (int64_t n = 0; n < vector->tuples; ++n) {
    const double v[3] = {uslip_value_at(vector, 3 * n), uslip_value_at(vector, 3 * n + 1),
                         uslip_value_at(vector, 3 * n + 2)};
    uslip_set(values, n, part == MAGNITUDE ? hypot(hypot(v[0], v[1]), v[2]) : v[part]);
  }
  return USLIP_OK;
}

uslip_status uslip_derive_component(uslip_run* run, const uslip_dataset* data, const char* name) {
  const char* ending = strrchr(name, '_');
  const int part = ending ? part_named(ending) : NO_PART;
  if (part == NO_PART) {
    return USLIP_OK;
  }
  const uslip_choice scalar = uslip_choice_of(name, USLIP_ON_POINTS);
  uslip_choice whole = scalar;
  whole.name[ending - name] = '\0';
  for (int64_t n = 0; n < data->leaf_count; ++n) {
    const uslip_named_array* vector = uslip_find_chosen(&data->leaves[n], &whole);
    if (vector && vector->components == 3 && !uslip_find_chosen(&data->leaves[n], &scalar)) {
      USLIP_TRY(add_part(run, vector, part, name, &run->outputs->leaves[n]));
    }
  }
  return USLIP_OK;
}

static void samples_along(const uslip_leaf* leaf, uslip_location location, int64_t size[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t cells = leaf->extent[2 * axis + 1] - leaf->extent[2 * axis];
    size[axis] = location == USLIP_ON_CELLS ? uslip_max(cells, 1) : cells + 1;
  }
}

/* The mean over the corners of a cell, or over the cells around a point. */
static double mean_around(const uslip_named_array* array, const int64_t size[3],
                          const int64_t index[3], int component) {
  const int first = array->location == USLIP_ON_CELLS ? -1 : 0;
  double sum = 0;
  for (int corner = 0; corner < 8; ++corner) {
    int64_t sample = 0;
    for (int axis = 2; axis >= 0; --axis) {
      const int64_t neighbour = index[axis] + first + (corner >> axis & 1);
      sample = sample * size[axis] + uslip_clamp(neighbour, 0, size[axis] - 1);
    }
    sum += uslip_value_at(array, sample * array->components + component);
  }
  return sum / 8;
}

static uslip_status add_average(uslip_run* run, const uslip_leaf* leaf,
                                const uslip_named_array* array, uslip_location location,
                                uslip_leaf* copy) {
  int64_t from[3];
  int64_t to[3];
  samples_along(leaf, array->location, from);
  samples_along(leaf, location, to);
  const int64_t count = to[0] * to[1] * to[2];
  uslip_output values;
  USLIP_TRY(uslip_add_reals(run, &copy->arrays, array->name, location, precision_of(array),
                            array->components, count, &values));
  for (int64_t n = 0; n < count; ++n) {
    const int64_t index[3] = {n % to[0], n / to[0] % to[1], n / to[0] / to[1]};
    for (int c = 0; c < array->components; ++c) {
      uslip_set(values, n * array->components + c, mean_around(array, from, index, c));
    }
  }
  return USLIP_OK;
}

uslip_status uslip_derive_average(uslip_run* run, const uslip_dataset* data, const char* name,
                                  uslip_location location, bool* averaged) {
  const uslip_choice choice = uslip_choice_of(name, location);
  for (int64_t n = 0; n < data->leaf_count && name[0]; ++n) {
    const uslip_leaf* leaf = &data->leaves[n];
    const uslip_named_array* array = uslip_find_chosen(leaf, &choice);
    if (array && array->location != location &&
        array->tuples == uslip_sample_count(leaf, array->location)) {
      *averaged = true;
      USLIP_TRY(add_average(run, leaf, array, location, &run->outputs->leaves[n]));
    }
  }
  return USLIP_OK;
}
