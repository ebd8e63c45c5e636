/* Trilinear interpolation within one cell. A place in the cell is three fractions, each from 0 to
 * 1, and bit a of a corner's number says whether that corner is on the high side of axis a. */
#ifndef USLIP_SAMPLE_TRILINEAR_H
#define USLIP_SAMPLE_TRILINEAR_H

#include "base/matrix.h"

static inline int uslip_corner_side(int corner, int axis) {
  return corner >> axis & 1;
}

static inline double uslip_corner_weight(const double fractions[3], int corner) {
  double weight = 1;
  for (int a = 0; a < 3; ++a) {
    weight *= uslip_corner_side(corner, a) ? fractions[a] : 1 - fractions[a];
  }
  return weight;
}

/* How far from corner 0 a corner is stored. */
static inline int64_t uslip_corner_offset(const int64_t strides[3], int corner) {
  return uslip_corner_side(corner, 0) * strides[0] + uslip_corner_side(corner, 1) * strides[1] +
         uslip_corner_side(corner, 2) * strides[2];
}

/* The samples of an array that surround a place, and the share of each. */
typedef struct {
  int64_t samples[8];
  double weights[8];
} uslip_corner_weights;

/* `first` is the sample at corner 0. An axis with a single sample has a stride of 0. */
static inline uslip_corner_weights uslip_weigh_corners(int64_t first, const int64_t strides[3],
                                                       const double fractions[3]) {
  uslip_corner_weights corners;
  for (int corner = 0; corner < 8; ++corner) {
    corners.samples[corner] = first + uslip_corner_offset(strides, corner);
    corners.weights[corner] = uslip_corner_weight(fractions, corner);
  }
  return corners;
}

/* The slower sum, for when the plain one is NaN: a sample of zero weight must not spoil it. */
static inline double uslip_interpolate_sparing(const uslip_corner_weights* corners,
                                               uslip_input array, int components, int component) {
  double sum = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const double weight = corners->weights[corner];
    if (weight != 0) {
      sum += weight * uslip_get(array, corners->samples[corner] * components + component);
    }
  }
  return sum;
}

/* One component of an array. A sample of zero weight is left out, so that its NaN does not spread.
 */
static inline double uslip_interpolate(const uslip_corner_weights* corners, uslip_input array,
                                       int components, int component) {
  double sum = 0;
  for (int corner = 0; corner < 8; ++corner) {
    sum += corners->weights[corner] *
           uslip_get(array, corners->samples[corner] * components + component);
  }
  return isnan(sum) ? uslip_interpolate_sparing(corners, array, components, component) : sum;
}

/* Two doubles, which every processor can add at once. */
typedef double uslip_pair __attribute__((vector_size(16)));

/* The plain sum, of vectors that start `stride` values apart. */
static inline vec3 uslip_blend_vectors(const uslip_corner_weights* corners, uslip_input array,
                                       int stride) {
  uslip_pair xy = {0, 0};
  double z = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const int64_t first = corners->samples[corner] * stride;
    xy += corners->weights[corner] *
          (uslip_pair){uslip_get(array, first), uslip_get(array, first + 1)};
    z += corners->weights[corner] * uslip_get(array, first + 2);
  }
  return (vec3){{xy[0], xy[1], z}};
}

static inline vec3 uslip_interpolate_vector(const uslip_corner_weights* corners,
                                            uslip_input array) {
  vec3 sum = uslip_blend_vectors(corners, array, 3);
  for (int c = 0; c < 3; ++c) {
    sum.e[c] = isnan(sum.e[c]) ? uslip_interpolate_sparing(corners, array, 3, c) : sum.e[c];
  }
  return sum;
}

/* A vector that is trilinear in one cell. */
typedef struct {
  vec3 corner[8];
} uslip_trilinear;

static inline vec3 uslip_trilinear_value(const uslip_trilinear* cell, vec3 fractions) {
  vec3 sum = {{0, 0, 0}};
  for (int corner = 0; corner < 8; ++corner) {
    sum = vec3_add(sum, vec3_scale(cell->corner[corner], uslip_corner_weight(fractions.e, corner)));
  }
  return sum;
}

static inline vec3 uslip_between(vec3 low, vec3 high, double fraction) {
  return vec3_add(low, vec3_scale(vec3_subtract(high, low), fraction));
}

/* What one step of Newton's method needs. */
typedef struct {
  vec3 value;
  mat3 slopes; /* column a is the derivative along fraction a */
} uslip_linearised;

/* Narrows the cell to four edges, two lines and a point. The slopes are the differences that each
 * narrowing takes. */
static inline uslip_linearised uslip_linearise(const uslip_trilinear* cell, vec3 fractions) {
  const double* f = fractions.e;
  vec3 edges[4]; /* along the first axis */
  vec3 on_edges[4];
  for (int edge = 0; edge < 4; ++edge) {
    edges[edge] = vec3_subtract(cell->corner[2 * edge + 1], cell->corner[2 * edge]);
    on_edges[edge] = vec3_add(cell->corner[2 * edge], vec3_scale(edges[edge], f[0]));
  }
  const vec3 below = uslip_between(on_edges[0], on_edges[1], f[1]);
  const vec3 above = uslip_between(on_edges[2], on_edges[3], f[1]);
  const vec3 along_first = uslip_between(uslip_between(edges[0], edges[1], f[1]),
                                         uslip_between(edges[2], edges[3], f[1]), f[2]);
  const vec3 along_second = uslip_between(vec3_subtract(on_edges[1], on_edges[0]),
                                          vec3_subtract(on_edges[3], on_edges[2]), f[2]);
  return (uslip_linearised){uslip_between(below, above, f[2]),
                            {{along_first, along_second, vec3_subtract(above, below)}}};
}

static inline mat3 uslip_trilinear_slopes(const uslip_trilinear* cell, vec3 fractions) {
  return uslip_linearise(cell, fractions).slopes;
}

#endif
