/* Smoothing a vector field with a Gaussian in real space. */
#ifndef USLIP_SMOOTH_H
#define USLIP_SMOOTH_H

#include "uslip/domain.h"

USLIP_BEGIN_C

/* Collective. `length` is the Gaussian's standard deviation. Both lists have one item per block,
 * and no two arrays may overlap. The domain needs no field of its own.
 *
 * A field that is linear in x, y and z is unchanged, even at walls. Holes, and samples that are not
 * finite, keep their values, and no smoothing passes through them. Blocks whose samples do not line
 * up are refused. */
USLIP_API uslip_status uslip_smooth_vectors(uslip_context* context, const uslip_domain* domain,
                                            double length, const uslip_input* vectors,
                                            const uslip_output* smoothed);

USLIP_END_C

#endif
