/* What a synoptic map's header says: the standard's axes, and each observatory's own keywords. */
#ifndef USLIP_IO_MAGNETOGRAM_HEADER_H
#define USLIP_IO_MAGNETOGRAM_HEADER_H

#include "io/fits_world.h"
#include "uslip/magnetogram.h"

/* Angles are in degrees. A number that is absent is NaN. */
typedef struct {
  uslip_fits_world world;
  int stack_axis; /* the image axis that counts realisations, from 0 */
  int64_t realisations;
  double ruling_edge;            /* the first longitude, whatever the axis says: ADAPT's */
  double spare_edge;             /* the same, if the axis does not say: GONG's and WSA's */
  uslip_row_spacing row_spacing; /* ADAPT's and WSA's */
  double middle_time;            /* HMI's and MDI's Carrington time of the middle column */
  double earth_longitude;        /* the Carrington longitude of Stonyhurst's zero */
  double rotation;
  uslip_fits_marks missing;
} uslip_map_header;

/* Refuses an image that is neither a map nor a stack of them. */
uslip_status uslip_read_map_header(uslip_context* context, fitsfile* file,
                                   uslip_map_header* header);

#endif
