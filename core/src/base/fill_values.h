/* The numbers that programs usually write where they have no data. */
#ifndef USLIP_BASE_FILL_VALUES_H
#define USLIP_BASE_FILL_VALUES_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* With either sign. The last two are netCDF's default and the largest number. They are compared as
 * float32, which they may have been. */
static inline bool uslip_is_usual_fill(double value) {
  static const float fills[] = {999,   9999,  99999, 999999, 999.9F,      9999.9F, 32767,
                                32768, 1e20F, 1e30F, 1e31F,  9.96921e36F, FLT_MAX};
  const float size = (float)fmin(fabs(value), FLT_MAX);
  bool found = false;
  for (size_t n = 0; n < sizeof fills / sizeof *fills; ++n) {
    found |= size == fills[n];
  }
  return found && (fabs(value) <= FLT_MAX || fabs(value) == DBL_MAX);
}

#endif
