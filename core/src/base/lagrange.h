/* Weights of the polynomial through a few nodes. Only ratios of distances are multiplied together,
 * so no unit of length overflows. */
#ifndef USLIP_BASE_LAGRANGE_H
#define USLIP_BASE_LAGRANGE_H

/* Its value at `at` is the sum of weights[n] f[n]. */
static inline void uslip_lagrange_value(const double* nodes, int count, double at,
                                        double* weights) {
  const double per_span = count > 1 ? 1 / (nodes[count - 1] - nodes[0]) : 0;
  for (int n = 0; n < count; ++n) {
    double above = 1;
    double below = 1;
    for (int m = 0; m < count; ++m) {
      if (m != n) {
        above *= (at - nodes[m]) * per_span;
        below *= (nodes[n] - nodes[m]) * per_span;
      }
    }
    weights[n] = above / below;
  }
}

/* Its slope at one of its nodes, where it is f0, is the sum of weights[n] (f[n] - f0) over the
 * others, which lie at `offsets` from that one. */
static inline void uslip_lagrange_slope(const double* offsets, int count, double* weights) {
  uslip_lagrange_value(offsets, count, 0, weights);
  for (int n = 0; n < count; ++n) {
    weights[n] /= offsets[n];
  }
}

#endif
