/* The gradient of B, which the tracer samples along its lines. */
#ifndef USLIP_STENCIL_GRADIENT_H
#define USLIP_STENCIL_GRADIENT_H

#include "base/variants.h"
#include "domain/domain.h"
#include "stencil/formula.h"

/* Writes nine values for each sample of each block, in Cartesian components and at fourth order.
 * Item 3 i + j is `length` times d(B_i)/d(x_j) over |B|. With any typical size of the domain for
 * `length`, that is within float32's range whatever the units. Where B is exactly zero, `strength`,
 * any typical size of B, takes the place of |B|. */
uslip_status uslip_compute_relative_gradient(uslip_context* context, const uslip_domain* domain,
                                             double length, double strength,
                                             const uslip_output* tables);

/* The same in one window, of a domain that suits that (window.h). */
uslip_status uslip_relative_gradient_in_window(uslip_context* context, const uslip_domain* domain,
                                               double length, double strength, int64_t block,
                                               const uslip_range window[3], uslip_output table);

USLIP_DECLARE_VARIANTS(uslip_row_kernel, uslip_relative_gradient_row);

#endif
