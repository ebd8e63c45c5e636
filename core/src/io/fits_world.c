/* A world axis need not have the number of the image axis along which it runs: a matrix joins them.
 * CRPIXj goes by the image's numbers, and the other keywords by the world's. */
#include "io/fits_world.h"

#include "base/vector.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double degree = USLIP_PI / 180;

typedef double matrix[USLIP_FITS_AXES][USLIP_FITS_AXES];

static double or_else(double value, double otherwise) {
  return isfinite(value) ? value : otherwise;
}

static double axis_number(fitsfile* file, const char* stem, int axis) {
  char key[FLEN_KEYWORD];
  snprintf(key, sizeof key, "%s%d", stem, axis + 1);
  return uslip_fits_number(file, key);
}

static void axis_text(fitsfile* file, const char* stem, int axis, char text[FLEN_VALUE]) {
  char key[FLEN_KEYWORD];
  snprintf(key, sizeof key, "%s%d", stem, axis + 1);
  uslip_fits_text(file, key, text);
}

/* PC1_2, say, or PC001002 as drafts of the standard had it. */
static double indexed_number(fitsfile* file, const char* stem, int axis, int index) {
  char key[FLEN_KEYWORD];
  char draft_key[FLEN_KEYWORD];
  snprintf(key, sizeof key, "%s%d_%d", stem, axis + 1, index);
  snprintf(draft_key, sizeof draft_key, "%s%03d%03d", stem, axis + 1, index);
  return or_else(uslip_fits_number(file, key), uslip_fits_number(file, draft_key));
}

const char* uslip_fits_projection(const uslip_fits_axis* axis) {
  return strlen(axis->type) == 8 && axis->type[4] == '-' ? axis->type + 5 : NULL;
}

/* The first world axis whose type has one of two words; otherwise -1. */
static int find_axis(fitsfile* file, const char* word, const char* other_word) {
  for (int axis = 0; axis < USLIP_FITS_AXES; ++axis) {
    char type[FLEN_VALUE];
    axis_text(file, "CTYPE", axis, type);
    if (strstr(type, word) || (strlen(type) >= 4 && strncmp(type + 2, other_word, 2) == 0)) {
      return axis;
    }
  }
  return -1;
}

/* The world axes of longitude and latitude. Where the types are silent, they are the first two. */
static void find_axes(fitsfile* file, int axes[2]) {
  axes[0] = find_axis(file, "lon", "ln");
  axes[1] = find_axis(file, "lat", "lt");
  if (axes[0] < 0) {
    axes[0] = axes[1] == 0;
  }
  if (axes[1] < 0 || axes[1] == axes[0]) {
    axes[1] = axes[0] == 0;
  }
}

/* False if the header has no element of it. */
static bool read_matrix(fitsfile* file, const char* stem, double diagonal, matrix elements) {
  bool is_stated = false;
  for (int i = 0; i < USLIP_FITS_AXES; ++i) {
    for (int j = 0; j < USLIP_FITS_AXES; ++j) {
      const double element = indexed_number(file, stem, i, j + 1);
      is_stated = is_stated || isfinite(element);
      elements[i][j] = or_else(element, i == j ? diagonal : 0);
    }
  }
  return is_stated;
}

static double scale_of(fitsfile* file, int axis) {
  return or_else(axis_number(file, "CDELT", axis), 1);
}

/* The change in world coordinate i along image axis j: from PC and CDELT, or else CD, or else CROTA
 * and CDELT. Returns whether there is a matrix. */
static bool read_steps(fitsfile* file, const int axes[2], matrix steps) {
  if (read_matrix(file, "PC", 1, steps)) {
    for (int i = 0; i < USLIP_FITS_AXES; ++i) {
      for (int j = 0; j < USLIP_FITS_AXES; ++j) {
        steps[i][j] *= scale_of(file, i);
      }
    }
    return true;
  }
  if (read_matrix(file, "CD", 0, steps)) {
    return true;
  }
  const int x = axes[0];
  const int y = axes[1];
  const double angle = or_else(axis_number(file, "CROTA", y), 0) * degree;
  steps[x][x] = scale_of(file, x) * cos(angle);
  steps[x][y] = -scale_of(file, y) * sin(angle);
  steps[y][x] = scale_of(file, x) * sin(angle);
  steps[y][y] = scale_of(file, y) * cos(angle);
  return false;
}

