/* The calls on a snapshot. They check their arguments, and hand over to its format. */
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
static uslip_status begin(uslip_context* context, const uslip_snapshot_source* source,
                          uslip_snapshot** result) {
  uslip_pool pool = {0};
  uslip_snapshot* snapshot = *result = uslip_pool_take_zeroed(context, &pool, 1, sizeof *snapshot);
  USLIP_NEED(snapshot);
  snapshot->pool = pool;
  snapshot->reader = source->reader;
  snapshot->options = source->options;
  snapshot->settings = source->settings;
  const char* path = source->path;
  snapshot->path = uslip_path_ending_in(context, &snapshot->pool, path, path, path);
  USLIP_NEED(snapshot->path);
  return uslip_file_open(context, path, &snapshot->file);
}

bool uslip_source_is_recognised(uslip_context* context, const uslip_snapshot_source* source) {
  const uslip_format_reader* reader = source->reader;
  uslip_snapshot* snapshot;
  const bool recognised = begin(context, source, &snapshot) == USLIP_OK &&
                          (reader->recognises ? reader->recognises(context, snapshot)
                                              : reader->open(context, snapshot) == USLIP_OK);
  uslip_snapshot_close(snapshot);
  return recognised;
}

uslip_status uslip_source_time(uslip_context* context, const uslip_snapshot_source* source,
                               double* time) {
  *time = NAN;
  uslip_snapshot* snapshot;
  uslip_status status = begin(context, source, &snapshot);
  if (status == USLIP_OK && source->reader->read_time) {
    status = source->reader->read_time(context, snapshot, time);
  }
  uslip_snapshot_close(snapshot);
  return status;
}

uslip_status uslip_source_open(uslip_context* context, const uslip_snapshot_source* source,
                               uslip_snapshot** snapshot) {
  uslip_status status = begin(context, source, snapshot);
  if (status == USLIP_OK) {
    status = source->reader->open(context, *snapshot);
  }
  if (status != USLIP_OK) {
    uslip_snapshot_close(*snapshot);
    *snapshot = NULL;
  }
  return status;
}

const double* uslip_setting(const uslip_snapshot* snapshot, const char* name) {
  static const double zeros[6] = {0};
  const uslip_settings* settings = &snapshot->settings;
  return settings->numbers ? settings->numbers(settings->properties, name) : zeros;
}

const char* uslip_text_setting(const uslip_snapshot* snapshot, const char* name) {
  const uslip_settings* settings = &snapshot->settings;
  return settings->text ? settings->text(settings->properties, name) : "";
}

static uslip_status check_format(uslip_context* context, uslip_format format) {
  return (unsigned)format < sizeof readers / sizeof readers[0]
             ? USLIP_OK
             : USLIP_FAIL(context, USLIP_BAD_INPUT, "There is no file format %d.", (int)format);
}

uslip_status uslip_snapshot_time(uslip_context* context, uslip_format format, const char* path,
                                 double* time) {
  *time = NAN;
  USLIP_TRY(check_format(context, format));
  const uslip_snapshot_source source = {.reader = readers[format], .path = path};
  return uslip_source_time(context, &source, time);
}

uslip_status uslip_snapshot_open(uslip_context* context, uslip_format format, const char* path,
                                 const uslip_snapshot_options* options, uslip_snapshot** snapshot) {
  *snapshot = NULL;
  USLIP_TRY(check_format(context, format));
  const uslip_snapshot_source source = {readers[format], path, *options, {0}};
  return uslip_source_open(context, &source, snapshot);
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

void uslip_fill_request(const uslip_window_request* request, int components, double value) {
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
  const uslip_window_request request = {block, variable, *window, values, &scratch};
  const uslip_status status = snapshot->reader->read(context, snapshot, &request);
  uslip_pool_release(&scratch);
  if (status != USLIP_OK || contents->variables[variable].components != 3) {
    return status;
  }
  return uslip_lattice_to_cartesian(context, &part, values);
}
