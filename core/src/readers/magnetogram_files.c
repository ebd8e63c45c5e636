/* Synoptic maps as cells on the unit sphere. */
#include "filters/lattices.h"
#include "filters/record.h"
#include "io/magnetogram.h"
#include "readers/pieces.h"
#include "readers/reader.h"

static bool recognises(uslip_context* context, uslip_reader_file* file) {
  (void)context;
  return uslip_may_be_magnetogram(file->path);
}

static uslip_status read_time(uslip_context* context, const uslip_reader_file* file, double* time) {
  uslip_magnetogram* map = NULL;
  USLIP_TRY(uslip_magnetogram_open(context, file->path, USLIP_ROWS_IN_LATITUDE, &map));
  *time = uslip_magnetogram_describe(map).rotation;
  uslip_magnetogram_close(map);
  return USLIP_OK;
}

static uslip_status open_file(uslip_context* context, uslip_reader_file* file) {
  const uslip_row_spacing rows = (uslip_row_spacing)uslip_integer(file->properties, "RowSpacing");
  uslip_magnetogram* map = NULL;
  USLIP_TRY(uslip_magnetogram_open(context, file->path, rows, &map));
  const uslip_magnetogram_outline found = uslip_magnetogram_describe(map);
  file->handle = map;
  file->warning = found.assumption;
  uslip_outline_lattice(&found.corners, USLIP_STRUCTURED_GRID, &file->outline);
  return USLIP_OK;
}

static void close_file(void* handle) {
  uslip_magnetogram_close(handle);
}

static uslip_status add_field_data(uslip_run* run, const uslip_magnetogram_outline* found) {
  const uslip_record record = uslip_lattice_record(&found->corners);
  const double realisations = (double)found->realisations;
  USLIP_TRY(uslip_write_record(run, run->outputs, &record));
  USLIP_TRY(uslip_add_field_numbers(run, run->outputs, "Realisations", &realisations, 1));
  return uslip_add_field_numbers(run, run->outputs, "CarringtonRotation", &found->rotation, 1);
}

static uslip_status read_file(uslip_run* run, const uslip_reader_file* file) {
  const uslip_magnetogram_outline found = uslip_magnetogram_describe(file->handle);
  uslip_lattice part;
  int64_t extent[6];
  if (!uslip_requested_part(run, &found.corners, &part, extent)) {
    return USLIP_OK;
  }
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  const uslip_window pixels = uslip_samples_in(&found.corners, extent, USLIP_ON_CELLS);
  uslip_output br;
  USLIP_TRY(uslip_add_reals(run, &leaf->arrays, "Br", USLIP_ON_CELLS, USLIP_FLOAT32, 1,
                            pixels.size[1] * pixels.size[2], &br));
  uslip_set_role(leaf, "Br", USLIP_ACTIVE_SCALARS);
  USLIP_TRY(uslip_magnetogram_read(run->context, file->handle,
                                   uslip_integer(run->properties, "Realisation"), pixels.first + 1,
                                   pixels.size + 1, br));
  USLIP_TRY(uslip_make_grid(run, leaf, USLIP_STRUCTURED_GRID, &part, extent));
  return add_field_data(run, &found);
}

const uslip_file_kind uslip_magnetogram_files = {recognises, read_time, open_file, read_file,
                                                 close_file};
