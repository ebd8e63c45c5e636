/* UFiT's seed files: a list as vertices, and three axes as a structured grid. */
#include "base/vector.h"
#include "filters/lattices.h"
#include "readers/pieces.h"
#include "readers/reader.h"
#include "uslip/seeds.h"

static uslip_status open_file(uslip_context* context, uslip_reader_file* file) {
  const uslip_geometry geometry = (uslip_geometry)uslip_clamp(
      uslip_integer(file->properties, "Geometry"), USLIP_CARTESIAN, USLIP_CYLINDRICAL);
  const bool shifted = uslip_is_on(file->properties, "MadeForARMS") && geometry == USLIP_SPHERICAL;
  const uslip_seed_options options = {geometry, shifted ? -USLIP_PI : 0};
  uslip_seed_file* seeds = NULL;
  USLIP_TRY(uslip_seed_file_read(context, file->path, &options, &seeds));
  file->handle = seeds;
  file->warning = seeds->warning;
  if (seeds->points) {
    file->outline.kind = USLIP_POLY_DATA;
  } else {
    uslip_outline_lattice(&seeds->lattice, USLIP_STRUCTURED_GRID, &file->outline);
  }
  return USLIP_OK;
}

static void close_file(void* handle) {
  uslip_seed_file_destroy(handle);
}

static uslip_status read_list(uslip_run* run, const uslip_seed_file* seeds) {
  const uslip_share share = uslip_requested_share(run, seeds->point_count);
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  uslip_output points;
  USLIP_TRY(uslip_make_vertices(run, leaf, share.count, &points));
  memcpy(points.data, seeds->points + 3 * share.first, 3 * share.count * sizeof(double));
  return USLIP_OK;
}

static uslip_status read_lattice(uslip_run* run, const uslip_lattice* whole) {
  uslip_lattice part;
  int64_t extent[6];
  if (!uslip_requested_part(run, whole, &part, extent)) {
    return USLIP_OK;
  }
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  return uslip_make_grid(run, leaf, USLIP_STRUCTURED_GRID, &part, extent);
}

static uslip_status read_file(uslip_run* run, const uslip_reader_file* file) {
  const uslip_seed_file* seeds = file->handle;
  return seeds->points ? read_list(run, seeds) : read_lattice(run, &seeds->lattice);
}

const uslip_file_kind uslip_seed_files = {
    .recognises = uslip_file_opens, .open = open_file, .read = read_file, .close = close_file};
