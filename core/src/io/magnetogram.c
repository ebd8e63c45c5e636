/* The public calls on a synoptic map, which hand over to its format. */
#include "io/magnetogram.h"

#include "io/map_format.h"

static const uslip_map_format* format_of(const char* path) {
  uslip_context ignored = {0};
  uslip_file file = {0};
  const bool is_hdf5 = uslip_file_open(&ignored, path, &file) == USLIP_OK &&
                       uslip_file_starts_with(&file, USLIP_HDF5_SIGNATURE);
  uslip_file_close(&file);
  return is_hdf5 ? &uslip_psi_maps : &uslip_fits_maps;
}

bool uslip_may_be_magnetogram(const char* path) {
  const uslip_map_format* format = format_of(path);
  return !format->recognises || format->recognises(path);
}

uslip_status uslip_magnetogram_open(uslip_context* context, const char* path,
                                    uslip_row_spacing rows, uslip_magnetogram** map) {
  static const double unit_radius = 1;
  *map = NULL;
  uslip_pool pool = {0};
  uslip_magnetogram* made = uslip_pool_take(context, &pool, 1, sizeof *made);
  USLIP_NEED(made);
  *made = (uslip_magnetogram){
      .pool = pool,
      .format = format_of(path),
      .outline.corners = {USLIP_SPHERICAL, {1, 0, 0}, {&unit_radius, NULL, NULL}, {0, 1, 2}}};
  const uslip_status status = made->format->open(context, path, rows, made);
  if (status == USLIP_OK) {
    *map = made;
  } else {
    uslip_magnetogram_close(made);
  }
  return status;
}

void uslip_magnetogram_close(uslip_magnetogram* map) {
  if (map && map->state) {
    map->format->close(map->state);
  }
  if (map) {
    uslip_pool_release(&map->pool);
  }
}

uslip_magnetogram_outline uslip_magnetogram_describe(const uslip_magnetogram* map) {
  return map->outline;
}

uslip_status uslip_magnetogram_read(uslip_context* context, uslip_magnetogram* map,
                                    int64_t realisation, const int64_t first[2],
                                    const int64_t size[2], uslip_output br) {
  if (realisation < 0 || realisation > map->outline.realisations) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "It has no realisation %" PRId64 ". Choose from 1 to %" PRId64
                      ", or 0 for their mean.",
                      realisation, map->outline.realisations);
  }
  const int64_t* corners = map->outline.corners.size;
  if (first[0] < 0 || first[1] < 0 || size[0] >= corners[1] - first[0] ||
      size[1] >= corners[2] - first[1]) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "The pixels asked for lie outside the map.");
  }
  uslip_pool scratch = {0};
  const uslip_pixel_request request = {realisation, first, size, br, &scratch};
  const uslip_status status = map->format->read(context, map->state, &request);
  uslip_pool_release(&scratch);
  return status;
}
