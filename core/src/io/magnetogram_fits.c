/* A synoptic map in FITS, read in bands of latitude. */
#include "base/fill_values.h"
#include "base/values.h"
#include "io/fits.h"
#include "io/magnetogram_axes.h"
#include "io/map_format.h"

#include <math.h>

enum {
  BAND_ROWS = 64
};

typedef struct {
  fitsfile* file;
  uslip_map_header header;
  uslip_map_axes axes;
} fits_map;

static uslip_status read_header(uslip_context* context, uslip_pool* pool, const char* path,
                                uslip_row_spacing rows, fits_map* map) {
  USLIP_TRY(uslip_fits_open_image(context, path, &map->file));
  USLIP_TRY(uslip_read_map_header(context, map->file, &map->header));
  const uslip_fits_world* world = &map->header.world;
  map->axes.phi = uslip_pool_take(context, pool, world->longitude.size + 1, sizeof(double));
  USLIP_NEED(map->axes.phi);
  map->axes.theta = uslip_pool_take(context, pool, world->latitude.size + 1, sizeof(double));
  USLIP_NEED(map->axes.theta);
  return uslip_place_pixels(context, &map->header, rows, &map->axes);
}

static uslip_status open_map(uslip_context* context, const char* path, uslip_row_spacing rows,
                             uslip_magnetogram* map) {
  fits_map* state = map->state = uslip_pool_take_zeroed(context, &map->pool, 1, sizeof *state);
  USLIP_NEED(state);
  USLIP_TRY(read_header(context, &map->pool, path, rows, state));
  uslip_lattice* corners = &map->outline.corners;
  corners->size[1] = state->header.world.latitude.size + 1;
  corners->size[2] = state->axes.columns + 1;
  corners->values[1] = state->axes.theta;
  corners->values[2] = state->axes.phi;
  map->outline.realisations = state->header.realisations;
  map->outline.rotation = state->header.rotation;
  map->outline.assumption = state->axes.assumption;
  return USLIP_OK;
}

static void close_map(void* state) {
  fits_map* map = state;
  int status = 0;
  if (map->file) {
    fits_close_file(map->file, &status);
  }
}

/* Some whole rows of the map, in the file's own order. */
typedef struct {
  int64_t first_row;
  int64_t rows;
  double* mean;
  double* one; /* room for a single realisation */
} band;

static uslip_status read_realisation(uslip_context* context, const fits_map* map,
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

static uslip_status read_band(uslip_context* context, const fits_map* map, int64_t realisation,
                              const band* part) {
  const int64_t pixels = part->rows * map->axes.columns;
  const int64_t count = realisation == 0 ? map->header.realisations : 1;
  memset(part->mean, 0, pixels * sizeof *part->mean);
  for (int64_t n = 0; n < count; ++n) {
    USLIP_TRY(read_realisation(context, map, uslip_max(realisation, 1) + n, part));
    uslip_fits_blank(map->header.missing, pixels, part->one);
    uslip_blank_filled_pixels(pixels, part->one);
    for (int64_t i = 0; i < pixels; ++i) {
      part->mean[i] += part->one[i] / (double)count;
    }
  }
  return USLIP_OK;
}

/* Rings count from the band's northernmost, and meridians from the map's first. */
static double pixel_in_band(const fits_map* map, const band* part, int64_t ring, int64_t meridian) {
  const uslip_fits_world* world = &map->header.world;
  const uslip_map_axes* axes = &map->axes;
  const int64_t row = axes->rows_run_north ? part->rows - 1 - ring : ring;
  const int64_t column = axes->columns_run_west ? meridian : axes->columns - 1 - meridian;
  const bool longitude_runs_fastest = world->longitude.image_axis < world->latitude.image_axis;
  return part
      ->mean[longitude_runs_fastest ? column + row * axes->columns : row + column * part->rows];
}

static uslip_status read_bands(uslip_context* context, const fits_map* map, int64_t realisation,
                               const int64_t first[2], const int64_t size[2], band* part,
                               uslip_output br) {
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

static uslip_status read_pixels(uslip_context* context, void* state,
                                const uslip_pixel_request* request) {
  const fits_map* map = state;
  const int64_t room = BAND_ROWS * map->axes.columns;
  double* values = uslip_pool_take(context, request->scratch, 2 * room, sizeof *values);
  USLIP_NEED(values);
  band part = {.mean = values, .one = values + room};
  return read_bands(context, map, request->realisation, request->first, request->size, &part,
                    request->br);
}

const uslip_map_format uslip_fits_maps = {
    .open = open_map, .read = read_pixels, .close = close_map};
