/* A field as the first image of a FITS file, with four axes, as NF2 writes it. */
#include "io/cube_file.h"
#include "io/fits_world.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static uslip_status check_whole(uslip_context* context, fitsfile* file,
                                const uslip_cube_array* array) {
  LONGLONG last[USLIP_CUBE_HIGHEST_RANK];
  for (int axis = 0; axis < USLIP_CUBE_HIGHEST_RANK; ++axis) {
    last[axis] = array->size[axis];
  }
  double value;
  int status = 0;
  fits_read_pixll(file, TDOUBLE, last, 1, NULL, &value, NULL, &status);
  return status == 0 ? USLIP_OK : uslip_fits_explain(context, status);
}

/* The letter of a type such as X, Solar-X or HECX; otherwise 0. */
static char axis_of(const char* type) {
  const size_t length = strlen(type);
  const bool is_plain = length == 1 || length == 4 || strncmp(type, "sol", 3) == 0;
  return (char)(is_plain && type[length - 1] >= 'x' && type[length - 1] <= 'z' ? type[length - 1]
                                                                               : 0);
}

static void take_axes(fitsfile* file, const LONGLONG* size, uslip_cube_file* cube) {
  const bool interleaved =
      size[0] == 3 && (size[3] != 3 || *uslip_setting(cube->snapshot, "Interleaved") != 0);
  uslip_fits_line lines[3];
  if (!uslip_fits_read_lines(file, size, interleaved, lines)) {
    cube->doubt = "Its header turns or shears the box. The points and the components of B are "
                  "taken along the image's own axes.";
  }
  const bool is_named = axis_of(lines[0].type) && axis_of(lines[1].type) && axis_of(lines[2].type);
  for (int n = 0; n < 3; ++n) {
    uslip_cube_header_axis* axis = &cube->header[n + interleaved];
    *axis = (uslip_cube_header_axis){lines[n].step, lines[n].first, lines[n].has_first,
                                     (char)(is_named ? axis_of(lines[n].type) : 0), ""};
    snprintf(axis->unit, sizeof axis->unit, "%.*s", USLIP_CUBE_UNIT_SIZE - 1, lines[n].unit);
    if (strstr(lines[n].type, "-log") || strstr(lines[n].type, "-tab")) {
      cube->doubt =
          "Its header has an axis of the type LOG or TAB, which is taken as evenly spaced.";
    }
  }
}

static uslip_status list_image(uslip_context* context, uslip_cube_file* cube) {
  fitsfile* file = NULL;
  const uslip_status opened = uslip_fits_open_image(context, cube->snapshot->path, &file);
  cube->state = file;
  USLIP_TRY(opened);
  uslip_cube_array array = {.name = "B"};
  LONGLONG size[USLIP_CUBE_HIGHEST_RANK] = {0};
  int bits = 0;
  int status = 0;
  if (fits_get_img_paramll(file, USLIP_CUBE_HIGHEST_RANK, &bits, &array.rank, size, &status)) {
    return uslip_fits_explain(context, status);
  }
  for (int axis = 0; axis < USLIP_CUBE_HIGHEST_RANK; ++axis) {
    array.size[axis] = size[axis];
  }
  array.type = bits == FLOAT_IMG ? USLIP_FLOAT32 : USLIP_FLOAT64;
  char date[FLEN_VALUE];
  uslip_fits_text(file, "DATE-OBS", date);
  uslip_take_nf2_facts(cube, uslip_fits_number(file, "MM_P_PIX"), date);
  if (array.rank == USLIP_CUBE_HIGHEST_RANK && (array.size[0] == 3 || array.size[3] == 3)) {
    uslip_list_cube_array(cube, &array);
  }
  if (cube->array_count > 0 && cube->spacing == 0) {
    take_axes(file, size, cube);
  }
  return cube->array_count > 0 ? check_whole(context, file, &array) : USLIP_OK;
}

static uslip_status read_image(uslip_context* context, uslip_cube_file* cube,
                               const uslip_cube_array* array, int64_t first, int64_t count,
                               double* values) {
  (void)array;
  double blank = NAN;
  int has_blanks = 0;
  int status = 0;
  fits_read_img(cube->state, TDOUBLE, first + 1, count, &blank, values, &has_blanks, &status);
  uslip_fits_blank(uslip_fits_read_marks(cube->state), count, values);
  return status == 0 ? USLIP_OK : uslip_fits_explain(context, status);
}

/* The header's numbers belong to the whole file. */
static uslip_attribute read_keyword(const uslip_cube_file* cube, const char* path,
                                    const char* name) {
  const double value = *path ? NAN : uslip_fits_number(cube->state, name);
  return isnan(value)
             ? (uslip_attribute){0}
             : (uslip_attribute){.type = USLIP_STORED_DOUBLE, .count = 1, .values = {value}};
}

static void close_file(uslip_cube_file* cube) {
  int status = 0;
  if (cube->state) {
    fits_close_file(cube->state, &status);
  }
}

const uslip_cube_kind uslip_fits_cubes = {
    USLIP_SIGNATURE(USLIP_FITS_SIGNATURE),
    .advice = "Its first image must have four axes, with the three components first or last.",
    .has_time = true,
    .list = list_image,
    .read = read_image,
    .attribute = read_keyword,
    .close = close_file};
