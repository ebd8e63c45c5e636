/* A vector that is trilinear in one cell, where each of three coordinates runs from 0 to 1. */
#ifndef USLIP_NULLS_TRILINEAR_H
#define USLIP_NULLS_TRILINEAR_H

#include "base/matrix.h"

enum {
  USLIP_MOST_ZEROS = 6 /* that three trilinear functions can share, if they are isolated */
};

/* Bit a of a corner's number is its coordinate a. */
typedef struct {
  vec3 corner[8];
} uslip_trilinear;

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

vec3 uslip_trilinear_value(const uslip_trilinear* cell, vec3 at);
mat3 uslip_trilinear_slopes(const uslip_trilinear* cell, vec3 at);

/* Includes those on the cell's surface. There are none if a corner is not finite. */
uslip_zeros uslip_trilinear_zeros(const uslip_trilinear* cell);

#endif
