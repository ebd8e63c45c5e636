#include "io/magnetogram_header.h"

#include "io/calendar.h"
#include "io/file.h"

#include <math.h>

enum {
  LONGEST_AXIS = 1 << 16,
  MOST_REALISATIONS = 1 << 10
};

static double either(fitsfile* file, const char* key, const char* other_key) {
  const double value = uslip_fits_number(file, key);
  return isnan(value) ? uslip_fits_number(file, other_key) : value;
}

/* The Carrington longitude that faces the observer falls from 360 to 0 during each rotation. */
static double rotation_at(fitsfile* file, const char* rotation_key, const char* longitude_key) {
  const double longitude = uslip_fits_number(file, longitude_key);
  return uslip_fits_number(file, rotation_key) + 1 - longitude / 360 - (longitude < 0);
}

static double read_rotation(fitsfile* file) {
  const double candidates[] = {
      either(file, "MAPCR", "CRNOW"),           /* ADAPT, GONG */
      rotation_at(file, "CAR_ROT", "CRLN_OBS"), /* HMI's daily frames */
      rotation_at(file, "OBSCAR", "OBSLON"),    /* WSA */
      either(file, "CAR_ROT", "CARROT"),
  };
  double rotation = NAN;
  for (size_t n = 0; n < sizeof candidates / sizeof *candidates && isnan(rotation); ++n) {
    rotation = candidates[n];
  }
  return rotation;
}

/* From the observer's two longitudes, or else the date. Without HGLN_OBS it is at the Earth. */
static double read_earth_longitude(fitsfile* file) {
  static const char* const date_keys[] = {"DATE-AVG", "DATE-OBS", "DATE_OBS", "T_OBS"};
  const double from_earth = uslip_fits_number(file, "HGLN_OBS");
  double longitude = uslip_fits_number(file, "CRLN_OBS") - (isnan(from_earth) ? 0 : from_earth);
  for (size_t n = 0; n < sizeof date_keys / sizeof *date_keys && isnan(longitude); ++n) {
    char date[FLEN_VALUE];
    uslip_fits_text(file, date_keys[n], date);
    longitude = uslip_earth_carrington_longitude(uslip_hours_in_date(date));
  }
  return longitude;
}

static uslip_row_spacing read_row_spacing(fitsfile* file) {
  const double adapt_type = uslip_fits_number(file, "LATTYPE");
  const bool is_wsa = !isnan(uslip_fits_number(file, "CARRLONG") + either(file, "GRID", "LATSTEP"));
  if (adapt_type == 1) {
    return USLIP_ROWS_IN_SINE_LATITUDE;
  }
  return adapt_type == 0 || is_wsa ? USLIP_ROWS_IN_LATITUDE : USLIP_ROWS_FROM_HEADER;
}

static void read_observatory_keywords(fitsfile* file, uslip_map_header* header) {
  header->ruling_edge = uslip_fits_number(file, "CRLNGEDG");
  header->spare_edge = either(file, "LONG0", "CARRLONG");
  header->row_spacing = read_row_spacing(file);
  header->middle_time = uslip_fits_number(file, "CARRTIME");
  header->earth_longitude = read_earth_longitude(file);
  header->rotation = read_rotation(file);
  header->missing = uslip_fits_read_marks(file);
  /* The planes after the first in WSA's results are other quantities, such as the wind's speed. */
  if (!isnan(uslip_fits_number(file, "RADOUT"))) {
    header->realisations = 1;
  }
}

/* The longer of the two other axes. False unless the shorter has one pixel. */
static bool find_stack(const LONGLONG size[USLIP_FITS_AXES], uslip_map_header* header) {
  int longer_than_one = 0;
  header->realisations = 0;
  for (int axis = 0; axis < USLIP_FITS_AXES; ++axis) {
    if (axis != header->world.longitude.image_axis && axis != header->world.latitude.image_axis) {
      longer_than_one += size[axis] != 1;
      if (size[axis] > header->realisations) {
        header->stack_axis = axis;
        header->realisations = size[axis];
      }
    }
  }
  return longer_than_one <= 1 && header->realisations <= MOST_REALISATIONS;
}

static bool is_side_of_map(const uslip_fits_axis* axis) {
  return axis->size >= 2 && axis->size <= LONGEST_AXIS;
}

uslip_status uslip_read_map_header(uslip_context* context, fitsfile* file,
                                   uslip_map_header* header) {
  LONGLONG size[USLIP_FITS_AXES] = {1, 1, 1, 1};
  int status = 0;
  int dimensions = 0;
  fits_get_img_dim(file, &dimensions, &status);
  if (fits_get_img_sizell(file, USLIP_FITS_AXES, size, &status)) {
    return uslip_fits_explain(context, status);
  }
  header->world = uslip_fits_read_world(file, size);
  if (dimensions > USLIP_FITS_AXES || !is_side_of_map(&header->world.longitude) ||
      !is_side_of_map(&header->world.latitude) || !find_stack(size, header) ||
      size[0] * size[1] * size[2] * size[3] < 1) {
    return USLIP_REFUSE(context,
                        "Its image has %d axes and is %lld by %lld by %lld. Open a map of "
                        "longitude and latitude, or a stack of them.",
                        dimensions, size[0], size[1], size[2]);
  }
  read_observatory_keywords(file, header);
  /* Reading the last pixel shows that the file is as long as its header says. */
  double last;
  return fits_read_pixll(file, TDOUBLE, size, 1, NULL, &last, NULL, &status)
             ? uslip_fits_explain(context, status)
             : USLIP_OK;
}
