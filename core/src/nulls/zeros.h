/* The zeros of a vector that is trilinear in one cell. */
#ifndef USLIP_NULLS_ZEROS_H
#define USLIP_NULLS_ZEROS_H

#include "sample/trilinear.h"

enum {
  USLIP_MOST_ZEROS = 6 /* that three trilinear functions can share, if they are isolated */
};

typedef struct {
  int count;
  vec3 at[USLIP_MOST_ZEROS];
  bool degenerate; /* the vector vanishes where its Jacobian is singular */
} uslip_zeros;

/* Whether every component takes both signs on a cell's corners, or misses zero only by the rounding
 * of a float. The corners lie 1, `row` and `plane` apart. */
static inline bool uslip_may_vanish(const vec3* first, int64_t row, int64_t plane) {
  const int64_t offsets[8] = {0, 1, row, row + 1, plane, plane + 1, plane + row, plane + row + 1};
  for (int c = 0; c < 3; ++c) {
    double low = first->e[c];
    double high = low;
    for (int n = 1; n < 8; ++n) {
      const double value = first[offsets[n]].e[c];
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    const double allowance = 2e-7 * (high - low);
    if (!(low <= allowance && high >= -allowance)) {
      return false;
    }
  }
  return true;
}

/* Includes those on the cell's surface. There are none if a corner is not finite. */
uslip_zeros uslip_trilinear_zeros(const uslip_trilinear* cell);

#endif
