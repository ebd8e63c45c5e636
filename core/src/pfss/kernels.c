/* A Fourier transform of any length, and the sum of the terms along a radius. The first has one
 * term in each vector lane, and the second one radius. */
#include "pfss/kernels.h"

#include "base/lanes.h"

enum {
  PARTS = USLIP_MOST_LANES / LANES
};

/* The sum of `radix` values, `stride` apart, times the roots root, root + root_step, ... */
LANES_INLINE void combine(const uslip_fourier_plan* plan, const uslip_bundle* from, int64_t stride,
                          int64_t radix, int64_t root, int64_t root_step, uslip_bundle* to) {
  lanes real[PARTS] = {{0}};
  lanes imaginary[PARTS] = {{0}};
  for (int64_t j = 0; j < radix; ++j, from += stride) {
    const double cosine = plan->roots[root][0];
    const double sine = plan->roots[root][1];
    for (int part = 0; part < PARTS; ++part) {
      const lanes a = lanes_load(from->real + part * LANES);
      const lanes b = lanes_load(from->imaginary + part * LANES);
      real[part] += a * cosine - b * sine;
      imaginary[part] += a * sine + b * cosine;
    }
    root += root_step;
    root -= root >= plan->size ? plan->size : 0;
  }
  for (int part = 0; part < PARTS; ++part) {
    lanes_store(to->real + part * LANES, real[part]);
    lanes_store(to->imaginary + part * LANES, imaginary[part]);
  }
}

/* One pass of Stockham's self-sorting transform, after passes whose radices multiply to `done`. */
static void pass(const uslip_fourier_plan* plan, int64_t done, int64_t radix,
                 const uslip_bundle* from, uslip_bundle* to) {
  const int64_t stride = plan->size / radix;
  for (int64_t start = 0; start < stride; start += done) {
    for (int64_t k = 0; k < radix; ++k) {
      for (int64_t t = 0; t < done; ++t) {
        combine(plan, from + start + t, stride, radix, k * start, k * stride, to++);
      }
    }
  }
}

void USLIP_THIS_VARIANT(uslip_fourier_sum)(const uslip_fourier_plan* plan, uslip_bundle* values,
                                           uslip_bundle* spare) {
  uslip_bundle* from = values;
  uslip_bundle* to = spare;
  for (int64_t done = 1; done < plan->size;) {
    const int64_t left = plan->size / done;
    int64_t radix = left % 4 == 0 ? 4 : 2;
    while (left % radix != 0) {
      ++radix;
    }
    pass(plan, done, radix, from, to);
    done *= radix;
    to = from;
    from = from == values ? spare : values;
  }
  if (from != values) {
    memcpy(values, from, plan->size * sizeof *values);
  }
}

void USLIP_THIS_VARIANT(uslip_superpose)(const uslip_coefficients* coefficients,
                                         const uslip_column* column, int64_t first, int64_t count,
                                         double* result) {
  const int64_t row = coefficients->row_length;
  for (int64_t i = 0; i < count; i += LANES) {
    lanes3 b = {{{0}}};
    int64_t at = first + i;
    for (int64_t bundle = 0; bundle < column->bundle_count; ++bundle) {
      const uslip_bundle* values = column->values + bundle * column->stride;
      const uslip_bundle* gradient = column->gradient + bundle * column->stride;
      for (int term = 0; term < USLIP_MOST_LANES; ++term, at += row) {
        const lanes horizontal = lanes_load(coefficients->horizontal + at);
        b.e[0] += lanes_load(coefficients->radial + at) * values->real[term];
        b.e[1] += horizontal * gradient->real[term];
        b.e[2] += horizontal * gradient->imaginary[term];
      }
    }
    for (int c = 0; c < 3; ++c) {
      lanes_store(result + c * row + i, b.e[c]);
    }
  }
}
