#include "filters/output.h"

#include <math.h>
#include <string.h>

enum {
  FIRST_ROOM = 8 /* arrays in a list. The room doubles whenever it is full. */
};

uslip_leaf* uslip_add_leaves(uslip_run* run, int port, int64_t count) {
  uslip_leaf* leaves =
      uslip_pool_take(run->context, &run->filter->output_pool, count, sizeof *leaves);
  for (int64_t n = 0; leaves && n < count; ++n) {
    leaves[n] = (uslip_leaf){.kind = USLIP_SAME_MESH, .bounds = {NAN, NAN, NAN, NAN, NAN, NAN}};
  }
  run->outputs[port].leaves = leaves;
  run->outputs[port].leaf_count = count;
  return leaves;
}

uslip_status uslip_reserve_results(uslip_run* run, double bytes, const char* what) {
  return uslip_slabs_reserve(run->context, &run->filter->slabs, bytes, what);
}

static uslip_status make_room(uslip_context* context, uslip_pool* pool,
                              uslip_named_arrays* arrays) {
  const int count = arrays->count;
  const bool is_power_of_two = (count & (count - 1)) == 0;
  if (count > 0 && (count < FIRST_ROOM || !is_power_of_two)) {
    return USLIP_OK;
  }
  uslip_named_array* items =
      uslip_pool_take(context, pool, count > 0 ? 2 * count : FIRST_ROOM, sizeof *items);
  USLIP_NEED(items);
  for (int n = 0; n < count; ++n) {
    items[n] = arrays->items[n];
  }
  arrays->items = items;
  return USLIP_OK;
}

uslip_status uslip_list_array(uslip_run* run, uslip_named_arrays* arrays, uslip_named_array array) {
  uslip_pool* pool = &run->filter->output_pool;
  const size_t bytes = strlen(array.name) + 1;
  char* name = uslip_pool_take(run->context, pool, 1, bytes);
  USLIP_NEED(name);
  array.name = memcpy(name, array.name, bytes);
  USLIP_TRY(make_room(run->context, pool, arrays));
  arrays->items[arrays->count++] = array;
  return USLIP_OK;
}

void* uslip_add_array(uslip_run* run, uslip_named_arrays* arrays, uslip_named_array model) {
  void* values = uslip_slabs_take(run->context, &run->filter->slabs, model.tuples,
                                  model.components * uslip_value_size(model.type));
  if (!values) {
    uslip_set_message(run->context, "Array '%s': %s", model.name, run->context->message);
    return NULL;
  }
  model.data = values;
  return uslip_list_array(run, arrays, model) == USLIP_OK ? values : NULL;
}

static void* add_plain(uslip_run* run, uslip_named_arrays* arrays, const char* name,
                       uslip_location location, uslip_value_type type, int components,
                       int64_t tuples) {
  return uslip_add_array(
      run, arrays,
      (uslip_named_array){name, location, type, USLIP_NO_ROLE, components, tuples, NULL});
}

uslip_status uslip_add_reals(uslip_run* run, uslip_named_arrays* arrays, const char* name,
                             uslip_location location, uslip_type type, int components,
                             int64_t tuples, uslip_output* values) {
  values->type = type;
  values->data = add_plain(run, arrays, name, location, (uslip_value_type)type, components, tuples);
  return values->data ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}

int32_t* uslip_add_codes(uslip_run* run, uslip_named_arrays* arrays, const char* name,
                         uslip_location location, int64_t tuples) {
  return add_plain(run, arrays, name, location, USLIP_VALUES_INT32, 1, tuples);
}

int64_t* uslip_add_sequence(uslip_run* run, uslip_named_arrays* arrays, const char* name,
                            uslip_location location, int64_t first, int64_t tuples) {
  int64_t* values = add_plain(run, arrays, name, location, USLIP_VALUES_INT64, 1, tuples);
  for (int64_t n = 0; values && n < tuples; ++n) {
    values[n] = first + n;
  }
  return values;
}

uslip_status uslip_add_copy(uslip_run* run, uslip_named_arrays* arrays,
                            const uslip_named_array* array, int64_t first, int64_t tuples) {
  uslip_named_array model = *array;
  model.tuples = tuples;
  void* values = uslip_add_array(run, arrays, model);
  USLIP_NEED(values);
  const size_t tuple_bytes = array->components * uslip_value_size(array->type);
  if (tuples > 0) {
    memcpy(values, (const char*)array->data + first * tuple_bytes, tuples * tuple_bytes);
  }
  return USLIP_OK;
}

