#include "filters/dataset.h"

#include "base/status.h"
#include "geometry/sketch.h"

#include <string.h>

size_t uslip_value_size(uslip_value_type type) {
  static const size_t sizes[] = {8, 4, 1, 1, 2, 2, 4, 4, 8, 8};
  return sizes[type];
}

double uslip_value_at(const uslip_named_array* array, int64_t index) {
  const void* data = array->data;
  switch (array->type) {
  case USLIP_VALUES_INT8:
    return ((const int8_t*)data)[index];
  case USLIP_VALUES_UINT8:
    return ((const uint8_t*)data)[index];
  case USLIP_VALUES_INT16:
    return ((const int16_t*)data)[index];
  case USLIP_VALUES_UINT16:
    return ((const uint16_t*)data)[index];
  case USLIP_VALUES_INT32:
    return ((const int32_t*)data)[index];
  case USLIP_VALUES_UINT32:
    return ((const uint32_t*)data)[index];
  case USLIP_VALUES_INT64:
    return (double)((const int64_t*)data)[index];
  case USLIP_VALUES_UINT64:
    return (double)((const uint64_t*)data)[index];
  default:
    return uslip_get((uslip_input){data, (uslip_type)array->type}, index);
  }
}

const uslip_named_array* uslip_find_array(const uslip_named_arrays* arrays, const char* name,
                                          uslip_location location) {
  for (int n = 0; n < arrays->count; ++n) {
    if (arrays->items[n].location == location && strcmp(arrays->items[n].name, name) == 0) {
      return &arrays->items[n];
    }
  }
  return NULL;
}

static double* as_doubles(uslip_context* context, uslip_pool* pool,
                          const uslip_named_array* array) {
  double* copy = uslip_pool_take(context, pool, uslip_value_count(array), sizeof *copy);
  for (int64_t n = 0; copy && n < uslip_value_count(array); ++n) {
    copy[n] = uslip_value_at(array, n);
  }
  return copy;
}

const uslip_named_array* uslip_find_mark(const uslip_dataset* data, const char* name) {
  const uslip_named_array* own = uslip_find_array(&data->fields, name, USLIP_IN_FIELD_DATA);
  return own ? own : uslip_find_array(&data->upstream_fields, name, USLIP_IN_FIELD_DATA);
}

uslip_status uslip_real_values(uslip_context* context, uslip_pool* pool,
                               const uslip_named_array* array, uslip_input* values) {
  if (uslip_is_real(array)) {
    *values = (uslip_input){array->data, (uslip_type)array->type};
    return USLIP_OK;
  }
  *values = (uslip_input){as_doubles(context, pool, array), USLIP_FLOAT64};
  return values->data ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}

/* One of the arrays that make up the mesh, if it has that many values. */
static const uslip_named_array* mesh_array(const uslip_leaf* leaf, const char* name,
                                           int64_t values) {
  const uslip_named_array* array = uslip_find_array(&leaf->arrays, name, USLIP_IN_MESH);
  return array && uslip_value_count(array) == values ? array : NULL;
}

static double image_number(const uslip_leaf* leaf, const char* name, int count, int index,
                           double unless_given) {
  const uslip_named_array* array = mesh_array(leaf, name, count);
  return array ? uslip_value_at(array, index) : unless_given;
}

static double image_direction(const uslip_leaf* leaf, int row, int column) {
  return image_number(leaf, "Direction", 9, 3 * row + column, row == column);
}

bool uslip_is_turned_image(const uslip_leaf* leaf) {
  bool turned = false;
  for (int n = 0; n < 9 && leaf->kind == USLIP_IMAGE; ++n) {
    turned |= image_direction(leaf, n / 3, n % 3) != (n / 3 == n % 3);
  }
  return turned;
}

static int64_t nodes_along(const uslip_leaf* leaf, int axis) {
  return leaf->extent[2 * axis + 1] - leaf->extent[2 * axis] + 1;
}

static uslip_status image_axis(uslip_context* context, uslip_pool* pool, const uslip_leaf* leaf,
                               int axis, const double** values) {
  double* made = uslip_pool_take(context, pool, nodes_along(leaf, axis), sizeof *made);
  USLIP_NEED(made);
  const double origin = image_number(leaf, "Origin", 3, axis, 0);
  const double spacing = image_number(leaf, "Spacing", 3, axis, 1);
  for (int64_t i = 0; i < nodes_along(leaf, axis); ++i) {
    made[i] = origin + (double)(leaf->extent[2 * axis] + i) * spacing;
  }
  *values = made;
  return USLIP_OK;
}

static uslip_status rectilinear_axis(uslip_context* context, uslip_pool* pool,
                                     const uslip_leaf* leaf, int axis, int coordinate,
                                     const double** values) {
  static const char* const names[] = {"X", "Y", "Z"};
  const uslip_named_array* array = mesh_array(leaf, names[coordinate], nodes_along(leaf, axis));
  if (!array) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The %c coordinates do not match the grid's dimensions. Repair the file or "
                      "script that made the grid.",
                      "xyz"[coordinate]);
  }
  *values = as_doubles(context, pool, array);
  return *values ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}

static bool has_axes(const uslip_leaf* leaf) {
  return leaf->kind == USLIP_RECTILINEAR_GRID ||
         (leaf->kind == USLIP_IMAGE && !uslip_is_turned_image(leaf));
}

