/* Where a synoptic map's pixels lie. Observatories bend the FITS conventions each in their own way,
 * and maps are often rebinned without a change of header. */
#ifndef USLIP_IO_MAGNETOGRAM_AXES_H
#define USLIP_IO_MAGNETOGRAM_AXES_H

#include "io/magnetogram_header.h"

typedef struct {
  double* theta; /* the caller's room for rows + 1 edges, and columns + 1 */
  double* phi;
  int64_t columns; /* less a last one that repeats the first */
  bool rows_run_north;
  bool columns_run_west; /* the way that longitude grows */
  char assumption[USLIP_MESSAGE_SIZE];
} uslip_map_axes;

uslip_status uslip_place_pixels(uslip_context* context, const uslip_map_header* header,
                                uslip_row_spacing spacing, uslip_map_axes* axes);

#endif
