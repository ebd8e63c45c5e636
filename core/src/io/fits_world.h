/* The FITS standard's world coordinates, as far as they can describe a box, or a map whose rows
 * follow circles of latitude. Its many ways to state an axis are brought to one. */
#ifndef USLIP_IO_FITS_WORLD_H
#define USLIP_IO_FITS_WORLD_H

#include "io/fits.h"

#include <stdint.h>

enum {
  USLIP_FITS_AXES = 4
};

/* The coordinate at pixel p, counted from 1, is value + (p - pixel) * step. For an equal-area
 * axis that is the sine of the latitude, times 180 / pi if the header obeys the standard. */
typedef struct {
  int image_axis; /* along which it runs, from 0 */
  int64_t size;
  double pixel;
  double value;
  double step;
  int stated;            /* how many of those three the header gives; the rest are defaults */
  bool has_angle_unit;   /* the numbers have then been converted to degrees */
  char type[FLEN_VALUE]; /* CTYPEn, in lower case */
  char wording[2 * FLEN_VALUE]; /* the same, and CUNITn */
} uslip_fits_axis;

typedef struct {
  uslip_fits_axis longitude;
  uslip_fits_axis latitude;
  bool is_rotated; /* in the image's plane, so that a coordinate changes along both axes */
  bool is_oblique; /* the projection's equator is not the sphere's */
} uslip_fits_world;

uslip_fits_world uslip_fits_read_world(fitsfile* file, const LONGLONG size[USLIP_FITS_AXES]);

/* One axis of an image that is not projected. Its position at pixel p is first + (p - 1) * step. */
typedef struct {
  double step; /* 0 if the header gives none */
  double first;
  bool has_first;        /* the header gives a reference pixel or value */
  char type[FLEN_VALUE]; /* in lower case */
  char unit[FLEN_VALUE]; /* as it is written, since Mm is not mm */
} uslip_fits_line;

/* For three axes, from `first_axis` on. False if the image is turned or sheared in the world: the
 * steps are then those along its own axes. */
bool uslip_fits_read_lines(fitsfile* file, const LONGLONG size[USLIP_FITS_AXES], int first_axis,
                           uslip_fits_line lines[3]);

/* The projection's three letters, if the type has the standard's form, as "crln-cea"; or null. */
const char* uslip_fits_projection(const uslip_fits_axis* axis);

#endif