static uslip_status find_axes(uslip_context* context, uslip_pool* pool, const uslip_leaf* leaf,
                              uslip_block* block) {
  if (leaf->kind == USLIP_RECTILINEAR_GRID && mesh_array(leaf, "ZFastest", 1)) {
    uslip_mark_z_fastest(block);
  }
  for (int axis = 0; axis < 3; ++axis) {
    const double** values = &block->axes[axis];
    const int coordinate = uslip_listed_coordinate(block, axis);
    USLIP_TRY(leaf->kind == USLIP_IMAGE
                  ? image_axis(context, pool, leaf, axis, values)
                  : rectilinear_axis(context, pool, leaf, axis, coordinate, values));
  }
  return USLIP_OK;
}

static void index_of(const uslip_leaf* leaf, int64_t point, int64_t index[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    index[axis] = point % nodes_along(leaf, axis);
    point /= nodes_along(leaf, axis);
  }
}

static void place_turned_image(const uslip_leaf* leaf, vec3* points) {
  vec3 origin;
  vec3 steps[3]; /* from one point to the next along each axis */
  for (int c = 0; c < 3; ++c) {
    origin.e[c] = image_number(leaf, "Origin", 3, c, 0);
    for (int axis = 0; axis < 3; ++axis) {
      steps[axis].e[c] = image_direction(leaf, c, axis) * image_number(leaf, "Spacing", 3, axis, 1);
    }
  }
  for (int64_t point = 0; point < leaf->point_count; ++point) {
    int64_t index[3];
    index_of(leaf, point, index);
    vec3 offset = {{0, 0, 0}};
    for (int axis = 0; axis < 3; ++axis) {
      const double from_origin = (double)(leaf->extent[2 * axis] + index[axis]);
      offset = vec3_add(offset, vec3_scale(steps[axis], from_origin));
    }
    points[point] = vec3_add(offset, origin);
  }
}

static uslip_status place_on_axes(uslip_context* context, uslip_pool* pool, const uslip_leaf* leaf,
                                  vec3* points) {
  uslip_block block = {0};
  USLIP_TRY(find_axes(context, pool, leaf, &block));
  for (int64_t point = 0; point < leaf->point_count; ++point) {
    int64_t index[3];
    index_of(leaf, point, index);
    points[point] = uslip_node_position(&block, index);
  }
  return USLIP_OK;
}

static uslip_status refuse_point_count(uslip_context* context) {
  return USLIP_FAIL(context, USLIP_BAD_INPUT,
                    "The number of points does not match the grid's dimensions. Repair the file or "
                    "script that made the grid.");
}

static bool fills_its_extent(const uslip_leaf* leaf) {
  double nodes = 1;
  for (int axis = 0; axis < 3; ++axis) {
    nodes *= fmax(0, (double)nodes_along(leaf, axis));
  }
  return nodes == (double)leaf->point_count;
}

uslip_status uslip_leaf_points(uslip_context* context, uslip_pool* pool, const uslip_leaf* leaf,
                               uslip_input* points) {
  if (leaf->kind != USLIP_IMAGE && leaf->kind != USLIP_RECTILINEAR_GRID) {
    const uslip_named_array* array = mesh_array(leaf, "Points", 3 * leaf->point_count);
    return array ? uslip_real_values(context, pool, array, points) : refuse_point_count(context);
  }
  if (!fills_its_extent(leaf)) {
    return refuse_point_count(context);
  }
  vec3* made = uslip_pool_take(context, pool, leaf->point_count, sizeof *made);
  USLIP_NEED(made);
  *points = (uslip_input){made, USLIP_FLOAT64};
  if (has_axes(leaf)) {
    return place_on_axes(context, pool, leaf, made);
  }
  place_turned_image(leaf, made);
  return USLIP_OK;
}

uslip_status uslip_leaf_block(uslip_context* context, uslip_pool* pool, const uslip_leaf* leaf,
                              uslip_block* block) {
  if (!uslip_is_structured(leaf)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "The input is %s",
                      leaf->kind == USLIP_POLY_DATA
                          ? "a vtkPolyData, not a structured grid. Give image data, a rectilinear "
                            "grid or a structured grid."
                          : "a vtkUnstructuredGrid, not a structured grid. Apply USlip Rebuild "
                            "Grid first: it recovers the blocks that the cells were written from.");
  }
  if (!fills_its_extent(leaf)) {
    return refuse_point_count(context);
  }
  *block = (uslip_block){0};
  for (int axis = 0; axis < 3; ++axis) {
    block->first_index[axis] = leaf->extent[2 * axis];
    block->size[axis] = nodes_along(leaf, axis);
  }
  return has_axes(leaf) ? find_axes(context, pool, leaf, block)
                        : uslip_leaf_points(context, pool, leaf, &block->points);
}

uslip_status uslip_dataset_points(uslip_context* context, uslip_pool* pool,
                                  const uslip_dataset* data, uslip_input* points, int64_t* count) {
  *count = 0;
  for (int64_t n = 0; n < data->leaf_count; ++n) {
    *count += data->leaves[n].point_count;
  }
  if (data->leaf_count == 1) {
    return uslip_leaf_points(context, pool, data->leaves, points);
  }
  vec3* next = uslip_pool_take(context, pool, *count, sizeof *next);
  USLIP_NEED(next);
  *points = (uslip_input){next, USLIP_FLOAT64};
  for (int64_t n = 0; n < data->leaf_count; ++n) {
    uslip_input own;
    USLIP_TRY(uslip_leaf_points(context, pool, &data->leaves[n], &own));
    for (int64_t point = 0; point < data->leaves[n].point_count; ++point) {
      *next++ = vec3_get(own, point);
    }
  }
  return USLIP_OK;
}
