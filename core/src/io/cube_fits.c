/* A field as the first image of a FITS file, with four axes, as NF2 writes it. */
#include "io/cube_file.h"
#include "io/fits.h"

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

/* The standard gives a step as CDELTn, or as CDn_n. */
static void take_steps(fitsfile* file, uslip_cube_file* cube) {
  char first_unit[FLEN_VALUE] = "";
  for (int n = 1; n <= USLIP_CUBE_HIGHEST_RANK; ++n) {
    char key[FLEN_KEYWORD];
    snprintf(key, sizeof key, "CD%d_%d", n, n);
    double step = uslip_fits_number(file, key);
    snprintf(key, sizeof key, "CDELT%d", n);
    step = isnan(step) ? uslip_fits_number(file, key) : step;
    cube->steps[n - 1] = isnan(step) ? 0 : step;

    char unit[FLEN_VALUE];
    snprintf(key, sizeof key, "CUNIT%d", n);
    uslip_fits_text(file, key, unit);
    cube->has_mixed_units |= *unit && *first_unit && strcmp(unit, first_unit) != 0;
    if (!*first_unit) {
      memcpy(first_unit, unit, sizeof unit);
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
  take_steps(file, cube);
  if (array.rank == USLIP_CUBE_HIGHEST_RANK && (array.size[0] == 3 || array.size[3] == 3)) {
    uslip_list_cube_array(cube, &array);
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
  return status == 0 ? USLIP_OK : uslip_fits_explain(context, status);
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
    .close = close_file};
