/* Fields among the datasets of an HDF5 file, in any group. netCDF-4 and MATLAB's version 7.3 are
 * HDF5. */
#include "io/cube_file.h"
#include "io/hdf5_file.h"
#include "io/text.h"

#include <stdio.h>

typedef struct {
  uslip_hdf5 file;
  /* The dataset last read stays open, with the chunks that it has unpacked. */
  const uslip_cube_array* held;
  uslip_hdf5_dataset dataset;
  uslip_packing packing;
} hdf5_cube;

static uslip_attribute read_attribute(const uslip_cube_file* cube, const char* path,
                                      const char* name) {
  const hdf5_cube* state = cube->state;
  return uslip_hdf5_attribute(&state->file, *path ? path : ".", name);
}

/* netCDF-4 keeps a dimension that has no positions as a dataset that was never written. */
static bool is_bare_dimension(const uslip_cube_file* cube, const char* name) {
  const uslip_attribute mark = read_attribute(cube, name, "NAME");
  return uslip_after_words(mark.text, "this is a netcdf dimension") != NULL;
}

/* Faulty attributes are refused when the dataset is read. */
static uslip_type type_of(const hdf5_cube* state, const char* name,
                          const uslip_hdf5_dataset* dataset) {
  uslip_context ignored = {0};
  uslip_packing packing = {0};
  uslip_hdf5_read_packing(&ignored, &state->file, name, dataset, &packing);
  return packing.type;
}

static void list_dataset(void* data, const char* name) {
  uslip_cube_file* cube = data;
  const hdf5_cube* state = cube->state;
  uslip_hdf5_dataset dataset;
  if (strlen(name) < USLIP_CUBE_NAME_SIZE && !is_bare_dimension(cube, name) &&
      uslip_hdf5_open_dataset(&state->file, name, &dataset)) {
    uslip_cube_array array = {.rank = dataset.rank, .type = type_of(state, name, &dataset)};
    snprintf(array.name, sizeof array.name, "%s", name);
    memcpy(array.size, dataset.size, sizeof array.size);
    for (int axis = 0; axis < array.rank; ++axis) {
      uslip_hdf5_scale(&dataset, axis, array.dimensions[axis], USLIP_CUBE_NAME_SIZE);
    }
    uslip_label_cube_array(cube, &array);
    uslip_list_cube_array(cube, &array);
    uslip_hdf5_close_dataset(&dataset);
  }
}

static uslip_status list_datasets(uslip_context* context, uslip_cube_file* cube) {
  uslip_snapshot* snapshot = cube->snapshot;
  hdf5_cube* state = cube->state =
      uslip_pool_take_zeroed(context, &snapshot->pool, 1, sizeof *state);
  USLIP_NEED(state);
  USLIP_TRY(uslip_hdf5_open(context, snapshot->path, &state->file));
  const uslip_attribute spacing = read_attribute(cube, "", "Mm_per_pixel");
  const uslip_attribute date = read_attribute(cube, "", "time");
  uslip_take_nf2_facts(cube, spacing.count == 1 ? spacing.values[0] : 0, date.text);
  return uslip_hdf5_visit(context, &state->file, list_dataset, cube);
}

static uslip_status hold_dataset(uslip_context* context, hdf5_cube* state,
                                 const uslip_cube_array* array) {
  state->held = NULL;
  uslip_hdf5_close_dataset(&state->dataset);
  if (!uslip_hdf5_open_dataset(&state->file, array->name, &state->dataset)) {
    return USLIP_REFUSE(context, "'%s' cannot be opened." USLIP_COPY_AGAIN, array->name);
  }
  USLIP_TRY(uslip_hdf5_check_stored(context, &state->dataset, array->name));
  USLIP_TRY(uslip_hdf5_read_packing(context, &state->file, array->name, &state->dataset,
                                    &state->packing));
  state->held = array;
  return USLIP_OK;
}

static uslip_status read_dataset(uslip_context* context, uslip_cube_file* cube,
                                 const uslip_cube_array* array, int64_t first, int64_t count,
                                 double* values) {
  hdf5_cube* state = cube->state;
  USLIP_TRY(state->held == array ? USLIP_OK : hold_dataset(context, state, array));
  int64_t corner[USLIP_CUBE_HIGHEST_RANK];
  int64_t size[USLIP_CUBE_HIGHEST_RANK];
  uslip_box_of_run(state->dataset.rank, state->dataset.size, first, count, corner, size);
  USLIP_TRY(uslip_hdf5_read(context, &state->dataset, corner, size, values));
  uslip_unpack(&state->packing, count, values);
  return USLIP_OK;
}

static void close_file(uslip_cube_file* cube) {
  hdf5_cube* state = cube->state;
  if (state) {
    uslip_hdf5_close_dataset(&state->dataset);
    uslip_hdf5_close(&state->file);
  }
}

#define HDF5_CUBES                                                                                 \
  .advice = USLIP_NAMED_ARRAYS_ADVICE, .has_time = true, .list = list_datasets,                    \
  .read = read_dataset, .attribute = read_attribute, .close = close_file

const uslip_cube_kind uslip_hdf5_cubes = {USLIP_SIGNATURE(USLIP_HDF5_SIGNATURE), HDF5_CUBES};
const uslip_cube_kind uslip_matlab_cubes = {USLIP_SIGNATURE(USLIP_MATLAB_SIGNATURE), HDF5_CUBES};
