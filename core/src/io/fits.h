/* Opening a FITS image through CFITSIO, without its file-name syntax or its crashes. */
#ifndef USLIP_IO_FITS_H
#define USLIP_IO_FITS_H

#include "uslip/context.h"

#include <fitsio.h>
#include <stdint.h>

/* Leaves `file` at the first image. The caller closes it if it is not null, even after a failure.
 */
uslip_status uslip_fits_open_image(uslip_context* context, const char* path, fitsfile** file);

/* A keyword's value; NaN unless it is a finite number. */
double uslip_fits_number(fitsfile* file, const char* key);
/* A keyword's value in lower case, without leading blanks; empty if there is none. */
void uslip_fits_text(fitsfile* file, const char* key, char text[FLEN_VALUE]);

/* Values that stand for no data, although CFITSIO takes them for data: MISSING, and the BLANK that
 * some writers give to reals. Each is NaN if there is none. */
typedef struct {
  double values[2];
} uslip_fits_marks;

uslip_fits_marks uslip_fits_read_marks(fitsfile* file);
/* Turns those values into NaN. */
void uslip_fits_blank(uslip_fits_marks marks, int64_t count, double* values);

/* Fails, with CFITSIO's reason for one of its status codes. */
uslip_status uslip_fits_explain(uslip_context* context, int fits_status);

#endif
