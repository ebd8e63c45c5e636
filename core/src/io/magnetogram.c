#include "base/values.h"
#include "io/file.h"
#include "io/fits.h"
#include "io/magnetogram_axes.h"

#include <math.h>
#include <stdio.h>

enum {
  LONGEST_AXIS = 1 << 16,
  MOST_REALISATIONS = 1 << 10
};

struct uslip_magnetogram {
  uslip_pool pool;
  fitsfile* file;
  uslip_map_header header;
  uslip_map_axes axes;
  int64_t realisations;
  double missing; /* ADAPT's mark for a missing pixel */
};

static double number(fitsfile* file, const char* key) {
  double value = NAN;
  int status = 0;
  fits_read_key(file, TDOUBLE, key, &value, NULL, &status);
  return status == 0 ? value : NAN;
}

static double axis_number(fitsfile* file, const char* stem, int axis) {
  char key[FLEN_KEYWORD];
  snprintf(key, sizeof key, "%s%d", stem, axis);
  return number(file, key);
}

static void append_wording(fitsfile* file, const char* stem, int axis, char* wording) {
  char key[FLEN_KEYWORD];
  char text[FLEN_VALUE] = "";
  int status = 0;
  snprintf(key, sizeof key, "%s%d", stem, axis);
  fits_read_key(file, TSTRING, key, text, NULL, &status);
  wording += strlen(wording);
  for (const char* letter = text; status == 0 && *letter; ++letter) {
    *wording++ = (char)(*letter >= 'A' && *letter <= 'Z' ? *letter - 'A' + 'a' : *letter);
  }
  *wording = ' ';
}

static uslip_fits_axis read_axis(fitsfile* file, int axis, int64_t size) {
  uslip_fits_axis result = {size, axis_number(file, "CRPIX", axis),
                            axis_number(file, "CRVAL", axis), axis_number(file, "CDELT", axis), ""};
  append_wording(file, "CTYPE", axis, result.wording);
  append_wording(file, "CUNIT", axis, result.wording);
  return result;
}

static uslip_status measure_image(uslip_context* context, fitsfile* file, LONGLONG size[4]) {
  int status = 0;
  int dimensions = 0;
  fits_get_img_dim(file, &dimensions, &status);
  if (fits_get_img_sizell(file, 4, size, &status)) {
    return uslip_fits_explain(context, status);
  }
  if (dimensions > 4 || size[0] < 2 || size[0] > LONGEST_AXIS || size[1] < 2 ||
      size[1] > LONGEST_AXIS || size[2] < 1 || size[2] > MOST_REALISATIONS || size[3] != 1) {
    return USLIP_REFUSE(
        context,
        "Its image has %d axes and is %lld by %lld by %lld. Open a map of longitude "
        "and latitude, or a stack of them.",
        dimensions, size[0], size[1], size[2]);
  }
  /* Reading the last pixel shows that the file is as long as its header says. */
  double last;
  return fits_read_pixll(file, TDOUBLE, size, 1, NULL, &last, NULL, &status)
             ? uslip_fits_explain(context, status)
             : USLIP_OK;
}

static uslip_status read_header(uslip_context* context, const char* path, uslip_row_spacing rows,
                                uslip_magnetogram* map) {
  LONGLONG size[4] = {1, 1, 1, 1};
  USLIP_TRY(uslip_fits_open_image(context, path, &map->file));
  USLIP_TRY(measure_image(context, map->file, size));
  map->header = (uslip_map_header){read_axis(map->file, 1, size[0]),
                                   read_axis(map->file, 2, size[1]), number(map->file, "CRLNGEDG"),
                                   number(map->file, "LATTYPE"), number(map->file, "LONG0")};
  map->realisations = size[2];
  map->missing = number(map->file, "MISSING");
  USLIP_NEED(map->axes.phi = uslip_pool_take(context, &map->pool, size[0] + 1, sizeof(double)));
  USLIP_NEED(map->axes.theta = uslip_pool_take(context, &map->pool, size[1] + 1, sizeof(double)));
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
  static const char* const rotation_keys[] = {"MAPCR", "CRNOW", "CAR_ROT"};
  double rotation = NAN;
  for (int n = 0; n < 3 && !isfinite(rotation); ++n) {
    rotation = number(map->file, rotation_keys[n]);
  }
  const uslip_lattice corners = {USLIP_SPHERICAL,
                                 {1, map->header.rows.size + 1, map->axes.columns + 1},
                                 {&unit_radius, map->axes.theta, map->axes.phi},
                                 {0, 1, 2}};
  return (uslip_magnetogram_outline){corners, map->realisations, rotation, map->axes.assumption};
}

/* The mean of some realisations along one row of the file. `values` has room for two rows. */
static uslip_status read_row(uslip_context* context, const uslip_magnetogram* map, int64_t row,
                             int64_t realisation, double* values) {
  const int64_t columns = map->axes.columns;
  const int64_t count = realisation == 0 ? map->realisations : 1;
  double* one = values + columns;
  memset(values, 0, columns * sizeof *values);
  for (int64_t n = 0; n < count; ++n) {
    LONGLONG start[4] = {1, row + 1, uslip_max(realisation, 1) + n, 1};
    double blank = NAN;
    int any_blank = 0;
    int status = 0;
    if (fits_read_pixll(map->file, TDOUBLE, start, columns, &blank, one, &any_blank, &status)) {
      return uslip_fits_explain(context, status);
    }
    for (int64_t k = 0; k < columns; ++k) {
      values[k] += one[k] == map->missing ? NAN : one[k] / (double)count;
    }
  }
  return USLIP_OK;
}

static uslip_status read_rows(uslip_context* context, const uslip_magnetogram* map,
                              int64_t realisation, const int64_t first[2], const int64_t size[2],
                              double* values, uslip_output br) {
  const uslip_map_axes* axes = &map->axes;
  for (int64_t j = 0; j < size[0]; ++j) {
    const int64_t ring = first[0] + j;
    const int64_t row = axes->rows_run_north ? map->header.rows.size - 1 - ring : ring;
    USLIP_TRY(uslip_report_progress(context, (double)j / (double)size[0]));
    USLIP_TRY(read_row(context, map, row, realisation, values));
    for (int64_t k = 0; k < size[1]; ++k) {
      const int64_t meridian = first[1] + k;
      uslip_set(br, j + k * size[0],
                values[axes->columns_run_west ? meridian : axes->columns - 1 - meridian]);
    }
  }
  return USLIP_OK;
}

uslip_status uslip_magnetogram_read(uslip_context* context, uslip_magnetogram* map,
                                    int64_t realisation, const int64_t first[2],
                                    const int64_t size[2], uslip_output br) {
  if (realisation < 0 || realisation > map->realisations) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "It has no realisation %" PRId64 ". Choose from 1 to %" PRId64
                      ", or 0 for their mean.",
                      realisation, map->realisations);
  }
  if (first[0] < 0 || first[1] < 0 || size[0] > map->header.rows.size - first[0] ||
      size[1] > map->axes.columns - first[1]) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "The pixels asked for lie outside the map.");
  }
  double* values = uslip_allocate(context, 2 * map->axes.columns, sizeof *values);
  USLIP_NEED(values);
  const uslip_status status = read_rows(context, map, realisation, first, size, values, br);
  uslip_free(values);
  return status;
}
