/* Fields on a Cartesian box, as extrapolations give them, in any of several kinds of file. */
#include "io/cube_order.h"

#include "base/values.h"
#include "io/cube_doubts.h"

#include <math.h>

enum {
  LONGEST_SIGNATURE = 16
};

typedef struct {
  uslip_cube_file file;
  uslip_cube_fields fields;
  uslip_variable variables[USLIP_CUBE_MOST_ARRAYS];
  uslip_cube_layout layout;
} cube;

/* Finds the kind of file, from its first bytes. */
static uslip_status begin(uslip_context* context, uslip_snapshot* snapshot) {
  static const uslip_cube_kind* const kinds[] = {
      &uslip_idl_cubes,    &uslip_numpy_cubes,  &uslip_fits_cubes, &uslip_hdf5_cubes,
      &uslip_matlab_cubes, &uslip_netcdf_cubes, &uslip_raw_cubes};
  uint8_t start[LONGEST_SIGNATURE] = {0};
  const int64_t bytes = uslip_min(snapshot->file.size, sizeof start);
  USLIP_TRY(uslip_file_read(context, &snapshot->file, 0, bytes, start));
  const uslip_cube_kind* const* kind = kinds;
  while (memcmp(start, (*kind)->signature, (*kind)->signature_size) != 0) {
    ++kind;
  }
  cube* state = snapshot->state =
      uslip_pool_take_zeroed(context, &snapshot->pool, 1, sizeof *state);
  USLIP_NEED(state);
  state->file.snapshot = snapshot;
  state->file.kind = *kind;
  state->file.time = NAN;
  return USLIP_OK;
}

static uslip_status read_time(uslip_context* context, uslip_snapshot* snapshot, double* time) {
  USLIP_TRY(begin(context, snapshot));
  uslip_cube_file* file = &((cube*)snapshot->state)->file;
  if (file->kind->has_time) {
    USLIP_TRY(file->kind->list(context, file));
  }
  *time = file->time;
  return USLIP_OK;
}

static bool has_vector(const uslip_cube_fields* fields) {
  bool has = false;
  for (int i = 0; i < fields->count; ++i) {
    has = has || fields->items[i].components == 3;
  }
  return has;
}

/* Other readers share the extensions .bin, .fits and .h5, so there a field must be found. */
static bool recognises(uslip_context* context, uslip_snapshot* snapshot) {
  if (begin(context, snapshot) != USLIP_OK) {
    return false;
  }
  cube* state = snapshot->state;
  const uslip_cube_kind* kind = state->file.kind;
  const char* extension = strrchr(snapshot->path, '.');
  if (kind == &uslip_idl_cubes || kind == &uslip_numpy_cubes ||
      (extension && strcmp(extension, ".binary") == 0)) {
    return true;
  }
  const bool is_listed = kind->list(context, &state->file) == USLIP_OK;
  uslip_find_cube_fields(&state->file, &state->fields);
  return is_listed && has_vector(&state->fields);
}

/* Single precision only if no component would lose by it. */
static uslip_variable variable_of(const uslip_cube_field* field) {
  uslip_variable variable = {field->name, field->components, USLIP_FLOAT32};
  for (int c = 0; c < field->components; ++c) {
    variable.type = field->arrays[c]->type == USLIP_FLOAT64 ? USLIP_FLOAT64 : variable.type;
  }
  return variable;
}

static uslip_status open_snapshot(uslip_context* context, uslip_snapshot* snapshot) {
  USLIP_TRY(begin(context, snapshot));
  cube* state = snapshot->state;
  uslip_cube_fields* fields = &state->fields;
  USLIP_TRY(state->file.kind->list(context, &state->file));
  uslip_find_cube_fields(&state->file, fields);
  USLIP_TRY(uslip_choose_magnetic_field(context, &state->file, fields));
  USLIP_TRY(uslip_lay_out_cube(context, &state->file, &fields->items[0], &state->layout));
  fields->items[0] = state->layout.b;
  uslip_warn_of_cube_fields(context, &state->file, fields);
  for (int i = 0; i < fields->count; ++i) {
    state->variables[i] = variable_of(&fields->items[i]);
  }
  snapshot->contents.blocks = &state->layout.lattice;
  snapshot->contents.block_count = 1;
  snapshot->contents.variables = state->variables;
  snapshot->contents.variable_count = fields->count;
  return USLIP_OK;
}

/* A field may store the dimensions of B in another order. */
static uslip_axis_order order_of(const uslip_cube_layout* layout, const uslip_cube_field* field) {
  const int* axes = uslip_stored_axes(layout->order);
  uslip_axis_order order = USLIP_XYZ;
  while (uslip_stored_axes(order)[0] != axes[uslip_matching_axis(&layout->b, field, 0)] ||
         uslip_stored_axes(order)[1] != axes[uslip_matching_axis(&layout->b, field, 1)]) {
    ++order;
  }
  return order;
}

static uslip_status read_variable(uslip_context* context, uslip_snapshot* snapshot,
                                  const uslip_window_request* request) {
  cube* state = snapshot->state;
  const uslip_cube_field* field = &state->fields.items[request->variable];
  return uslip_read_cube_window(context, &state->file, field, order_of(&state->layout, field),
                                state->layout.falls, request, false);
}

static void close_snapshot(uslip_snapshot* snapshot) {
  cube* state = snapshot->state;
  if (state && state->file.kind->close) {
    state->file.kind->close(&state->file);
  }
}

const uslip_format_reader uslip_cube_reader = {.read_time = read_time,
                                               .open = open_snapshot,
                                               .read = read_variable,
                                               .close = close_snapshot,
                                               .recognises = recognises};
