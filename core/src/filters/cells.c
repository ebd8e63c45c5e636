#include "filters/cells.h"

#include <string.h>

/* By VTK's numbers. Quadrilaterals and hexahedra list their corners round each face. */
typedef struct {
  const char* name;
  int dimensions; /* 0 for a cell that no structured grid has */
  bool goes_round;
} cell_type;

static const cell_type TYPES[] = {
    [1] = {"a vertex", 0, false},       [3] = {"a line", 0, false},
    [5] = {"a triangle", 0, false},     [7] = {"a polygon", 0, false},
    [8] = {"a pixel", 2, false},        [9] = {"a quadrilateral", 2, true},
    [10] = {"a tetrahedron", 0, false}, [11] = {"a voxel", 3, false},
    [12] = {"a hexahedron", 3, true},   [13] = {"a wedge", 0, false},
    [14] = {"a pyramid", 0, false},     [42] = {"a polyhedron", 0, false}};

static cell_type type_of(double number) {
  const int known = sizeof TYPES / sizeof *TYPES;
  const bool is_named = number >= 0 && number < known && TYPES[(int)number].name;
  return is_named ? TYPES[(int)number] : (cell_type){.name = "of another kind"};
}

/* The cells of one leaf. */
typedef struct {
  const uslip_named_array* types;
  const uslip_named_array* offsets;
  const uslip_named_array* connectivity;
  const uslip_named_array* ghosts; /* may be null */
  int64_t first_point;             /* among those of all the leaves */
  int64_t first_cell;
  int64_t point_count;
} cell_list;

static uslip_status refuse_damage(uslip_context* context) {
  return USLIP_FAIL(context, USLIP_BAD_INPUT,
                    "The mesh's cells do not match its points or their own types. Repair the file "
                    "or script that made the mesh.");
}

static bool is_whole(const uslip_leaf* leaf, const uslip_named_array* array) {
  return array && array->tuples == uslip_sample_count(leaf, array->location);
}

static uslip_status open_list(uslip_context* context, const uslip_leaf* leaf, cell_list* list) {
  list->types = uslip_find_array(&leaf->arrays, "CellTypes", USLIP_IN_MESH);
  list->offsets = uslip_find_array(&leaf->arrays, "CellOffsets", USLIP_IN_MESH);
  list->connectivity = uslip_find_array(&leaf->arrays, "CellConnectivity", USLIP_IN_MESH);
  list->ghosts = uslip_find_array(&leaf->arrays, USLIP_GHOST_ARRAY, USLIP_ON_CELLS);
  list->ghosts = is_whole(leaf, list->ghosts) ? list->ghosts : NULL;
  list->point_count = leaf->point_count;
  if (uslip_is_structured(leaf)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The input is a structured grid already. Use it without this filter.");
  }
  if (!list->types || !list->offsets || !list->connectivity) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The input is %s, so it holds no grid. Give an unstructured mesh of "
                      "hexahedra or quadrilaterals.",
                      leaf->kind == USLIP_POLY_DATA ? "a vtkPolyData" : "points without cells");
  }
  const bool fits = uslip_value_count(list->types) >= leaf->cell_count &&
                    uslip_value_count(list->offsets) > leaf->cell_count;
  return fits ? USLIP_OK : refuse_damage(context);
}

static uslip_status check_type(uslip_context* context, const cell_list* list, int64_t cell,
                               const uslip_cells* earlier) {
  const double number = uslip_value_at(list->types, cell);
  const cell_type type = type_of(number);
  if (type.dimensions == 0) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The mesh is not a structured grid: cell %lld is %s (VTK type %g), not a "
                      "hexahedron or a quadrilateral. Only interpolation, as by Resample To Image, "
                      "puts such a mesh on a grid, and that changes Sigma greatly.",
                      (long long)cell, type.name, number);
  }
  if (earlier->count > 0 && type.dimensions != earlier->dimensions) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The mesh is not a structured grid: it has both flat and solid cells. Keep "
                      "one kind with Extract Cells By Type.");
  }
  return USLIP_OK;
}

static uslip_status read_corners(uslip_context* context, const cell_list* list, int64_t cell,
                                 cell_type type, int32_t* corners) {
  const int count = 1 << type.dimensions;
  const double start = uslip_value_at(list->offsets, cell);
  const double end = uslip_value_at(list->offsets, cell + 1);
  if (!(start >= 0 && end == start + count &&
        end <= (double)uslip_value_count(list->connectivity))) {
    return refuse_damage(context);
  }
  for (int corner = 0; corner < count; ++corner) {
    const int place = type.goes_round && (corner & 2) ? corner ^ 1 : corner;
    const double point = uslip_value_at(list->connectivity, (int64_t)start + place);
    if (!(point >= 0 && point < (double)list->point_count)) {
      return refuse_damage(context);
    }
    corners[corner] = (int32_t)(list->first_point + (int64_t)point);
  }
  return USLIP_OK;
}