uslip_status uslip_add_field_numbers(uslip_run* run, uslip_dataset* output, const char* name,
                                     const double* values, int64_t count) {
  const uslip_named_array array = {
      .name = name, .location = USLIP_IN_FIELD_DATA, .components = 1, .data = values};
  return uslip_add_copy(run, &output->fields, &array, 0, count);
}

uslip_status uslip_remove_array(uslip_run* run, uslip_leaf* copy, const char* name,
                                uslip_location location) {
  return uslip_list_array(run, &copy->arrays,
                          (uslip_named_array){.name = name, .location = location});
}

void uslip_set_role(uslip_leaf* leaf, const char* name, uslip_role role) {
  for (int n = 0; n < leaf->arrays.count; ++n) {
    uslip_named_array* array = &leaf->arrays.items[n];
    if (array->location <= USLIP_ON_CELLS && strcmp(array->name, name) == 0) {
      array->role = role;
    }
  }
}

uslip_status uslip_make_points(uslip_run* run, uslip_leaf* leaf, int64_t count,
                               uslip_output* points) {
  leaf->kind = USLIP_POLY_DATA;
  leaf->point_count = count;
  return uslip_add_reals(run, &leaf->arrays, "Points", USLIP_IN_MESH, USLIP_FLOAT64, 3, count,
                         points);
}

uslip_status uslip_make_vertices(uslip_run* run, uslip_leaf* leaf, int64_t count,
                                 uslip_output* points) {
  leaf->cell_count = count;
  USLIP_NEED(uslip_add_sequence(run, &leaf->arrays, "VertexOffsets", USLIP_IN_MESH, 0, count + 1));
  USLIP_NEED(uslip_add_sequence(run, &leaf->arrays, "VertexConnectivity", USLIP_IN_MESH, 0, count));
  return uslip_make_points(run, leaf, count, points);
}

int64_t* uslip_add_even_cells(uslip_run* run, uslip_leaf* leaf, int corners, int64_t count) {
  const bool are_lines = corners == 2;
  leaf->cell_count = count;
  int64_t* offsets =
      uslip_add_sequence(run, &leaf->arrays, are_lines ? "LineOffsets" : "PolygonOffsets",
                         USLIP_IN_MESH, 0, count + 1);
  if (!offsets) {
    return NULL;
  }
  for (int64_t n = 0; n <= count; ++n) {
    offsets[n] *= corners;
  }
  return uslip_add_sequence(run, &leaf->arrays,
                            are_lines ? "LineConnectivity" : "PolygonConnectivity", USLIP_IN_MESH,
                            0, corners * count);
}

static uslip_status merge_arrays(uslip_run* run, const uslip_named_arrays* original,
                                 const uslip_named_arrays* changes, bool keeps_mesh,
                                 uslip_named_arrays* merged) {
  uslip_named_array* items =
      uslip_pool_take(run->context, &run->scratch, original->count + changes->count, sizeof *items);
  USLIP_NEED(items);
  *merged = (uslip_named_arrays){items, 0};
  for (int n = 0; n < original->count; ++n) {
    const uslip_named_array* array = &original->items[n];
    if ((keeps_mesh || array->location != USLIP_IN_MESH) &&
        !uslip_find_array(changes, array->name, array->location)) {
      items[merged->count++] = *array;
    }
  }
  for (int n = 0; n < changes->count; ++n) {
    if (changes->items[n].data) {
      items[merged->count++] = changes->items[n];
    }
  }
  return USLIP_OK;
}

uslip_status uslip_apply_changes(uslip_run* run, const uslip_dataset* original,
                                 const uslip_dataset* copy, uslip_dataset* changed) {
  *changed = (uslip_dataset){.leaf_count = original->leaf_count,
                             .time = original->time,
                             .upstream_fields = original->upstream_fields};
  changed->leaves =
      uslip_pool_take(run->context, &run->scratch, changed->leaf_count, sizeof(uslip_leaf));
  USLIP_NEED(changed->leaves);
  for (int64_t n = 0; n < changed->leaf_count; ++n) {
    const bool keeps_mesh = copy->leaves[n].kind == USLIP_SAME_MESH;
    changed->leaves[n] = keeps_mesh ? original->leaves[n] : copy->leaves[n];
    USLIP_TRY(merge_arrays(run, &original->leaves[n].arrays, &copy->leaves[n].arrays, keeps_mesh,
                           &changed->leaves[n].arrays));
  }
  return merge_arrays(run, &original->fields, &copy->fields, true, &changed->fields);
}
