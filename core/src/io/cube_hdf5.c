/* Fields among the datasets of an HDF5 file, in any group. */
#include "io/cube_file.h"
#include "io/hdf5_file.h"

#include <stdio.h>

typedef struct {
  uslip_hdf5 file;
  /* The dataset last read stays open, with the chunks that it has unpacked. */
  const uslip_cube_array* held;
  uslip_hdf5_dataset dataset;
} hdf5_cube;

static void list_dataset(void* data, const char* name) {
  uslip_cube_file* cube = data;
  const hdf5_cube* state = cube->state;
  uslip_hdf5_dataset dataset;
  if (strlen(name) < USLIP_CUBE_NAME_SIZE &&
      uslip_hdf5_open_dataset(&state->file, name, &dataset)) {
    uslip_cube_array array = {.rank = dataset.rank, .type = dataset.type};
    snprintf(array.name, sizeof array.name, "%s", name);
    memcpy(array.size, dataset.size, sizeof array.size);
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
  char date[32];
  uslip_hdf5_text(&state->file, "time", date, sizeof date);
  uslip_take_nf2_facts(cube, uslip_hdf5_number(&state->file, "Mm_per_pixel"), date);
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
  int64_t last = first + count - 1;
  for (int axis = 0; axis < array->rank; ++axis) {
    corner[axis] = first % array->size[axis];
    size[axis] = last % array->size[axis] - corner[axis] + 1;
    first /= array->size[axis];
    last /= array->size[axis];
  }
  return uslip_hdf5_read(context, &state->dataset, corner, size, values);
}

static void close_file(uslip_cube_file* cube) {
  hdf5_cube* state = cube->state;
  if (state) {
    uslip_hdf5_close_dataset(&state->dataset);
    uslip_hdf5_close(&state->file);
  }
}

const uslip_cube_kind uslip_hdf5_cubes = {
    USLIP_SIGNATURE(USLIP_HDF5_SIGNATURE),
    .advice = "It needs one dataset B with three components first or last, or else bx, by and bz.",
    .has_time = true,
    .list = list_datasets,
    .read = read_dataset,
    .close = close_file};
