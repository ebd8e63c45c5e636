#include "io/format.h"

#include "base/values.h"

#include <math.h>

static const uslip_format_reader* const readers[] = {
    [USLIP_LARE3D] = &uslip_lare3d_reader,
    [USLIP_DUMFRIC] = &uslip_dumfric_reader,
    [USLIP_UFIT] = &uslip_ufit_reader,
    [USLIP_ARMS] = &uslip_arms_reader,
};

/* Leaves something to close even if it fails. */
static uslip_status begin(uslip_context* context, uslip_format format, const char* path,
                          uslip_snapshot** result) {
  *result = NULL;
  if ((unsigned)format >= sizeof readers / sizeof readers[0]) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "There is no file format %d.", (int)format);
  }
  uslip_pool pool = {0};
  uslip_snapshot* snapshot = uslip_pool_take_zeroed(context, &pool, 1, sizeof *snapshot);
  USLIP_NEED(snapshot);
  snapshot->pool = pool;
  snapshot->reader = readers[format];
  *result = snapshot;
  snapshot->path = uslip_path_ending_in(context, &snapshot->pool, path, path, path);
  USLIP_NEED(snapshot->path);
  return uslip_file_open(context, path, &snapshot->file);
}

uslip_status uslip_snapshot_time(uslip_context* context, uslip_format format, const char* path,
                                 double* time) {
  *time = NAN;
  uslip_snapshot* snapshot;
  uslip_status status = begin(context, format, path, &snapshot);
  if (status == USLIP_OK && snapshot->reader->read_time) {
    status = snapshot->reader->read_time(context, snapshot, time);
  }
  uslip_snapshot_close(snapshot);
  return status;
}

uslip_status uslip_snapshot_open(uslip_context* context, uslip_format format, const char* path,
                                 const uslip_snapshot_options* options, uslip_snapshot** snapshot) {
  uslip_status status = begin(context, format, path, snapshot);
  if (status == USLIP_OK) {
    (*snapshot)->options = *options;
    status = (*snapshot)->reader->open(context, *snapshot);
  }
  if (status != USLIP_OK) {
    uslip_snapshot_close(*snapshot);
    *snapshot = NULL;
  }
  return status;
}

void uslip_snapshot_close(uslip_snapshot* snapshot) {
  if (snapshot) {
    if (snapshot->reader->close) {
      snapshot->reader->close(snapshot);
    }
    uslip_file_close(&snapshot->file);
    uslip_pool_release(&snapshot->pool);
  }
}

const uslip_contents* uslip_snapshot_contents(const uslip_snapshot* snapshot) {
  return &snapshot->contents;
}

void uslip_fill_request(const uslip_request* request, int components, double value) {
  const int64_t* size = request->window.size;
  for (int64_t i = 0; i < components * size[0] * size[1] * size[2]; ++i) {
    uslip_set(request->values, i, value);
  }
}

void uslip_snapshot_warn(const uslip_context* context, uslip_snapshot* snapshot) {
  memcpy(snapshot->warning, context->message, sizeof snapshot->warning);
  snapshot->contents.warning = snapshot->warning;
}

/* False unless the window lies within the lattice and is not empty. */
static bool crop(uslip_lattice* lattice, const uslip_window* window) {
  for (int axis = 0; axis < 3; ++axis) {
    if (window->first[axis] < 0 || window->size[axis] < 1 ||
        window->size[axis] > lattice->size[axis] - window->first[axis]) {
      return false;
    }
    lattice->values[axis] += window->first[axis];
    lattice->size[axis] = window->size[axis];
  }
  return true;
}

uslip_status uslip_snapshot_read(uslip_context* context, uslip_snapshot* snapshot, int64_t block,
                                 int variable, const uslip_window* window, uslip_output values) {
  const uslip_contents* contents = &snapshot->contents;
  if (block < 0 || block >= contents->block_count || variable < 0 ||
      variable >= contents->variable_count || !values.data) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "Reading needs a block and a variable that the file has, and an array.");
  }
  uslip_lattice part = contents->blocks[block];
  if (!crop(&part, window)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "The window is empty or leaves the block.");
  }
  uslip_pool scratch = {0};
  const uslip_request request = {block, variable, *window, values, &scratch};
  const uslip_status status = snapshot->reader->read(context, snapshot, &request);
  uslip_pool_release(&scratch);
  if (status != USLIP_OK || contents->variables[variable].components != 3) {
    return status;
  }
  return uslip_lattice_to_cartesian(context, &part, values);
}
