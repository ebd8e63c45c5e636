/* Derivatives that the tracer samples along its lines. */
#ifndef USLIP_SLIPPAGE_LINE_TABLES_H
#define USLIP_SLIPPAGE_LINE_TABLES_H

#include "uslip/domain.h"

/* One block's tables, at its own samples, in Cartesian components and at fourth order. */
typedef struct {
  /* Nine values a sample: item 3 i + j is `length` times d(B_i)/d(x_j) over |B|. */
  uslip_output relative_gradient;
  uslip_output curl_b;
  uslip_output alpha;
} uslip_line_tables;

/* `length` is any typical size of the domain. It keeps the gradient within float32's range. */
uslip_status uslip_compute_line_tables(uslip_context* context, const uslip_domain* domain,
                                       double length, const uslip_line_tables* tables);

#endif
