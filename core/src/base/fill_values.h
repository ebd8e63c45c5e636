/* The numbers that programs usually write where they have no data. */
#ifndef USLIP_BASE_FILL_VALUES_H
#define USLIP_BASE_FILL_VALUES_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

/* Turns the usual fill values among a map's pixels into NaN. A sunspot may have 999 gauss by
 * chance, but not in three pixels running, nor as a spike. */
static inline void uslip_blank_filled_pixels(int64_t count, double* pixels) {
  for (int64_t first = 0, end = 1; first < count; first = end++) {
    const double value = pixels[first];
    if (fabs(value) < 999 || !uslip_is_usual_fill(value)) {
      continue;
    }
    while (end < count && pixels[end] == value) {
      ++end;
    }
    const double beside =
        fmax(first > 0 ? fabs(pixels[first - 1]) : 0, end < count ? fabs(pixels[end]) : 0);
    const bool is_fill = end - first >= 3 || !(4 * beside > fabs(value));
    for (int64_t i = first; i < end && is_fill; ++i) {
      pixels[i] = NAN;
    }
  }
}

#endif