/* Merge Blocks and Append Datasets make an empty cell, of type 0, from each hidden one. */
static bool is_left_out(const cell_list* list, int64_t cell) {
  return uslip_value_at(list->types, cell) == 0 ||
         (list->ghosts && (int64_t)uslip_value_at(list->ghosts, cell) & USLIP_DUPLICATE);
}

static uslip_status add_cells(uslip_context* context, const cell_list* list, int64_t count,
                              int32_t* corners, uslip_cell_mesh* mesh) {
  uslip_cells* cells = &mesh->cells;
  for (int64_t cell = 0; cell < count; ++cell) {
    if (is_left_out(list, cell)) {
      continue;
    }
    USLIP_TRY(check_type(context, list, cell, cells));
    const cell_type type = type_of(uslip_value_at(list->types, cell));
    cells->dimensions = type.dimensions;
    USLIP_TRY(read_corners(context, list, cell, type, corners + (cells->count << type.dimensions)));
    mesh->tuple_of[cells->count++] = (int32_t)(list->first_cell + cell);
  }
  return USLIP_OK;
}

static int64_t total_samples(const uslip_dataset* data, uslip_location location) {
  int64_t total = 0;
  for (int64_t n = 0; n < data->leaf_count; ++n) {
    total += uslip_sample_count(&data->leaves[n], location);
  }
  return total;
}

static uslip_status collect_corners(uslip_run* run, const uslip_dataset* data,
                                    uslip_cell_mesh* mesh) {
  const int64_t most = total_samples(data, USLIP_ON_CELLS);
  int32_t* corners = uslip_pool_take(run->context, &run->scratch, most, 8 * sizeof *corners);
  USLIP_NEED(corners);
  mesh->tuple_of = uslip_pool_take(run->context, &run->scratch, most, sizeof *mesh->tuple_of);
  USLIP_NEED(mesh->tuple_of);
  mesh->cells.corners = corners;
  cell_list list = {0};
  for (const uslip_leaf* leaf = data->leaves; leaf < data->leaves + data->leaf_count; ++leaf) {
    USLIP_TRY(open_list(run->context, leaf, &list));
    USLIP_TRY(add_cells(run->context, &list, leaf->cell_count, corners, mesh));
    list.first_point += leaf->point_count;
    list.first_cell += leaf->cell_count;
  }
  return USLIP_OK;
}

static const uslip_named_array* array_like(const uslip_leaf* leaf, const uslip_named_array* model) {
  const uslip_named_array* array = uslip_find_array(&leaf->arrays, model->name, model->location);
  const bool alike =
      is_whole(leaf, array) && array->type == model->type && array->components == model->components;
  return alike ? array : NULL;
}

/* A leaf without ghost marks has no ghosts, so zeros stand for them. */
static bool can_chain(const uslip_dataset* data, const uslip_named_array* model) {
  bool everywhere = true;
  for (int64_t n = 0; n < data->leaf_count && everywhere; ++n) {
    everywhere = array_like(&data->leaves[n], model) != NULL;
  }
  return everywhere || (data->leaf_count > 1 && strcmp(model->name, USLIP_GHOST_ARRAY) == 0);
}

/* Turns one leaf's array into that of all the leaves. */
static uslip_status chain(uslip_run* run, const uslip_dataset* data, uslip_named_array* array) {
  const size_t tuple_bytes = array->components * uslip_value_size(array->type);
  array->tuples = total_samples(data, array->location);
  char* next = uslip_pool_take_zeroed(run->context, &run->scratch, array->tuples, tuple_bytes);
  USLIP_NEED(next);
  array->data = next;
  for (int64_t n = 0; n < data->leaf_count; ++n) {
    const uslip_named_array* own = array_like(&data->leaves[n], array);
    if (own) {
      memcpy(next, own->data, uslip_array_bytes(own));
    }
    next += uslip_sample_count(&data->leaves[n], array->location) * tuple_bytes;
  }
  return USLIP_OK;
}

static uslip_status add_arrays(uslip_run* run, const uslip_dataset* data, const uslip_leaf* leaf,
                               uslip_cell_mesh* mesh) {
  for (int n = 0; n < leaf->arrays.count; ++n) {
    uslip_named_array array = leaf->arrays.items[n];
    if (array.location > USLIP_ON_CELLS ||
        uslip_find_array(&mesh->arrays, array.name, array.location)) {
      continue;
    }
    if (!can_chain(data, &array)) {
      mesh->left_out = array.name;
      continue;
    }
    USLIP_TRY(data->leaf_count > 1 ? chain(run, data, &array) : USLIP_OK);
    USLIP_TRY(uslip_list_array(run, &mesh->arrays, array));
  }
  return USLIP_OK;
}

uslip_status uslip_collect_cells(uslip_run* run, const uslip_dataset* data, uslip_cell_mesh* mesh) {
  *mesh = (uslip_cell_mesh){.cells.dimensions = 3};
  USLIP_TRY(collect_corners(run, data, mesh));
  for (int64_t n = 0; n < data->leaf_count; ++n) {
    USLIP_TRY(add_arrays(run, data, &data->leaves[n], mesh));
  }
  return uslip_dataset_points(run->context, &run->scratch, data, &mesh->cells.points,
                              &mesh->cells.point_count);
}
