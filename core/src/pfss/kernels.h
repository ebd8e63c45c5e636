/* The model's two inner loops, compiled once per instruction set. */
#ifndef USLIP_PFSS_KERNELS_H
#define USLIP_PFSS_KERNELS_H

#include "base/variants.h"

#include <stdint.h>

/* Independent complex numbers that are treated alike. */
typedef struct {
  double real[USLIP_MOST_LANES];
  double imaginary[USLIP_MOST_LANES];
} uslip_bundle;

typedef struct {
  int64_t size;
  double (*roots)[2]; /* cos and sin of 2 pi n / size */
} uslip_fourier_plan;

/* Replaces c[m] by the sums of c[m] exp(2 pi i m n / size). `spare` is as long as `values`. */
typedef void uslip_fourier_function(const uslip_fourier_plan* plan, uslip_bundle* values,
                                    uslip_bundle* spare);
USLIP_DECLARE_VARIANTS(uslip_fourier_function, uslip_fourier_sum);

/* By term and then radius. A row may be read up to USLIP_MOST_LANES beyond its last radius. */
typedef struct {
  int64_t row_length;
  double* radial;     /* of the term, in B_r */
  double* horizontal; /* of its gradient on the unit sphere, in B_theta and B_phi */
} uslip_coefficients;

/* The terms at one latitude and longitude. */
typedef struct {
  int64_t bundle_count;
  int64_t stride;               /* from one bundle to the next */
  const uslip_bundle* values;   /* in the real parts */
  const uslip_bundle* gradient; /* southward plus i times eastward */
} uslip_column;

/* B_r, B_theta and B_phi, as three rows of `result`, at `count` radii from `first`. */
typedef void uslip_superpose_function(const uslip_coefficients* coefficients,
                                      const uslip_column* column, int64_t first, int64_t count,
                                      double* result);
USLIP_DECLARE_VARIANTS(uslip_superpose_function, uslip_superpose);

#endif