/* The image axis along which a world coordinate changes most. */
static int steepest(const double steps[USLIP_FITS_AXES], int unless_none) {
  int best = unless_none;
  for (int j = 0; j < USLIP_FITS_AXES; ++j) {
    best = fabs(steps[j]) > fabs(steps[best]) ? j : best;
  }
  return best;
}

/* Whether it moves by over a hundredth of a pixel from end to end of another axis. */
static bool drifts(const double steps[USLIP_FITS_AXES], const LONGLONG* size, int along) {
  for (int j = 0; j < USLIP_FITS_AXES; ++j) {
    if (j != along && fabs(steps[j]) * (double)(size[j] - 1) > 0.01 * fabs(steps[along])) {
      return true;
    }
  }
  return false;
}

/* NaN unless it is a unit of angle. */
static double degrees_in(const char* unit) {
  static const struct {
    const char* start;
    double degrees;
  } units[] = {{"deg", 1},
               {"rad", 180 / USLIP_PI},
               {"arcmin", 1 / 60.0},
               {"arcsec", 1 / 3600.0},
               {"mas", 1 / 3.6e6}};
  for (size_t n = 0; n < sizeof units / sizeof *units; ++n) {
    if (strncmp(unit, units[n].start, strlen(units[n].start)) == 0) {
      return units[n].degrees;
    }
  }
  return NAN;
}

static uslip_fits_axis read_axis(fitsfile* file, int world_axis, const double* steps,
                                 bool has_matrix, const LONGLONG* size) {
  const int along = steepest(steps, world_axis);
  const double pixel = axis_number(file, "CRPIX", along);
  const double value = axis_number(file, "CRVAL", world_axis);
  const bool has_step = has_matrix || isfinite(axis_number(file, "CDELT", world_axis));
  char unit[FLEN_VALUE];
  axis_text(file, "CUNIT", world_axis, unit);
  const double degrees = or_else(degrees_in(unit), 1);
  uslip_fits_axis axis = {.image_axis = along,
                          .size = size[along],
                          .pixel = or_else(pixel, 0),
                          .value = or_else(value, 0) * degrees,
                          .step = steps[along] * degrees,
                          .stated = !isnan(pixel) + !isnan(value) + has_step,
                          .has_angle_unit = isfinite(degrees_in(unit))};
  axis_text(file, "CTYPE", world_axis, axis.type);
  snprintf(axis.wording, sizeof axis.wording, "%s %s", axis.type, unit);
  return axis;
}

/* A projection's parameters, in degrees. Its own coordinates are called native. */
typedef struct {
  bool is_equal_area;
  double lambda;          /* by which an equal-area axis is squeezed */
  double fiducial[2];     /* native longitude and latitude of the point that CRVALn places */
  bool fiducial_at_pixel; /* otherwise the reference pixel is the native origin */
  double pole[2];         /* LONPOLE, from the fiducial point, and LATPOLE */
} projection;

static projection read_projection(fitsfile* file, const int axes[2], const char* code) {
  double stated[5];
  for (int m = 0; m < 5; ++m) {
    stated[m] = indexed_number(file, "PV", axes[0], m);
  }
  projection found = {.is_equal_area = strcmp(code, "cea") == 0,
                      .lambda = or_else(indexed_number(file, "PV", axes[1], 1), 1),
                      .fiducial = {or_else(stated[1], 0), or_else(stated[2], 0)},
                      .fiducial_at_pixel = or_else(stated[0], 0) != 0};
  /* Solar software sets PVi_1 to 1 on both axes, and means lambda by it. */
  if (found.is_equal_area && found.fiducial[0] == 1) {
    found.fiducial[0] = 0;
  }
  const double pole_longitude = or_else(stated[3], uslip_fits_number(file, "LONPOLE"));
  found.pole[0] = or_else(pole_longitude - found.fiducial[0], 0);
  found.pole[1] = or_else(or_else(stated[4], uslip_fits_number(file, "LATPOLE")), 90);
  return found;
}

/* The native pole is one of the sphere's if the fiducial point has the same latitude in both
 * systems, and if LONPOLE and LATPOLE do not then choose another place for it. */
