/* Synoptic maps of the radial field, from FITS files. In the library uslip_io. */
#ifndef USLIP_MAGNETOGRAM_H
#define USLIP_MAGNETOGRAM_H

#include "uslip/coordinates.h"

USLIP_BEGIN_C

typedef enum {
  USLIP_ROWS_FROM_HEADER = 0,
  USLIP_ROWS_IN_SINE_LATITUDE = 1, /* these two take the map to reach from pole to pole */
  USLIP_ROWS_IN_LATITUDE = 2
} uslip_row_spacing;

typedef struct {
  uslip_lattice corners; /* of the pixels, on the unit sphere: r, theta, then phi, ascending */
  int64_t realisations;
  double rotation;        /* the Carrington rotation, with its fraction if known; otherwise NaN */
  const char* assumption; /* what had to be assumed about the header; empty if nothing */
} uslip_magnetogram_outline;

typedef struct uslip_magnetogram uslip_magnetogram;

/* The path is that of a file on disk, taken literally. Only the header is read. */
USLIP_API uslip_status uslip_magnetogram_open(uslip_context* context, const char* path,
                                              uslip_row_spacing rows, uslip_magnetogram** map);
USLIP_API void uslip_magnetogram_close(uslip_magnetogram* map);

/* Borrows from the map. */
USLIP_API uslip_magnetogram_outline uslip_magnetogram_describe(const uslip_magnetogram* map);

/* Writes `size` pixels along theta and phi, from pixel `first`, with theta running fastest and NaN
 * for a missing one. Realisations count from 1; 0 gives their mean. */
USLIP_API uslip_status uslip_magnetogram_read(uslip_context* context, uslip_magnetogram* map,
                                              int64_t realisation, const int64_t first[2],
                                              const int64_t size[2], uslip_output br);

USLIP_END_C

#endif
