/* USlipRebuildGrid: the structured blocks that an unstructured mesh was written from. Values are
 * only moved, never interpolated. Each process rebuilds the cells that it owns. */
#include "base/values.h"
#include "filters/cells.h"
#include "filters/lattices.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
  FEW_CELLS = 64 /* so few may fall into as many blocks, and still be a grid */
};

typedef struct {
  uslip_cell_mesh mesh;
  const char* differing; /* a point array that has two values in one place, or null */
  bool has_ghost_cells;  /* which have been left out. Otherwise only points' marks show ghosts. */
  uslip_joined* joined;
  int32_t* sources[2]; /* for the points and the cells of one box, their tuples in the input */
} rebuild;

static bool is_ghost_marks(const uslip_named_array* array) {
  return strcmp(array->name, USLIP_GHOST_ARRAY) == 0 && array->type == USLIP_VALUES_UINT8;
}

static bool same_tuples(const uslip_named_array* array, int64_t a, int64_t b) {
  const int64_t bytes = array->components * (int64_t)uslip_value_size(array->type);
  const char* data = array->data;
  if (memcmp(data + a * bytes, data + b * bytes, bytes) == 0) {
    return true;
  }
  if (is_ghost_marks(array)) {
    return (data[a] | USLIP_DUPLICATE) == (data[b] | USLIP_DUPLICATE);
  }
  bool same = uslip_is_real(array); /* 0 and -0 differ only in their bytes */
  for (int c = 0; c < array->components && same; ++c) {
    same = uslip_value_at(array, a * array->components + c) ==
           uslip_value_at(array, b * array->components + c);
  }
  return same;
}

static bool points_agree(void* data, int64_t point, int64_t other) {
  rebuild* work = data;
  for (int n = 0; n < work->mesh.arrays.count; ++n) {
    const uslip_named_array* array = &work->mesh.arrays.items[n];
    if (array->location == USLIP_ON_POINTS && !same_tuples(array, point, other)) {
      work->differing = array->name;
      return false;
    }
  }
  return true;
}

static uslip_status check_is_grid(uslip_context* context, const rebuild* work) {
  const int64_t cells = work->mesh.cells.count;
  if (cells <= FEW_CELLS || 2 * work->joined->box_count <= cells) {
    return USLIP_OK;
  }
  if (work->differing) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The point array '%s' has a different value in each cell that meets at a "
                      "point, which no structured grid can hold. Leave it out with Pass Arrays, or "
                      "apply Point Data to Cell Data first.",
                      work->differing);
  }
  return USLIP_FAIL(context, USLIP_BAD_INPUT,
                    "The mesh is not a structured grid: its %lld cells fall into %lld blocks, "
                    "because few of them share a whole face. Give the mesh as the code wrote it.",
                    (long long)cells, (long long)work->joined->box_count);
}

static void shape_leaf(const uslip_joined_box* box, int dimensions, uslip_leaf* leaf) {
  int64_t extent[6] = {0};
  for (int axis = 0; axis < dimensions; ++axis) {
    extent[2 * axis] = box->first[axis];
    extent[2 * axis + 1] = box->first[axis] + box->size[axis];
  }
  uslip_set_extent(leaf, USLIP_STRUCTURED_GRID, extent);
}

static void list_sources(const rebuild* work, const uslip_joined_box* box, int64_t cell_count) {
  const int dimensions = work->mesh.cells.dimensions;
  const int64_t row = box->size[0] + 1;
  const int64_t layer = row * (box->size[1] + 1);
  for (int64_t n = 0; n < cell_count; ++n) {
    const int64_t j = n / box->size[0] % box->size[1];
    const int64_t k = n / box->size[0] / box->size[1];
    int32_t* nodes = &work->sources[USLIP_ON_POINTS][n % box->size[0] + row * j + layer * k];
    const int32_t* corners = work->joined->corners + ((int64_t)box->pieces[n] << dimensions);
    for (int corner = 0; corner < 1 << dimensions; ++corner) {
      nodes[(corner & 1) + row * (corner >> 1 & 1) + layer * (corner >> 2)] = corners[corner];
    }
    work->sources[USLIP_ON_CELLS][n] = work->mesh.tuple_of[box->pieces[n]];
  }
}

static bool marks_ghost_cells(const uslip_dataset* input) {
  bool marked = false;
  for (int64_t n = 0; n < input->leaf_count && !marked; ++n) {
    marked = uslip_find_array(&input->leaves[n].arrays, USLIP_GHOST_ARRAY, USLIP_ON_CELLS) != NULL;
  }
  return marked;
}