static bool is_upright(const projection* map, double latitude) {
  const bool pole_is_free = fabs(cos(map->pole[0] * degree)) < 1e-9;
  if (fabs(latitude - map->fiducial[1]) > 1e-6 || (pole_is_free && fabs(map->pole[1]) != 90)) {
    return false;
  }
  return map->fiducial[1] == 0 || (map->pole[1] == 90 && cos(map->pole[0] * degree) > 1 - 1e-9);
}

static void apply_projection(const projection* map, uslip_fits_world* world) {
  uslip_fits_axis* latitude = &world->latitude;
  latitude->step *= map->is_equal_area ? map->lambda : 1;
  world->is_oblique = !is_upright(map, latitude->value);
  if (world->is_oblique) {
    return;
  }
  const double direction = map->pole[1] < 0 ? -1 : 1; /* the native pole may be the south pole */
  const double at_pixel = map->fiducial_at_pixel ? map->fiducial[1] : 0;
  latitude->value = map->is_equal_area ? sin(at_pixel * degree) / degree : at_pixel;
  latitude->step *= direction;
  world->longitude.value -= map->fiducial_at_pixel ? 0 : direction * map->fiducial[0];
  world->longitude.step *= direction;
}

uslip_fits_world uslip_fits_read_world(fitsfile* file, const LONGLONG size[USLIP_FITS_AXES]) {
  int axes[2];
  find_axes(file, axes);
  matrix steps;
  const bool has_matrix = read_steps(file, axes, steps);
  uslip_fits_world world = {.longitude = read_axis(file, axes[0], steps[axes[0]], has_matrix, size),
                            .latitude = read_axis(file, axes[1], steps[axes[1]], has_matrix, size)};
  world.is_rotated = world.longitude.image_axis == world.latitude.image_axis ||
                     drifts(steps[axes[0]], size, world.longitude.image_axis) ||
                     drifts(steps[axes[1]], size, world.latitude.image_axis);
  const char* code = uslip_fits_projection(&world.latitude);
  if (code) {
    const projection map = read_projection(file, axes, code);
    apply_projection(&map, &world);
  }
  return world;
}

/* Writers often give a matrix for two axes, and CDELT alone for the third. Returns whether the
 * header gives this world axis a step at all. */
static bool complete_row(fitsfile* file, int axis, double steps[USLIP_FITS_AXES]) {
  const int along = steepest(steps, axis);
  const bool has_scale = isfinite(axis_number(file, "CDELT", axis));
  if (steps[along] == 0) {
    steps[axis] = scale_of(file, axis);
    return has_scale;
  }
  return has_scale || isfinite(indexed_number(file, "PC", axis, along + 1)) ||
         isfinite(indexed_number(file, "CD", axis, along + 1));
}

static uslip_fits_line read_line(fitsfile* file, int world_axis, int along, double step) {
  const double pixel = axis_number(file, "CRPIX", along);
  const double value = axis_number(file, "CRVAL", world_axis);
  uslip_fits_line line = {.step = step,
                          .first = or_else(value, 0) + (1 - or_else(pixel, 0)) * step,
                          .has_first = isfinite(pixel) || isfinite(value)};
  axis_text(file, "CTYPE", world_axis, line.type);
  char key[FLEN_KEYWORD];
  int status = 0;
  snprintf(key, sizeof key, "CUNIT%d", world_axis + 1);
  fits_read_key(file, TSTRING, key, line.unit, NULL, &status);
  return line;
}

bool uslip_fits_read_lines(fitsfile* file, const LONGLONG size[USLIP_FITS_AXES], int first_axis,
                           uslip_fits_line lines[3]) {
  matrix steps;
  read_steps(file, (const int[]){first_axis, first_axis + 1}, steps);
  bool is_aligned = true;
  memset(lines, 0, 3 * sizeof *lines);
  for (int i = 0; i < USLIP_FITS_AXES; ++i) {
    const bool is_stated = complete_row(file, i, steps[i]);
    const int along = steepest(steps[i], i);
    if (along >= first_axis && along < first_axis + 3) {
      lines[along - first_axis] = read_line(file, i, along, is_stated ? steps[i][along] : 0);
      is_aligned = is_aligned && !drifts(steps[i], size, along);
    }
  }
  for (int n = 0; n < 3 && !is_aligned; ++n) {
    lines[n] = (uslip_fits_line){0};
    for (int i = 0; i < USLIP_FITS_AXES; ++i) {
      lines[n].step = hypot(lines[n].step, steps[i][first_axis + n]);
    }
  }
  return is_aligned;
}
