/* A synoptic map in FITS, read in bands of latitude. */
#include "base/values.h"
#include "io/file.h"
#include "io/fits.h"
#include "io/magnetogram_axes.h"

#include <math.h>

enum {
  BAND_ROWS = 64
};

struct uslip_magnetogram {
  uslip_pool pool;
  fitsfile* file;
  uslip_map_header header;
  uslip_map_axes axes;
};

static uslip_status read_header(uslip_context* context, const char* path, uslip_row_spacing rows,
                                uslip_magnetogram* map) {
  USLIP_TRY(uslip_fits_open_image(context, path, &map->file));
  USLIP_TRY(uslip_read_map_header(context, map->file, &map->header));
  const uslip_fits_world* world = &map->header.world;
  map->axes.phi = uslip_pool_take(context, &map->pool, world->longitude.size + 1, sizeof(double));
  USLIP_NEED(map->axes.phi);
  map->axes.theta = uslip_pool_take(context, &map->pool, world->latitude.size + 1, sizeof(double));
  USLIP_NEED(map->axes.theta);
  return uslip_place_pixels(context, &map->header, rows, &map->axes);
}

uslip_status uslip_magnetogram_open(uslip_context* context, const char* path,
                                    uslip_row_spacing rows, uslip_magnetogram** map) {
  *map = NULL;
  uslip_pool pool = {0};
  uslip_magnetogram* made = uslip_pool_take(context, &pool, 1, sizeof *made);
  USLIP_NEED(made);
  *made = (uslip_magnetogram){.pool = pool};
  const uslip_status status = read_header(context, path, rows, made);
  if (status == USLIP_OK) {
    *map = made;
  } else {
    uslip_magnetogram_close(made);
  }
  return status;
}

void uslip_magnetogram_close(uslip_magnetogram* map) {
  int status = 0;
  if (map && map->file) {
    fits_close_file(map->file, &status);
  }
  if (map) {
    uslip_pool_release(&map->pool);
  }
}

uslip_magnetogram_outline uslip_magnetogram_describe(const uslip_magnetogram* map) {
  static const double unit_radius = 1;
  const uslip_lattice corners = {USLIP_SPHERICAL,
                                 {1, map->header.world.latitude.size + 1, map->axes.columns + 1},
                                 {&unit_radius, map->axes.theta, map->axes.phi},
                                 {0, 1, 2}};
  return (uslip_magnetogram_outline){corners, map->header.realisations, map->header.rotation,
                                     map->axes.assumption};
}

/* Some whole rows of the map, in the file's own order. */
typedef struct {
  int64_t first_row;
  int64_t rows;
  double* mean;
  double* one; /* room for a single realisation */
} band;

static uslip_status read_realisation(uslip_context* context, const uslip_magnetogram* map,
                                     int64_t realisation, const band* part) {
  const uslip_fits_world* world = &map->header.world;
  long first[USLIP_FITS_AXES] = {1, 1, 1, 1};
  long last[USLIP_FITS_AXES] = {1, 1, 1, 1};
  long steps[USLIP_FITS_AXES] = {1, 1, 1, 1};
  last[world->longitude.image_axis] = (long)map->axes.columns;
  first[world->latitude.image_axis] = (long)(part->first_row + 1);
  last[world->latitude.image_axis] = (long)(part->first_row + part->rows);
  first[map->header.stack_axis] = last[map->header.stack_axis] = (long)realisation;
  double blank = NAN;
  int any_blank = 0;
  int status = 0;
  fits_read_subset(map->file, TDOUBLE, first, last, steps, &blank, part->one, &any_blank, &status);
  return status == 0 ? USLIP_OK : uslip_fits_explain(context, status);
}

static uslip_status read_band(uslip_context* context, const uslip_magnetogram* map,
                              int64_t realisation, const band* part) {
  const int64_t pixels = part->rows * map->axes.columns;
  const int64_t count = realisation == 0 ? map->header.realisations : 1;
  const double mark = map->header.missing;
  memset(part->mean, 0, pixels * sizeof *part->mean);
  for (int64_t n = 0; n < count; ++n) {
    USLIP_TRY(read_realisation(context, map, uslip_max(realisation, 1) + n, part));
    for (int64_t i = 0; i < pixels; ++i) {
      const bool is_missing = part->one[i] == mark || part->one[i] == (float)mark;
      part->mean[i] += is_missing ? NAN : part->one[i] / (double)count;
    }
  }
  return USLIP_OK;
}

/* Rings count from the band's northernmost, and meridians from the map's first. */
static double pixel_in_band(const uslip_magnetogram* map, const band* part, int64_t ring,
                            int64_t meridian) {
  const uslip_fits_world* world = &map->header.world;
  const uslip_map_axes* axes = &map->axes;
  const int64_t row = axes->rows_run_north ? part->rows - 1 - ring : ring;
  const int64_t column = axes->columns_run_west ? meridian : axes->columns - 1 - meridian;
  const bool longitude_runs_fastest = world->longitude.image_axis < world->latitude.image_axis;
  return part
      ->mean[longitude_runs_fastest ? column + row * axes->columns : row + column * part->rows];
}

static uslip_status read_bands(uslip_context* context, const uslip_magnetogram* map,
                               int64_t realisation, const int64_t first[2], const int64_t size[2],
                               band* part, uslip_output br) {
  const int64_t all_rows = map->header.world.latitude.size;
  for (int64_t done = 0; done < size[0]; done += BAND_ROWS) {
    const int64_t ring = first[0] + done;
    part->rows = uslip_min(BAND_ROWS, size[0] - done);
    part->first_row = map->axes.rows_run_north ? all_rows - ring - part->rows : ring;
    USLIP_TRY(uslip_report_progress(context, (double)done / (double)size[0]));
    USLIP_TRY(read_band(context, map, realisation, part));
    for (int64_t k = 0; k < size[1]; ++k) {
      for (int64_t j = 0; j < part->rows; ++j) {
        uslip_set(br, done + j + k * size[0], pixel_in_band(map, part, j, first[1] + k));
      }
    }
  }
  return USLIP_OK;
}

uslip_status uslip_magnetogram_read(uslip_context* context, uslip_magnetogram* map,
                                    int64_t realisation, const int64_t first[2],
                                    const int64_t size[2], uslip_output br) {
  if (realisation < 0 || realisation > map->header.realisations) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "It has no realisation %" PRId64 ". Choose from 1 to %" PRId64
                      ", or 0 for their mean.",
                      realisation, map->header.realisations);
  }
  if (first[0] < 0 || first[1] < 0 || size[0] > map->header.world.latitude.size - first[0] ||
      size[1] > map->axes.columns - first[1]) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "The pixels asked for lie outside the map.");
  }
  const int64_t room = BAND_ROWS * map->axes.columns;
  double* values = uslip_allocate(context, 2 * room, sizeof *values);
  USLIP_NEED(values);
  band part = {.mean = values, .one = values + room};
  const uslip_status status = read_bands(context, map, realisation, first, size, &part, br);
  uslip_free(values);
  return status;
}