/* Adds the tuples of an array that belong to the box in hand. */
static uslip_status add_picked(uslip_run* run, const rebuild* work, uslip_leaf* leaf,
                               uslip_named_array array) {
  const bool on_cells = array.location == USLIP_ON_CELLS;
  const int32_t* sources = work->sources[on_cells ? USLIP_ON_CELLS : USLIP_ON_POINTS];
  const int64_t count = on_cells ? leaf->cell_count : leaf->point_count;
  const size_t bytes = array.components * uslip_value_size(array.type);
  array.tuples = count;
  unsigned char* values = uslip_add_array(run, &leaf->arrays, array);
  USLIP_NEED(values);
  for (int64_t n = 0; n < count; ++n) {
    memcpy(values + n * bytes, (const char*)array.data + sources[n] * bytes, bytes);
  }
  const int64_t marks = is_ghost_marks(&array) && work->has_ghost_cells ? count : 0;
  for (int64_t n = 0; n < marks; ++n) {
    values[n] &= ~USLIP_DUPLICATE; /* every point that is left belongs to one of our own cells */
  }
  return USLIP_OK;
}

/* Whether a coordinate changes only along the axis of the same number, but for rounding. */
static bool follows_axis(const rebuild* work, int64_t count, int axis, int64_t stride,
                         int64_t size) {
  const uslip_input points = work->mesh.cells.points;
  const int32_t* nodes = work->sources[USLIP_ON_POINTS];
  const double first = uslip_get(points, 3 * (int64_t)nodes[0] + axis);
  const double last = uslip_get(points, 3 * (int64_t)nodes[count - 1] + axis);
  const double precision = points.type == USLIP_FLOAT32 ? FLT_EPSILON : DBL_EPSILON;
  const double rounding = 4 * precision * fmax(fabs(first), fabs(last));
  bool follows = true;
  for (int64_t n = 0; n < count && follows; ++n) {
    const int64_t on_edge = n / stride % size * stride;
    follows = fabs(uslip_get(points, 3 * (int64_t)nodes[n] + axis) -
                   uslip_get(points, 3 * (int64_t)nodes[on_edge] + axis)) <= rounding;
  }
  return follows;
}

static uslip_status add_axis(uslip_run* run, const rebuild* work, int axis, int64_t stride,
                             int64_t size, uslip_leaf* leaf) {
  static const char* const names[] = {"X", "Y", "Z"};
  const uslip_input points = work->mesh.cells.points;
  uslip_output values;
  USLIP_TRY(uslip_add_reals(run, &leaf->arrays, names[axis], USLIP_IN_MESH, points.type, 1, size,
                            &values));
  for (int64_t i = 0; i < size; ++i) {
    const int64_t point = work->sources[USLIP_ON_POINTS][i * stride];
    uslip_set(values, i, uslip_get(points, 3 * point + axis));
  }
  return USLIP_OK;
}

/* An upright box becomes a rectilinear grid, which Prepare Field can bend. */
static uslip_status add_mesh(uslip_run* run, const rebuild* work, uslip_leaf* leaf) {
  const int64_t* extent = leaf->extent;
  const int64_t size[3] = {extent[1] - extent[0] + 1, extent[3] - extent[2] + 1,
                           extent[5] - extent[4] + 1};
  const int64_t stride[3] = {1, size[0], size[0] * size[1]};
  bool is_upright = true;
  for (int a = 0; a < 3 && is_upright; ++a) {
    is_upright = follows_axis(work, leaf->point_count, a, stride[a], size[a]);
  }
  if (!is_upright) {
    const uslip_input points = work->mesh.cells.points;
    const uslip_named_array all = {
        "Points", USLIP_IN_MESH, (uslip_value_type)points.type, USLIP_NO_ROLE, 3, 0, points.data};
    return add_picked(run, work, leaf, all);
  }
  leaf->kind = USLIP_RECTILINEAR_GRID;
  for (int a = 0; a < 3; ++a) {
    USLIP_TRY(add_axis(run, work, a, stride[a], size[a], leaf));
  }
  return USLIP_OK;
}

