/* The files that belong to one run. In the library uslip_io. */
#ifndef USLIP_SERIES_H
#define USLIP_SERIES_H

#include "uslip/context.h"

USLIP_BEGIN_C

/* Whether two file names differ at most in their last number, as 0001.sdf and 0002.sdf do. A number
 * may have a sign, dots (b20121215.12.nc) and an exponent, or be a date. The digits of an extension
 * (.h5) are not one. */
USLIP_API bool uslip_same_series(const char* name, const char* other_name);

USLIP_END_C

#endif
