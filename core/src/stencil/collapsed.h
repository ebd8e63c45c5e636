/* Where a side of a curvilinear grid has collapsed, its cells have no volume. Differences there are
 * zero over zero, which rounding can turn into any number. */
#ifndef USLIP_STENCIL_COLLAPSED_H
#define USLIP_STENCIL_COLLAPSED_H

#include "stencil/arrays.h"

/* Makes NaN of every result that rests on such differences. `twice_differenced` has a bit for each
 * that takes them from its neighbours too. Returns how many samples lost a finite result. */
int64_t uslip_void_collapsed_results(const uslip_domain* domain, const uslip_formula* formula,
                                     const uslip_array_lists* arrays, uint32_t twice_differenced);

/* Extrapolates the tables of gradient.h to those sides, and to the centre of a sphere. */
void uslip_extend_gradient_to_collapsed(const uslip_domain* domain, double strength,
                                        const uslip_output* tables);

#endif