/* An array keeps the label of its units, if that is the same in every leaf. */
static uslip_status pass_label(uslip_run* run, const char* name, uslip_leaf* leaf) {
  const uslip_dataset* input = run->inputs;
  const uslip_named_array* label = uslip_find_array(&input->leaves->arrays, name, USLIP_IN_LABEL);
  for (int64_t n = 1; n < input->leaf_count && label; ++n) {
    const uslip_named_array* other =
        uslip_find_array(&input->leaves[n].arrays, name, USLIP_IN_LABEL);
    label = other && strcmp(other->data, label->data) == 0 ? label : NULL;
  }
  return label ? uslip_add_copy(run, &leaf->arrays, label, 0, label->tuples) : USLIP_OK;
}

static uslip_status fill_leaf(uslip_run* run, const rebuild* work, const uslip_joined_box* box,
                              uslip_leaf* leaf) {
  list_sources(work, box, leaf->cell_count);
  USLIP_TRY(add_mesh(run, work, leaf));
  for (int n = 0; n < work->mesh.arrays.count; ++n) {
    USLIP_TRY(add_picked(run, work, leaf, work->mesh.arrays.items[n]));
    USLIP_TRY(pass_label(run, work->mesh.arrays.items[n].name, leaf));
  }
  return USLIP_OK;
}

static uslip_status make_leaves(uslip_run* run, rebuild* work) {
  const int64_t count = work->joined->box_count;
  uslip_leaf* leaves = uslip_add_leaves(run, 0, count);
  USLIP_NEED(leaves);
  int64_t most_points = 0;
  for (int64_t n = 0; n < count; ++n) {
    shape_leaf(&work->joined->boxes[n], work->mesh.cells.dimensions, &leaves[n]);
    most_points = uslip_max(most_points, leaves[n].point_count);
  }
  for (int location = USLIP_ON_POINTS; location <= USLIP_ON_CELLS; ++location) {
    work->sources[location] =
        uslip_pool_take(run->context, &run->scratch, most_points, sizeof(int32_t));
    USLIP_NEED(work->sources[location]);
  }
  for (int64_t n = 0; n < count; ++n) {
    USLIP_TRY(fill_leaf(run, work, &work->joined->boxes[n], &leaves[n]));
  }
  return USLIP_OK;
}

/* Those that are not there yet. */
static uslip_status pass_fields(uslip_run* run, const uslip_named_arrays* arrays) {
  uslip_named_arrays* fields = &run->outputs->fields;
  for (int n = 0; n < arrays->count; ++n) {
    const uslip_named_array* array = &arrays->items[n];
    if (array->location == USLIP_IN_FIELD_DATA &&
        !uslip_find_array(fields, array->name, array->location)) {
      USLIP_TRY(uslip_add_copy(run, fields, array, 0, array->tuples));
    }
  }
  return USLIP_OK;
}

static uslip_status rebuild_own_cells(uslip_run* run, rebuild* work) {
  const uslip_dataset* input = run->inputs;
  USLIP_TRY(uslip_collect_cells(run, input, &work->mesh));
  work->has_ghost_cells = marks_ghost_cells(input);
  work->mesh.cells.agree = points_agree;
  work->mesh.cells.data = work;
  USLIP_TRY(uslip_join_cells(run->context, &work->mesh.cells, &work->joined));
  USLIP_TRY(check_is_grid(run->context, work));
  USLIP_TRY(make_leaves(run, work));
  run->outputs->time = input->time;
  USLIP_TRY(pass_fields(run, &input->fields));
  return input->leaf_count > 0 ? pass_fields(run, &input->leaves->arrays) : USLIP_OK;
}

static uslip_status run_rebuild(uslip_run* run) {
  rebuild work = {0};
  const uslip_status status = rebuild_own_cells(run, &work);
  uslip_joined_destroy(work.joined);
  USLIP_TRY(uslip_together(run, status));
  uslip_choice left_out = uslip_choice_of(work.mesh.left_out ? work.mesh.left_out : "", 0);
  if (uslip_share_first(run->processes, work.mesh.left_out != NULL, &left_out, sizeof left_out)) {
    uslip_warn(run,
               "Arrays that do not cover the whole mesh, such as '%s', are left out. Take the part "
               "that has them with Extract Block.",
               left_out.name);
  }
  return USLIP_OK;
}

static void outline(uslip_context* context, uslip_filter* filter, uslip_outline* outlines) {
  (void)context, (void)filter;
  outlines->kind = USLIP_STRUCTURED_GRID;
  outlines->has_blocks = true;
}

const uslip_filter_type uslip_rebuild_filter = {
    .name = "USlipRebuildGrid", .input_count = 1, .outline = outline, .run = run_rebuild};
